using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests.Devices;

/// <summary>What happens to somebody wearing SlimeVR trackers, with no calibration times in the session.</summary>
[Trait("Length", "Long")]
public sealed class WearerTests : IAsyncLifetime
{
    private const int Chest = 1;

    private readonly DeviceRig rig = new();
    private Scene scene = null!;

    [Fact]
    public async Task Stillness_calibrates_and_gestures_ask_again()
    {
        var take = await StartAsync(new Performer(new() { HoldSeconds = 7 }), seconds: 6);
        var tracker = (FakeTracker)rig.Devices[0];
        await rig.PlayAsync(take, 0, 1);
        Assert.Equal(TrackingState.Calibrating, rig.Pipeline.Status.Tracker.Subjects[0].State);
        await rig.PlayAsync(take, 1, 2.5);
        Assert.Equal((TrackingState.Tracking, 1), Calibration());

        // A phone's button undoes a drift at once, and is no new calibration.
        take = TurnHeading(take, 6, fromSeconds: 2.5, radians: 0.7);
        await rig.PlayAsync(take, 2.5, 3);
        Assert.InRange(TurnDegrees(Joint.LeftShoulder, 2.4, 2.95), 15, 50);
        ((FakeTracker)rig.Devices[2]).Send(60, 0);
        await rig.PlayAsync(take, 3, 3.8);
        Assert.InRange(TurnDegrees(Joint.LeftShoulder, 2.4, 3.75), 0, 6);
        Assert.Equal((TrackingState.Tracking, 1), Calibration());

        tracker.Send(21, 2);
        await rig.PlayAsync(take, 3.8, 4.2);
        Assert.Equal((TrackingState.Calibrating, 1), Calibration());
        await rig.PlayAsync(take, 4.2);
        Assert.Equal((TrackingState.Tracking, 2), Calibration());
    }

    [Fact]
    public async Task A_sensor_that_was_absent_at_calibration_is_taken_in()
    {
        var take = Silence(await StartAsync(new Performer(new() { HoldSeconds = 5 }), seconds: 9), 6, new(0, 3));
        await rig.PlayAsync(take, 0, 3);
        Assert.Equal(TrackingState.Degraded, rig.Poses[^1].State);
        await rig.Devices[6].ConnectAsync();
        await rig.PlayAsync(take, 3);

        Assert.Equal(TrackingState.Tracking, rig.Poses[^1].State);
        Assert.InRange(Report("upper arm error", ErrorDegrees(rig.Poses[^1], Joint.LeftShoulder, Joint.LeftElbow)), 0, 25);
    }

    [Fact]
    public async Task Lying_down_the_chest_falls_silent_and_returns_with_a_new_heading()
    {
        var take = await StartAsync(new LyingDown(riseSeconds: 100), seconds: 15);
        take = TurnHeading(Silence(take, Chest, new(7, 12)), Chest, fromSeconds: 12, radians: 2);
        await rig.PlayAsync(take, 0, 11.9);
        Assert.Equal(TrackingState.Degraded, rig.Poses[^1].State);
        Assert.Contains("gone silent", rig.Pipeline.Status.Of(SensorKind.Imu)[Chest].Message, StringComparison.Ordinal);
        await rig.Devices[Chest].ConnectAsync();
        await rig.PlayAsync(take, 11.9);

        Assert.Equal((TrackingState.Tracking, 1), (rig.Poses[^1].State, rig.Report(Chest).ReconnectCount));
        var turns = Enumerable.Range(70, 80).Select(step => TurnDegrees(Joint.Spine3, 6.9, step / 10.0));
        Assert.InRange(Report("largest turn of the chest", turns.Max()), 0, 20);
    }

    [Fact]
    public async Task Two_sensors_on_a_bone_are_refused_and_once_that_is_undone_the_floor_returns_after_lying()
    {
        var take = await StartAsync(new LyingDown(riseSeconds: 8), seconds: 13);
        var doubled = File.ReadAllText(rig.Pipeline.Session.Location.Path!).Replace("segment = \"chest\"", "segment = \"pelvis\"");
        Assert.Contains("both on the segment pelvis", Assert.Throws<InputException>(() => SessionFile.Parse(doubled, "s.toml")).Message);

        await rig.PlayAsync(take);
        double Height(Joint joint, double seconds) => Report($"{joint} at {seconds} s", At(seconds).Position(joint).Y);
        Assert.InRange(Height(Joint.Pelvis, 7.5), 0, 0.3);
        Assert.Equal(Height(Joint.Pelvis, 2.5), Height(Joint.Pelvis, 12.9), 0.03);
        Assert.Equal(Height(Joint.LeftAnkle, 2.5), Height(Joint.LeftAnkle, 12.9), 0.03);
    }

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public ValueTask DisposeAsync() => rig.DisposeAsync();

    private static double Report(string name, double value)
    {
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {value:F3}");
        return value;
    }

    private static Take Change(Take take, int imu, Func<IEnumerable<ImuSample>, IEnumerable<ImuSample>> change) =>
        take with { ImuSamples = [.. take.ImuSamples.Select((samples, index) => index == imu ? [.. change(samples)] : samples)] };

    private static Take Silence(Take take, int imu, TimeRange range) =>
        Change(take, imu, samples => samples.Where(sample => !range.Contains(sample.TimeSeconds)));

    private static Take TurnHeading(Take take, int imu, double fromSeconds, double radians) => Change(take, imu, samples => samples.Select(
        sample =>
            sample.TimeSeconds < fromSeconds ? sample : sample with { ZUpFromSensor = Rotation.AboutZ(radians) * sample.ZUpFromSensor }));

    private async Task<Take> StartAsync(IMotion motion, double seconds)
    {
        // At full scale, simulated sensors wander as much at rest as in motion, and would never count as still.
        var imus = new ImuOptions { Heading = HeadingKind.Free, ErrorScale = 0.2 };
        scene = new() { Held = null, Subjects = [new("a", motion, Rigs.Eight) { Imus = imus }] };
        for (var number = 0; number < Rigs.Eight.Count; number++)
            rig.Add(new FakeTracker(rig.Listen, number));
        await rig.StartAsync(string.Join('\n', SessionText.Lines(scene.Session)));
        return scene.ToTake(seconds);
    }

    private (TrackingState State, int Count) Calibration() =>
        rig.Pipeline.Status.Tracker.Subjects[0] is var subject ? (subject.State, subject.CalibrationCount) : default;

    private Pose At(double seconds) => rig.Poses.MinBy(pose => Math.Abs(pose.TimeSeconds - seconds))!.Pose;

    private double TurnDegrees(Joint bone, double fromSeconds, double toSeconds) =>
        double.RadiansToDegrees(At(fromSeconds).WorldFrom(bone).AngleTo(At(toSeconds).WorldFrom(bone)));

    /// <summary>Between a bone's direction and the true one, both seen from the pelvis.</summary>
    private double ErrorDegrees(SubjectPose tracked, Joint from, Joint to)
    {
        Vector3D Direction(Pose pose) => pose.WorldFrom(Joint.Pelvis).Inverse() * (pose.Position(to) - pose.Position(from));
        return double.RadiansToDegrees(Direction(tracked.Pose).AngleTo(Direction(scene.TruePose(0, tracked.TimeSeconds))));
    }

    /// <summary>Stands for three seconds, and is then lowered onto the back, stiff, about the ankles.</summary>
    private sealed class LyingDown(double riseSeconds) : IMotion
    {
        private readonly Pose standing = new Performer().PoseAt(0);

        public Proportions Proportions { get; } = new Performer().Proportions;
        public CalibrationPose HeldPose => CalibrationPose.TPose;

        public Pose PoseAt(double timeSeconds)
        {
            static double Ease(double seconds) =>
                Math.Clamp(seconds / 3, 0, 1) is var share ? share - Math.Sin(Math.Tau * share) / Math.Tau : 0;
            var tilt = Rotation.AboutX(-Math.PI / 2 * (Ease(timeSeconds - 3) - Ease(timeSeconds - riseSeconds)));
            var pivot = (standing.Position(Joint.LeftAnkle) + standing.Position(Joint.RightAnkle)) / 2;
            return new([.. standing.WorldFromBone.Select(bone => tilt * bone)], [.. standing.Positions.Select(
                joint => pivot + tilt * (joint - pivot))]);
        }
    }
}
