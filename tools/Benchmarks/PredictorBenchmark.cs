using System.CommandLine;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Priors.Motion.Network;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>
/// The CPU time of one call of the motion predictor, with its weights in the cache and readings that cost next to
/// nothing.
/// </summary>
internal static class PredictorBenchmark
{
    private const int Calls = 20_000;
    private const int RateHz = 60;

    public static Command Command()
    {
        var command = new Command("predictor", "Times the motion predictor.");
        command.SetAction(_ => Run());
        return command;
    }

    private static void Run()
    {
        var predictor = new MotionPredictor();
        var performer = new Performer();
        var size = BodySize.Of(performer.Proportions.Offsets.AsSpan());
        Pose[] poses = [.. Enumerable.Range(0, 32 * RateHz).Select(frame => performer.PoseAt((double)frame / RateHz))];
        foreach (var rig in new[] { Rigs.Six, Rigs.Thirteen })
        {
            var history = new History(poses, rig.Sum(segment => 1 << (int)segment));
            var memory = new MotionMemory(MotionNetwork.Learned);
            memory.Start(1, isUpright: true);
            while (memory.IsDue(31))
                predictor.Remember(history, size, memory);
            memory.LookBack();
            double Microseconds(PredictionMode mode)
            {
                var before = Environment.CpuUsage.TotalTime;
                for (var call = 0; call < Calls; call++)
                    predictor.Predict(history, 1 + 30.0 * call / Calls, size, mode, memory);
                return (Environment.CpuUsage.TotalTime - before).TotalMicroseconds / Calls;
            }

            // The first rounds also pay for compilation.
            foreach (var mode in Enum.GetValues<PredictionMode>())
            {
                Console.WriteLine(
                    $"{rig.Count,2} IMUs, {mode,-8}: {Enumerable.Range(0, 3).Min(_ => Microseconds(mode)):F0} µs "
                        + "a call");
            }
        }
    }

    private sealed class History(Pose[] poses, int worn) : ISensorHistory
    {
        public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
        {
            worldFromBone = poses[(int)(timeSeconds * RateHz)].WorldFrom(segment.Bone());
            return (worn >> (int)segment & 1) != 0;
        }

        public bool TryGetMeanAcceleration(
            Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
        {
            Vector3D Velocity(int frame) =>
                (poses[frame + 1].Position(segment.Bone()) - poses[frame].Position(segment.Bone())) * RateHz;
            acceleration = (Velocity((int)(endSeconds * RateHz)) - Velocity((int)(startSeconds * RateHz)))
                / (endSeconds - startSeconds);
            return true;
        }
    }
}
