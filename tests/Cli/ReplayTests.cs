using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Realtime;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Cli.Tests.RecordingRig;

namespace VipLive.Cli.Tests;

/// <summary>What tracking and refinement make of recordings of the real tracker.</summary>
public sealed class ReplayTests
{
    [Fact]
    public async Task A_replay_gives_the_live_poses_through_late_samples_a_stall_and_requests()
    {
        var scene = SceneOf(new ThereAndBack(), statesHold: false) with { Cameras = [new() { GivesPose = true, RateHz = 15 }] };
        await using var rig = new RecordingRig(scene, 10);
        rig.Recorder.StartWithSession(rig.Path);
        rig.RunUntil(2);
        rig.Request(ControlAction.ResetHeading);
        rig.RunUntil(4);
        rig.Time.Advance(TimeSpan.FromSeconds(0.6));
        rig.RunUntil(6);
        rig.Request(ControlAction.Calibrate);
        var recording = await rig.FinishAsync();

        Assert.True(rig.Pipeline.Status.SkippedTickCount > 0);
        Assert.Equal(3, recording.Calibrations.Count);
        var replayed = Replay(recording);
        Assert.Equal(rig.Sent.Select(pose => (pose.TimeSeconds, pose.State)), replayed.Select(pose => (pose.TimeSeconds, pose.State)));
        Assert.Equal(rig.Sent.SelectMany(pose => pose.Pose.Positions), replayed.SelectMany(pose => pose.Pose.Positions));

        var stored = recording.Messages().OfType<V1.RecordedTick>().SelectMany(tick => tick.Subjects).SelectMany(pose => pose.Positions);
        var sent = rig.Sent.SelectMany(pose => pose.Pose.Positions);
        Assert.Equal(sent.SelectMany(at => new[] { (float)at.X, (float)at.Y, (float)at.Z }), stored);
        Assert.All(recording.Messages().OfType<V1.RecordedSample>(), sample =>
            Assert.Equal(sample.TimeSeconds + DeviceOffsetSeconds, sample.DeviceSeconds));
    }

    [Theory]
    [InlineData(1.5)] // In the last moment of the calibration pose.
    [InlineData(6)] // While walking, long after it.
    public async Task A_recording_started_mid_session_is_tracked_and_refined_as_well_as_live(double startSeconds)
    {
        var scene = SceneOf(heading: HeadingKind.Free);
        await using var rig = new RecordingRig(scene, startSeconds + 4);
        rig.RunUntil(startSeconds - 0.1);
        var starting = rig.Recorder.StartAsync(rig.Path);
        var recording = await rig.FinishAsync();
        await starting;

        var (live, replayed) = (rig.Sent.FindAll(pose => pose.TimeSeconds >= recording.Span.StartSeconds - 1e-6), Replay(recording));
        Assert.InRange(replayed.Count, live.Count - 1, live.Count);
        Assert.InRange(ErrorMeters(scene, replayed), 0, ErrorMeters(scene, live) + 0.01);
        Assert.InRange(ErrorMeters(scene, Refine(recording)), 0, ErrorMeters(scene, live) + 0.01);
        Assert.InRange(replayed[^1].Pose.WorldFrom(Joint.Pelvis).AngleTo(live[^1].Pose.WorldFrom(Joint.Pelvis)), 0, 0.15);
    }

    [Fact]
    public async Task After_a_sensor_was_moved_and_calibrated_again_each_part_is_refined_with_its_own_hold()
    {
        var scene = SceneOf(new ThereAndBack(), statesHold: false);
        var slipping = scene.Subjects[0].Imus with { Slip = new(6, Rotation.AboutX(0.4)) };
        scene = scene with { Subjects = [scene.Subjects[0] with { Imus = slipping }] };
        await using var rig = new RecordingRig(scene, 10);
        rig.Recorder.StartWithSession(rig.Path);
        rig.RunUntil(6.5);
        rig.Request(ControlAction.Calibrate);
        var recording = await rig.FinishAsync();

        var (parts, warnings) = RecordingInput.Load(recording);
        Assert.Equal(2, parts.Count);
        var holds = recording.Calibrations.Select(held => (TimeRange?)new(held.StartSeconds, held.EndSeconds));
        Assert.Equal(holds, parts.Select(part => HeldPose.Find(part, 0)));
        Assert.Contains(warnings, warning => warning.Contains("calibrated again", StringComparison.Ordinal));
        var refined = Refine(recording);
        Assert.All(refined.Zip(refined.Skip(1)), pair =>
            Assert.InRange(pair.Second.TimeSeconds - pair.First.TimeSeconds, 0.5 / 30, 2.0 / 30));

        var lateSeconds = parts[1].Span().StartSeconds;
        var firstHoldOnly = RefinementParts.Refine(
            [recording.ToTake()], TrackingMethod.Default, null, TestContext.Current.CancellationToken);
        double LateError(IEnumerable<SubjectPose> poses) => ErrorMeters(scene, poses.Where(pose => pose.TimeSeconds > lateSeconds));
        Assert.InRange(LateError(refined), 0, 0.8 * LateError(firstHoldOnly.Poses[0]));
    }

    private static List<SubjectPose> Replay(Recording recording) =>
        [.. ReplayTracker.Run(recording, TrackingMethod.Default).SelectMany(tick => tick.Newest)];

    private static IReadOnlyList<SubjectPose> Refine(Recording recording) =>
        RefinementParts.Refine(RecordingInput.Load(recording).Parts, TrackingMethod.Default, null, default).Poses[0];

    /// <summary>Performs for 4.5 s, then backwards, and so holds the calibration pose again from 7 s.</summary>
    private sealed class ThereAndBack : IMotion
    {
        private readonly Performer performer = new(new() { Seed = 2 });

        public Proportions Proportions => performer.Proportions;
        public CalibrationPose HeldPose => performer.HeldPose;

        public Pose PoseAt(double timeSeconds) => performer.PoseAt(4.5 - double.Hypot(timeSeconds - 4.5, 0.2));
    }
}
