using Google.Protobuf;
using VipLive.Body;
using VipLive.Contracts;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>What 0.1.0 wrote of a simulated performer opens whole. Neither the files nor the values here ever change.</summary>
public sealed class StoredFileTests
{
    private readonly Recording recording = Recording.TryOpen(Stored("take.mcap"))!;

    [Fact]
    public void A_recording_has_its_session_without_the_files_that_it_names()
    {
        var header = recording.Header;
        var ana = recording.Session.Subjects[0];
        var camera = recording.Session.Cameras[0];

        Assert.Empty(recording.Warnings);
        Assert.Equal((15, TrackingMethod.Default, false), (header.Session.RateHz, header.Method, header.IsMidSession));
        Assert.Equal(new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero), header.StartTime);
        Assert.Equal(("ana", 1.75), (ana.Id, ana.HeightMeters));
        Assert.Equal(0.434, ana.Lengths.Shank!.Value, 1e-9);
        Assert.Equal([0.5, -1], ana.Smpl!.Shape.Betas);
        Near.Equal(new(0.01, -0.2, 0.03), ana.Smpl.Shape.RestPelvis);
        Assert.Equal((new PictureSize(1920, 1080), new Lens(1300, 1300, 959.5, 539.5)), (camera.Size, camera.Lens));
        Near.Equal(new(1.2, 1.4, 4.6), camera.Pose!.Value.Position, 1e-6);
    }

    [Fact]
    public void A_recording_has_every_reading()
    {
        var take = recording.ToTake();
        var sample = take.ImuSamples[5][^1];
        var picture = take.KeypointFrames[0][^1];

        Assert.Equal([38, 38, 38, 38, 38, 38, 25], [.. take.ImuSamples.Select(samples => samples.Length), take.KeypointFrames[0].Length]);
        Assert.Equal(37 / 15.0, sample.TimeSeconds, 1e-9);
        Near.Equal(new Rotation(0.425847, -0.350962, 0.542401, -0.633467).Normalized(), sample.ZUpFromSensor, 1e-5);
        Near.Equal(new(-0.490035, -9.706533, 1.560587), sample.SpecificForce!.Value, 1e-5);
        Assert.Equal((24, 2.4), (picture.Index, picture.TimeSeconds));
        Assert.Equal(new Keypoint(1230.3977f, 870.1733f, 0.9669779f), Assert.Single(picture.People).Keypoints[16]);
        var stored = recording.Messages().OfType<V1.RecordedSample>().Last(message => message.ImuIndex == 5);
        Assert.Equal(2.484, stored.ArrivalSeconds, 1e-9);
        Assert.Equal(500 + 37 / 15.0, stored.DeviceSeconds, 1e-9);
    }

    [Fact]
    public void A_recording_is_written_again_to_the_byte_from_its_readings()
    {
        byte[] Rewritten(Func<IMessage, IMessage> convert)
        {
            using var stream = new MemoryStream();
            var writer = new RecordingWriter(stream, recording.Header, release: new(0, 1, 0));
            foreach (var message in recording.Messages())
                writer.Write(convert(message));
            writer.Finish();
            return stream.ToArray();
        }

        Assert.Equal(
            Rewritten(message => message), Rewritten(message => message.ToReading()?.ToRecorded() ?? message));
    }

    [Fact]
    public void A_recording_has_its_requests_calibrations_and_poses()
    {
        var control = Assert.Single(recording.Controls);
        Assert.Equal((2.2, V1.RecordedControl.Types.Action.ResetHeading), (control.TimeSeconds, control.Action));
        Assert.Equal([CalibrationKind.Pose, CalibrationKind.HeadingReset], recording.Calibrations.Select(done => done.ToEvent()!.Kind));
        Assert.Equal(new TimeRange(0.5, 1.5), Assert.Single(RecordingParts.Split(recording, recording.ToTake())).Holds![0]);

        var carried = recording.Calibrations[1].Calibration.ToSaved(recording.Session);
        AssertLearned(carried);
        Assert.Equal(0.100796, carried.Imus[0]!.HeadingRadians, 1e-6);
        Near.Equal(new(0.914914, 0, 0.996830), carried.Subjects[0]!.Place!.Value, 1e-5);

        var poses = recording.Messages().OfType<V1.RecordedTick>().SelectMany(tick => tick.Subjects).ToList();
        Assert.Equal((15, V1.TrackingState.Tracking, true), (poses.Count, poses[^1].State, poses[^1].Contacts.LeftHeel));
        Assert.Equal((0.9704517f, -0.9404499f), (poses[^1].Positions[1], poses[^1].Rotations[2]));
    }

    [Fact]
    public void A_saved_calibration_has_its_values()
    {
        var saved = SavedCalibrationFile.Parse(File.ReadAllText(Stored("calibration.toml")), "calibration.toml", recording.Session);

        AssertLearned(saved);
        Assert.Equal(
            [6.322, 10.339, 2.784, 4.797, 8.972, -4.436],
            saved.Imus.Select(imu => Math.Round(double.RadiansToDegrees(imu!.HeadingRadians), 3)));
    }

    [Fact]
    public void A_kept_video_has_its_name_its_start_and_its_times()
    {
        Assert.Equal("take.front.mkv", KeptVideo.PathOf("take.mcap", recording.Session, 0));
        Assert.Equal(new VideoStart(0.25, recording.Header.StartTime.AddSeconds(0.25)), KeptVideo.ReadStart(Stored("video.mkv")));
        using var video = VideoReader.Open(Stored("video.mkv"));
        List<double> times = [];
        while (video.MoveNext())
            times.Add(Math.Round(video.TimeSeconds, 3));
        Assert.Equal([0, 0.1, 0.25], times);
    }

    [Fact]
    public void A_result_has_its_values()
    {
        var (subject, path) = Assert.Single(ResultReader.FindSubjects(Stored("refined")));
        var poses = ResultReader.ReadPoses(path).ToList();

        Assert.Equal("ana", subject);
        Assert.Equal([0, 0.066667, 0.133333], poses.Select(pose => pose.TimeSeconds));
        Near.Equal(new(1.5448, 1.37852, 1.2768), poses[2].Pose.Position(Joint.RightHand));
        Near.Equal(new Rotation(0.333682, -0.049808, 0.940985, -0.026902).Normalized(), poses[2].Pose.WorldFrom(Joint.RightHand), 1e-6);
        Assert.Equal(new NamedAssignment("front", 2, 0, "ana"), ResultReader.ReadAssignments(Stored("refined/assignments.csv")).Last());
        Assert.Equal([0.5, -1], ShapeFile.Read(path)!.Betas);
        Near.Equal(new(0.01, -0.2, 0.03), ShapeFile.Read(path)!.RestPelvis);
    }

    [Theory]
    [InlineData("{\"format\": 2, \"betas\": {}}", "has format 2, and this VipLive reads 1. Update VipLive.")]
    [InlineData("{\"format\": 1, \"betas\": {}}", "is damaged")]
    public void A_later_result_is_told_from_a_damaged_one(string shape, string words)
    {
        using var folder = new ScratchFolder();
        folder.Write("smpl/ana.json", shape);
        Refusal.At(0, words, () => ShapeFile.Read(folder.Locate("ana.csv")));
    }

    [Fact]
    public async Task Refining_still_writes_every_table_with_its_columns_in_their_places()
    {
        using var folder = new ScratchFolder();
        (await Executable.RunAsync("refine", Stored("take.mcap"), "--out", folder.Root)).Succeeded();

        Assert.All(["ana.csv", "angles/ana.csv", "events/ana.csv", "assignments.csv"], (string name) =>
        {
            var stored = File.ReadLines(Stored($"refined/{name}")).First().Split(',');
            Assert.Equal(stored, File.ReadLines(folder.Locate($"refined/{name}")).First().Split(',').Take(stored.Length));
        });
    }

    private static string Stored(string name) => SharedData.Released($"0.1.0/{name}");

    private static void AssertLearned(SavedCalibration calibration)
    {
        Assert.Equal(
            [0.4157, 0.4299, 0.3035, 0.2314, 0.1869, 0.3694, 0.5230],
            calibration.Subjects[0]!.Lengths.InOrder().Select(meters => Math.Round(meters!.Value, 4)));
        Near.Equal(new Rotation(0.085930, 0.729132, 0.676268, -0.060358).Normalized(), calibration.Imus[0]!.BoneFromSensor, 1e-5);
        Near.Equal(new(0.0001, 0.0202, -0.0309), calibration.Imus[0]!.LeverArmMeters, 1e-4);
    }
}
