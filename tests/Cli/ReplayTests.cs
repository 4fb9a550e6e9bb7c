using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Cli.Tests.RecordingRig;

namespace VipLive.Cli.Tests;

/// <summary>What tracking and refinement make of recordings of the real tracker.</summary>
[Trait("Length", "Long")]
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

    [Fact]
    public async Task Raw_samples_are_recorded_and_refined_with_hindsight_at_the_heading_that_they_had_live()
    {
        var scene = SceneOf(heading: HeadingKind.Free);
        var sensors = scene.Session.Imus
            .Select((_, imu) => (Sensor: new RawSensor(imu), Filter: new OrientationFilter())).ToList();
        await using var rig = new RecordingRig(
            scene, 10, spoil: (imu, truth) => sensors[imu].Filter.Orient(sensors[imu].Sensor.Read(truth)));
        rig.RunUntil(6);
        var starting = rig.Recorder.StartAsync(rig.Path);
        var recording = await rig.FinishAsync();
        await starting;

        var take = recording.ToTake();
        var live = take.ImuSamples[0];
        var hindsight = Assert.Single(RecordingParts.Split(recording, take)).ImuSamples[0];
        Assert.Equal(live.Select(sample => sample.Raw), hindsight.Select(sample => sample.Raw));
        Assert.NotEqual(live[^1].ZUpFromSensor, hindsight[^1].ZUpFromSensor);
        var turn = live[^1].ZUpFromSensor * hindsight[^1].ZUpFromSensor.Inverse();
        Near.Equal(Rotation.Identity, turn.PartAboutZ(), 1e-6);

        var liveMeters = ErrorMeters(scene, rig.Sent.FindAll(pose => pose.TimeSeconds >= recording.Span.StartSeconds));
        Assert.InRange(ErrorMeters(scene, Refine(recording)), 0, liveMeters + 0.01);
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

        var live = rig.Sent.FindAll(pose => pose.TimeSeconds >= recording.Span.StartSeconds - 1e-6);
        var replayed = Replay(recording);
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

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public async Task Two_subjects_replay_and_refine_whoever_calibrates_again(bool doesFirst, bool doesSecond)
    {
        var scene = WithPartner(SceneOf(doesFirst ? new ThereAndBack() : null, statesHold: false), doesSecond ? new ThereAndBack(5) : null);
        await using var rig = new RecordingRig(scene, 10);
        rig.Recorder.StartWithSession(rig.Path);
        rig.RunUntil(6.5);
        foreach (var (subject, _) in new[] { doesFirst, doesSecond }.Index().Where(each => each.Item))
            rig.Request(ControlAction.Calibrate, subject);
        var recording = await rig.FinishAsync();

        Assert.Equal(rig.Sent.SelectMany(pose => pose.Pose.Positions), Replay(recording).SelectMany(pose => pose.Pose.Positions));
        var (parts, warnings) = RecordingInput.Load(recording);
        Assert.Equal(2, parts.Count);
        Assert.DoesNotContain(warnings, warning => !warning.Contains("calibrated again") && !warning.Contains("hardly moves"));
        foreach (var (subject, refined) in RefineAll(recording).Poses.Index())
            AssertAsGoodAsLive(scene, refined, rig.Sent.FindAll(pose => pose.SubjectIndex == subject));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)] // After the first was calibrated.
    public async Task Somebody_who_joins_later_is_refined_from_their_own_hold(double recordedFromSeconds)
    {
        var scene = WithPartner(SceneOf(statesHold: false), new Later(new ThereAndBack(5), 4.5));
        await using var rig = new RecordingRig(scene, 8);
        rig.RunUntil(recordedFromSeconds);
        var starting = rig.Recorder.StartAsync(rig.Path);
        var recording = await rig.FinishAsync();
        await starting;

        var joinedSeconds = recording.Calibrations.Single(done => done.SubjectIndex == 1).StartSeconds;
        Assert.InRange(joinedSeconds, 2, 4);
        var refinement = RefineAll(recording);
        foreach (var (subject, refined) in refinement.Poses.Index())
        {
            var live = rig.Sent.FindAll(pose => pose.SubjectIndex == subject && pose.TimeSeconds > recording.Span.StartSeconds);
            AssertAsGoodAsLive(scene, refined, live);
        }

        Assert.Equal(Math.Max(joinedSeconds, recordedFromSeconds), refinement.Poses[1][0].TimeSeconds, 0.1);
    }

    [Fact]
    public async Task Somebody_in_view_who_joins_only_in_a_later_part_is_absent_from_the_first()
    {
        var scene = SceneOf(new ThereAndBack(), statesHold: false) with { Cameras = [new() { GivesPose = true, RateHz = 15 }] };
        scene = WithPartner(scene, new Later(new Performer(), -8), scene.Subjects[0].Imus with { Dropouts = [new(-1, 8)] });
        await using var rig = new RecordingRig(scene, 12);
        rig.Recorder.StartWithSession(rig.Path);
        rig.RunUntil(6.5);
        rig.Request(ControlAction.Calibrate);
        var recording = await rig.FinishAsync();

        Assert.Equal([1, 0], RecordingInput.Load(recording).Parts.Select(part => part.AbsentSubjects.Count));
        var refinement = RefineAll(recording);
        foreach (var (subject, refined) in refinement.Poses.Index())
            AssertAsGoodAsLive(scene, refined, rig.Sent.FindAll(pose => pose.SubjectIndex == subject));
        Assert.Equal(8, refinement.Poses[1][0].TimeSeconds, 0.2);
        var pictures = recording.ToTake().KeypointFrames[0].ToDictionary(frame => frame.Index);
        Assert.DoesNotContain(refinement.Assignments, each => each.SubjectIndex == 1 && pictures[each.FrameIndex].TimeSeconds < 7.8);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Somebody_who_was_never_calibrated_gets_no_poses_and_the_other_is_refined(bool isSilent)
    {
        var scene = SceneOf(statesHold: false);
        scene = WithPartner(scene, new Later(new Performer(), 4), isSilent ? new() { Dropouts = [new(-1, 10)] } : null);
        await using var rig = new RecordingRig(scene, 5);
        rig.Recorder.StartWithSession(rig.Path);
        await rig.FinishAsync();
        Assert.DoesNotContain(rig.Sent, pose => pose.SubjectIndex == 1);

        var output = (await Executable.RunAsync("refine", rig.Path, "--out", rig.Folder.Locate("out"), "--export", "all")).Succeeded();
        Assert.Single(output.Split('\n'), line => line.StartsWith("warning: \"ben", StringComparison.Ordinal));
        Assert.Contains("\"ben\" was never calibrated", output);
        Assert.Empty(ResultReader.ReadPoses(rig.Folder.Locate("out/refined/ben.csv")));
        Assert.Equal([rig.Folder.Locate("out/refined/ana.bvh")], Directory.GetFiles(rig.Folder.Locate("out/refined"), "*.bvh"));
    }

    private static void AssertAsGoodAsLive(Scene scene, IReadOnlyList<SubjectPose> refined, List<SubjectPose> live)
    {
        var together = refined.Where(pose => pose.TimeSeconds >= live[0].TimeSeconds).ToList();
        Assert.InRange(together.Count, live.Count - 3, live.Count + 3);
        Assert.InRange(ErrorMeters(scene, together), 0, ErrorMeters(scene, live) + 0.01);
    }

    private static List<SubjectPose> Replay(Recording recording) =>
        [.. ReplayTracker.Run(recording, TrackingMethod.Default).SelectMany(tick => tick.Newest)];

    private static IReadOnlyList<SubjectPose> Refine(Recording recording) => RefineAll(recording).Poses[0];

    private static Refinement RefineAll(Recording recording)
    {
        var parts = RecordingInput.Load(recording).Parts;
        return RefinementParts.Refine(parts, TrackingMethod.Default, null, default);
    }

    /// <summary>A motion that is this far along at time 0.</summary>
    private sealed class Later(IMotion motion, double seconds) : IMotion
    {
        public Proportions Proportions => motion.Proportions;
        public CalibrationPose HeldPose => motion.HeldPose;

        public Pose PoseAt(double timeSeconds) => motion.PoseAt(timeSeconds + seconds);
    }

    /// <summary>Performs for 4.5 s, then backwards, and so holds the calibration pose again from 7 s.</summary>
    private sealed class ThereAndBack(int seed = 2) : IMotion
    {
        private readonly Performer performer = new(new() { Seed = seed });

        public Proportions Proportions => performer.Proportions;
        public CalibrationPose HeldPose => performer.HeldPose;

        public Pose PoseAt(double timeSeconds) => performer.PoseAt(4.5 - double.Hypot(timeSeconds - 4.5, 0.2));
    }
}
