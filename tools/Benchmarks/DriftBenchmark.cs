using System.CommandLine;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>Tracks a long simulated session with drifting sensors and no reset, and compares its end with its start.</summary>
internal static class DriftBenchmark
{
    private const int ScoredEvery = 6;
    private const double HoldSeconds = 3;

    public static Command Command()
    {
        var minutes = new Option<int>("--minutes") { DefaultValueFactory = _ => 60 };
        var block = new Option<int>("--block") { Description = "The minutes that each score covers.", DefaultValueFactory = _ => 5 };
        var drift = new Option<double>("--drift") { Description = "Degrees a minute, on average.", DefaultValueFactory = _ => 3 };
        var rate = new Option<double>("--rate") { Description = "Poses a second.", DefaultValueFactory = _ => 60 };
        var command = new Command("drift", "Tracks ten drifting IMUs and one camera live, for an hour.") { minutes, block, drift, rate };
        command.SetAction(parsed =>
            Run(Drifting(parsed.GetValue(drift), parsed.GetValue(rate)), parsed.GetValue(minutes), Math.Max(1, parsed.GetValue(block))));
        return command;
    }

    /// <summary>Each sensor drifts at its own rate, from half the average to one and a half times it, either way.</summary>
    private static Scene Drifting(double degreesPerMinute, double rateHz) => new()
    {
        Seed = 1,
        RateHz = rateHz,
        Subjects =
        [
            new("a", new CachedMotion(new Performer(new() { Seed = 1 })), Rigs.Ten)
            {
                Imus = new() { Heading = HeadingKind.Free, DriftDegreesPerMinute = 1.5 * degreesPerMinute },
            },
        ],
        Cameras = [new()],
    };

    private static void Run(Scene scene, int minutes, int blockMinutes)
    {
        Console.WriteLine("minutes  pa_mm mpjpe_mm root_mm knee_deg  heap_MB  process_MB  cpu_s");
        List<Score> scores = [];
        using var tracker = new LiveTracker(scene.Session, TrackingMethod.Default, BackgroundWork.Inline);
        var scored = SceneTracking.Track(scene, tracker, 60 * minutes).Where((pose, index) => index % ScoredEvery == 0 && pose.TimeSeconds > HoldSeconds);
        List<(double TimeSeconds, Vector3D[] Joints)> block = [];
        void Finish()
        {
            var truth = block.ConvertAll(frame => Joints(scene.TruePose(0, frame.TimeSeconds)));
            var score = PoseErrors.Measure(
                block.ConvertAll(frame => frame.TimeSeconds), truth, block.ConvertAll(frame => frame.Joints), legs: [0, 1, 2, 3, 4, 5]);
            scores.Add(score);
            block.Clear();
            Console.WriteLine($"{Math.Min(minutes, scores.Count * blockMinutes),7} "
                + $"{score.PaMillimeters,6:0.0} {score.MpjpeMillimeters,8:0.0} "
                + $"{score.RootMillimeters,7:0} {score.KneeDegrees,8:0.00} {GC.GetTotalMemory(forceFullCollection: true) / 1e6,8:0.0} "
                + $"{Environment.WorkingSet / 1e6,11:0} {Environment.CpuUsage.TotalTime.TotalSeconds,6:0}");
        }

        foreach (var pose in scored)
        {
            if (pose.TimeSeconds >= 60 * blockMinutes * (scores.Count + 1))
                Finish();
            block.Add((pose.TimeSeconds, Joints(pose.Pose)));
        }

        Finish();
        Console.WriteLine($"last block over first: pa_mm {scores[^1].PaMillimeters / scores[0].PaMillimeters:0.00}, "
            + $"mpjpe_mm {scores[^1].MpjpeMillimeters / scores[0].MpjpeMillimeters:0.00}");
    }

    private static Vector3D[] Joints(Pose pose) => [.. Scorer.Joints.Select(pose.Position)];
}
