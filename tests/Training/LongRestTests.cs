using VipLive.Body;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Training.Scenes;

namespace VipLive.Training.Tests;

/// <summary>Actors whom the predictor never saw, in six IMUs, through the whole estimator.</summary>
[Trait("Length", "Long")]
public sealed class LongRestTests
{
    private const double RestSeconds = 300;

    [Theory]
    [InlineData("143_18", true)]
    [InlineData("143_18", false)]
    [InlineData("113_08", true)]
    public void Whoever_sits_or_lies_for_five_minutes_stays_so_and_gets_up(string clip, bool isLive)
    {
        var captured = new ClipMotion([.. Captured.Clips(clip)], new());
        var motion = new Resting(captured);
        var scene = new Scene { RateHz = 20, Held = new(0.5, 1), Subjects = [new("a", motion, Rigs.Six)] };
        var take = scene.ToTake(captured.DurationSeconds + RestSeconds + 6);

        var poses = isLive
            ? [.. TakeTracker.Run(take, TrackingMethod.Default).SelectMany(tick => tick.Newest)]
            : TakeRefiner.Refine(take, TrackingMethod.Default, null, TestContext.Current.CancellationToken).Poses[0];

        // The actor who lies does so on a bench, of which no sensor knows.
        static double Height(Pose pose) => pose.Positions[0].Y - pose.Positions.Min(joint => joint.Y);
        double HeightError(double seconds) =>
            Height(poses.First(pose => pose.TimeSeconds >= seconds).Pose) - Height(motion.PoseAt(seconds));
        double[] errors = [.. Enumerable.Range(1, 29).Select(tenth => HeightError(motion.StartSeconds + 10 * tenth))];
        var endSeconds = poses[^1].TimeSeconds;
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{errors.Min():0.00} to {errors.Max():0.00}, then {HeightError(endSeconds):0.00}");
        Assert.InRange(
            motion.PoseAt(endSeconds).Positions[0].Y - motion.PoseAt(motion.StartSeconds).Positions[0].Y, 0.3, 1);
        Assert.All(errors, error => Assert.InRange(error, -0.12, 0.12));
        Assert.InRange(HeightError(endSeconds), -0.08, 0.08);
    }

    /// <summary>Stays at the stillest moment with the pelvis low, and meanwhile keeps moving the head and the forearms.</summary>
    private sealed class Resting(ClipMotion motion) : IMotion
    {
        public double StartSeconds { get; } = Enumerable.Range(0, (int)(10 * motion.DurationSeconds))
            .Select(tenth => tenth / 10.0)
            .Where(seconds => motion.PoseAt(seconds).Positions[0].Y < 0.65)
            .MinBy(seconds => motion.PoseAt(seconds - 0.5).Positions
                .Zip(motion.PoseAt(seconds + 0.5).Positions, (before, after) => (after - before).Length)
                .Sum());

        public Proportions Proportions => motion.Proportions;
        public CalibrationPose HeldPose => motion.HeldPose;

        public Pose PoseAt(double timeSeconds)
        {
            static double Ramp(double seconds) =>
                Math.Log(1 + Math.Exp(-Math.Abs(4 * seconds))) / 4 + Math.Max(seconds, 0);
            var restedSeconds = Ramp(timeSeconds - StartSeconds) - Ramp(timeSeconds - StartSeconds - RestSeconds);
            var pose = motion.PoseAt(timeSeconds - restedSeconds);
            var size = Curves.Ease(restedSeconds, 1, 3) - Curves.Ease(restedSeconds, RestSeconds - 3, RestSeconds - 1);
            var bones = Skeleton.Joints.Select(pose.ParentFrom).ToArray();
            bones[(int)Joint.Head] *= Rotation.AboutY(0.4 * size * Math.Sin(0.7 * restedSeconds));
            foreach (var elbow in (Joint[])[Joint.LeftElbow, Joint.RightElbow])
            {
                var radians = 0.35 * size * (1 + Math.Sin(restedSeconds * (elbow == Joint.LeftElbow ? 1.3 : 2.1)));
                bones[(int)elbow] = Rotation.Exp(Hinge.Of(elbow)!.Value.FlexionAxis * radians) * bones[(int)elbow];
            }

            return Pose.FromLocalRotations(Proportions, pose.Positions[0], bones);
        }
    }
}
