using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>What the live tracker or refinement made of a take.</summary>
internal sealed record Solved(List<SubjectPose> Poses, List<Assignment> Assignments, CalibrationResult Calibration)
{
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static Solved Of(Take take, bool isLive, TrackingMethod method = TrackingMethod.Default) =>
        isLive ? Live(take, method) : Refined(take, method);

    public static Solved Live(Take take, TrackingMethod method = TrackingMethod.Default)
    {
        using var tracker = new LiveTracker(take.Session, method, BackgroundWork.Inline);
        var ticks = TakeTracker.Run(take, tracker).ToList();

        // The tracker survives its own faults, which must not hide them from the tests.
        Assert.Empty(ticks.SelectMany(tick => tick.Failures));
        return new([.. ticks.SelectMany(tick => tick.Newest)], [.. ticks.SelectMany(tick => tick.Assignments)],
            tracker.Status().Calibration)
        {
            Notes = [.. ticks.SelectMany(tick => tick.Assessment?.Findings ?? [], (_, finding) => finding.Message)],
        };
    }

    public static Solved Refined(Take take, TrackingMethod method = TrackingMethod.Default)
    {
        var refinement = TakeRefiner.Refine(take, method, progress: null, TestContext.Current.CancellationToken);
        return new(
            [.. refinement.Poses.SelectMany(poses => poses)], [.. refinement.Assignments], refinement.Calibration)
        {
            Notes = [.. refinement.Assessment.Findings.Select(finding => finding.Message)],
        };
    }

    public List<SubjectPose> Between(double fromSeconds, double toSeconds) =>
        Poses.FindAll(pose => pose.TimeSeconds >= fromSeconds && pose.TimeSeconds < toSeconds);

    /// <summary>The first subject against the scene's truth.</summary>
    public Score Score(
        Scene scene, double fromSeconds = Scenes.MovingSeconds, double toSeconds = double.PositiveInfinity)
    {
        var poses = Between(fromSeconds, toSeconds).FindAll(pose => pose.SubjectIndex == 0);
        static Vector3D[] Joints(Pose pose) => [.. Scorer.Joints.Select(pose.Position)];
        var score = PoseErrors.Measure(
            poses.ConvertAll(pose => pose.TimeSeconds),
            poses.ConvertAll(pose => Joints(scene.TruePose(0, pose.TimeSeconds))),
            poses.ConvertAll(pose => Joints(pose.Pose)),
            legs: [0, 1, 2, 3, 4, 5]);
        TestContext.Current.TestOutputHelper?.WriteLine($"{fromSeconds} to {toSeconds} s: {score.ToJson()}");
        return score;
    }

    /// <summary>
    /// A pose for every frame up to the take's end, each with unit rotations and bones of about the true lengths.
    /// </summary>
    public void AssertWhole(Scene scene, double seconds)
    {
        var poses = Poses.FindAll(pose => pose.SubjectIndex == 0);
        Assert.InRange(poses[0].TimeSeconds, 0, scene.Held!.Value.EndSeconds + 0.1);
        Assert.InRange(poses[^1].TimeSeconds, seconds - 0.15, seconds);
        Assert.All(poses.Zip(poses.Skip(1)), pair =>
            Assert.Equal(1 / scene.RateHz, pair.Second.TimeSeconds - pair.First.TimeSeconds, 1e-6));
        foreach (var pose in poses.Select(each => each.Pose))
        {
            Assert.All(pose.WorldFromBone, rotation => Assert.Equal(1, rotation.Norm, 1e-6));
            Assert.InRange(pose.Positions.Min(position => position.Y), -0.15, 0.4);
            var body = scene.Subjects[0].Motion.Proportions;
            foreach (var joint in Skeleton.Joints.Skip(1))
                Assert.Equal(body[joint].Length, (pose.Position(joint) - pose.Position(joint.Parent())).Length, 0.06);
        }
    }

    /// <summary>The largest difference of any joint's rotation in its parent, in any frame.</summary>
    public double JointDegreesFrom(Solved other)
    {
        Assert.Equal(other.Poses.Count, Poses.Count);
        return double.RadiansToDegrees(
            Poses.Zip(other.Poses)
                .Max(pair => Skeleton.Joints.Skip(1)
                    .Max(joint => pair.First.Pose.ParentFrom(joint).AngleTo(pair.Second.Pose.ParentFrom(joint)))));
    }
}
