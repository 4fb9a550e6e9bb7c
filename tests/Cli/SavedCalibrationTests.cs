using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Cli.Tests.RecordingRig;

namespace VipLive.Cli.Tests;

/// <summary>A calibration that one session saves and the next starts from.</summary>
[Trait("Length", "Long")]
public sealed class SavedCalibrationTests
{
    [Fact]
    public async Task With_magnetic_sensors_tracking_begins_mid_stride_and_its_recording_replays()
    {
        var scene = SceneOf();
        var (saved, first) = await LearnAsync(scene);
        await using var rig = new RecordingRig(scene, 9, saved, fromSeconds: 5);
        rig.Recorder.StartWithSession(rig.Path);
        var recording = await rig.FinishAsync();

        Assert.InRange(rig.Sent[0].TimeSeconds, 5, 5.5);
        Assert.InRange(ErrorMeters(scene, rig.Sent), 0, ErrorMeters(scene, first.Where(pose => pose.TimeSeconds > 5)) + 0.01);
        var replayed = ReplayTracker.Run(recording, TrackingMethod.Default).SelectMany(tick => tick.Newest);
        Assert.Equal(rig.Sent.SelectMany(pose => pose.Pose.Positions), replayed.SelectMany(pose => pose.Pose.Positions));
    }

    [Fact]
    public async Task Free_headings_are_found_again_from_standing_with_hanging_arms()
    {
        var scene = SceneOf(heading: HeadingKind.Free);
        var (saved, first) = await LearnAsync(scene);

        // Switched on again, every sensor has another zero.
        saved = saved with { Imus = [.. saved.Imus.Select((imu, index) => imu! with { HeadingRadians = index })] };
        var relaxed = SceneOf(new Performer(new() { Seed = 2, FacingRadians = -1, HeldPose = CalibrationPose.NPose }), HeadingKind.Free);
        await using var rig = new RecordingRig(relaxed, 8, saved);
        rig.RunUntil(0.4);
        Assert.StartsWith("Stand upright and still", rig.Pipeline.Status.Tracker.Subjects[0].Message, StringComparison.Ordinal);
        rig.RunUntil();

        Assert.InRange(rig.Sent[0].TimeSeconds, 0.5, 1);
        Assert.InRange(ErrorMeters(relaxed, rig.Sent), 0, ErrorMeters(scene, first) + 0.015);
    }

    [Fact]
    public async Task A_sensor_that_is_worn_differently_is_named_and_the_pose_calibrates_instead()
    {
        var scene = SceneOf();
        var saved = SavedCalibration.Of(scene.Session, scene.TrueCalibration());
        var turned = saved.Imus[0]! with { BoneFromSensor = Rotation.AboutX(2) * saved.Imus[0]!.BoneFromSensor };
        saved = saved with { Imus = [turned, .. saved.Imus.Skip(1)] };
        await using var rig = new RecordingRig(scene, 3, saved);
        rig.RunUntil(1);
        Assert.Empty(rig.Sent);
        Assert.Contains("ana-pelvis is worn differently", rig.Pipeline.Status.Tracker.Subjects[0].Message, StringComparison.Ordinal);
        rig.RunUntil();
        Assert.InRange(ErrorMeters(scene, rig.Sent), 0, 0.1);
    }

    [Fact]
    public async Task The_file_is_written_when_the_calibration_improves_and_never_from_sensors_that_do_not_fit()
    {
        await using var rig = new RecordingRig(SceneOf(), 3);
        var saver = new CalibrationSaver(rig.Session, Assert.Fail);
        var path = rig.Session.Calibration.File!;
        bool Writes(TrackerStatus status, Func<ImuCalibration, ImuCalibration> change, bool isLast = false)
        {
            File.Delete(path);
            var imus = status.Calibration.Imus.Select(imu => imu is null ? null : change(imu));
            saver.Offer(status with { Calibration = status.Calibration with { Imus = [.. imus] } }, isLast);
            return File.Exists(path);
        }

        Assert.False(Writes(rig.Pipeline.Status.Tracker, imu => imu, isLast: true));
        rig.RunUntil();
        var status = rig.Pipeline.Status.Tracker;
        Assert.True(Writes(status, imu => imu));
        Assert.False(Writes(status, imu => imu));
        Assert.True(Writes(status, imu => imu with { HeadingUncertaintyRadians = imu.HeadingUncertaintyRadians / 2 }));
        Assert.False(Writes(status, imu => imu with { OrientationFitRadians = 1 }, isLast: true));
        Assert.True(Writes(status, imu => imu, isLast: true));
        Assert.Equal([path], Directory.GetFiles(rig.Folder.Root));
    }

    [Fact]
    public async Task A_guess_at_which_way_free_sensors_face_is_not_saved()
    {
        await using var rig = new RecordingRig(SceneOf(heading: HeadingKind.Free), 3);
        rig.RunUntil();
        var session = rig.Session with { Imus = [.. rig.Session.Imus.Select(imu => imu with { Forward = null })] };
        var status = rig.Pipeline.Status.Tracker;
        bool Writes(params Verdict[] found)
        {
            var subject =
                status.Subjects[0] with { Assessment = new(found.Select(verdict => new Finding(verdict, ""))) };
            new CalibrationSaver(session, Assert.Fail).Offer(status with { Subjects = [subject] }, isLast: true);
            return File.Exists(session.Calibration.File);
        }

        Assert.False(Writes());
        Assert.False(Writes(Verdict.Bad, Verdict.Good));
        Assert.True(Writes(Verdict.Good));
    }

    [Fact]
    public async Task Serve_saves_at_exit_and_starts_from_the_file_next_time()
    {
        using var folder = new ScratchFolder();
        var session = SceneOf().WriteTake(folder.Root, 30);
        File.WriteAllText(
            session,
            File.ReadAllText(session).Replace("[calibration]", "[calibration]\nfile = \"kept/ana.toml\"", StringComparison.Ordinal));
        using (var service = await RunningService.StartAsync("serve", session))
        {
            using var call = service.Status.StreamStatus(new(), service.Call);
            while (await call.ResponseStream.MoveNext(TestContext.Current.CancellationToken)
                && call.ResponseStream.Current.Imus[0].Calibration is null)
            {
            }

            await service.SignalAsync("TERM");
            Assert.Contains("Saved the calibration", await service.FinishAsync(), StringComparison.Ordinal);
        }

        var again = await Executable.RunAsync("serve", session, "--seconds", "1", "--grpc-port", "0", "--http-port", "0");
        Assert.Matches(@"Starting from the calibration saved in .*ana\.toml", again.Succeeded());
    }

    /// <summary>A first session with the pose, and its calibration as read back from the file.</summary>
    private static async Task<(SavedCalibration Saved, List<SubjectPose> Sent)> LearnAsync(Scene scene)
    {
        await using var rig = new RecordingRig(scene, 9);
        rig.RunUntil();
        new CalibrationSaver(rig.Session, Assert.Fail).Offer(rig.Pipeline.Status.Tracker, isLast: true);
        return (SavedCalibrationFile.Load(rig.Session)!, rig.Sent);
    }
}
