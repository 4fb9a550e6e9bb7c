using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Compatibility;

/// <summary>Each key and each default of a session file for 0.1.0 still means what it meant.</summary>
public sealed class StoredSessionTests
{
    private readonly Session session = SessionFile.Load(Beside("session.toml"));

    [Fact]
    public void The_top_level_the_calibration_and_the_subject()
    {
        var calibration = session.Calibration;
        var ana = Assert.Single(session.Subjects);

        Assert.Equal((90, "127.0.0.1:7000", false), (session.RateHz, session.SlimeVRListen.ToString(), session.SynchronizesDots));
        Assert.Equal((CalibrationPose.NPose, new TimeRange(1, 2.5)), (calibration.Pose, calibration.Held));
        Assert.Equal(Beside("not-yet-saved.toml"), calibration.File);
        Assert.Equal(("ana", 1.72), (ana.Id, ana.HeightMeters));
        Assert.Equal([0.41, 0.42, 0.29, 0.25, 0.17, 0.35, 0.5], ana.Lengths.InOrder());
    }

    [Fact]
    public void The_top_level_defaults()
    {
        var bare = SessionFile.Parse(
            "[[subjects]]\nid = 'a'\nheight_m = 1.7\n[[imus]]\nid = 'a'\nsubject = 'a'\nsegment = 'head'\nforward = '+x'\nfile = 'a.csv'",
            "session.toml");

        Assert.Equal((60, "0.0.0.0:6969", true), (bare.RateHz, bare.SlimeVRListen.ToString(), bare.SynchronizesDots));
        Assert.Equal((CalibrationPose.TPose, null), (bare.Calibration.Pose, bare.Calibration.Held));
    }

    [Fact]
    public void The_imus()
    {
        var imus = session.Imus;
        var hips = session.Imus[0];
        var phone = session.Imus[3];

        Assert.Equal([Segment.Pelvis, Segment.LeftShank, Segment.RightFoot], imus.Take(3).Select(imu => imu.Segment));
        Assert.Equal([new(0, 0, -1), new(1, 0, 0), new(0, 1, 0), new(0, 0, -1)], imus.Select(imu => imu.Forward!.Value));
        Assert.Equal([HeadingKind.Magnetic, HeadingKind.Free, HeadingKind.Free, HeadingKind.Magnetic], imus.Select(imu => imu.Heading));
        Assert.Equal((Beside("imu/all.sto"), "pelvis_imu", 100, true), (hips.File, hips.Sensor, hips.FileRateHz, hips.IsWorldYUp));
        Assert.Equal(new(DeviceDriver.Xsens, "COM3") { BaudRate = 115200, RateHz = 50 }, imus[1].Device);
        Assert.Equal(new(DeviceDriver.SlimeVR, "02:00:00:00:00:01/1"), imus[2].Device);
        Assert.Equal((2, new Vector3D(0, 1, 0), DeviceDriver.Grpc), (phone.CameraIndex, phone.Up, phone.Device!.Driver));
    }

    [Fact]
    public void The_cameras_with_a_file_that_the_lens_command_wrote()
    {
        var cameras = session.Cameras.ToDictionary(camera => camera.Id);
        var front = cameras["front"];
        var side = cameras["side"];
        var film = cameras["film"];

        Assert.Equal(new Lens(1300, 1310, 960, 540) { K1 = 0.1, K2 = -0.2, P1 = 0.001, P2 = 0.002 }, front.Lens);
        Assert.Equal((new PictureSize(1920, 1080), CameraMotion.Static, "coco17"), (front.Size, front.Motion, front.Layout.Name));
        Assert.Equal((Beside("front.jsonl"), 0.11), (front.KeypointsFile, front.DelaySeconds));
        Assert.Equal(new Lens(910, 912, 642, 358) { K1 = 0.08, K2 = -0.15, P1 = 0.001, P2 = -0.002, K3 = 0.03 }, side.Lens);
        Assert.Equal((new PictureSize(1280, 720), null, 0), (side.Size, side.Pose, side.DelaySeconds));
        Assert.Equal(("body25", 29.97, -1.5), (side.Layout.Name, side.KeypointRateHz, side.VideoStartSeconds));
        Assert.Equal((CameraMotion.Handheld, true), (cameras["phone"].Motion, cameras["phone"].IsPushed));
        Assert.Equal((Beside("film.mp4"), 1, 0), (film.VideoFile, film.QuarterTurns, film.VideoStartSeconds));
        Assert.Equal(("2", new PictureSize(1280, 720)), (cameras["webcam"].Device, cameras["webcam"].Size));
        Assert.Equal(new Uri("http://127.0.0.1:8080/video"), cameras["stream"].Url);
    }

    [Fact]
    public void The_outputs()
    {
        var outputs = session.Outputs;

        Assert.Equal(
            ["vmc 127.0.0.2:40000", "vrchat 127.0.0.1:40001", "vmc 127.0.0.1:39539", "vrchat 127.0.0.1:9000", "mvn 127.0.0.1:9763"],
            outputs.Select(output => $"{output.ProtocolName} {output.Destination}"));
        Assert.Equal((0.02, false, false), (outputs[0].PredictionSeconds, outputs[0].HasUpperChest, outputs[1].SendsHead));
        Assert.Equal((0, true, true), (outputs[2].PredictionSeconds, outputs[2].HasUpperChest, outputs[3].SendsHead));
        Assert.Equal([TrackerRole.LeftKnee, TrackerRole.Chest], outputs[1].Trackers);
        Assert.Equal([TrackerRole.Hip, TrackerRole.LeftFoot, TrackerRole.RightFoot], outputs[3].Trackers);
    }

    private static string Beside(string name) => Path.GetFullPath(SharedData.Released($"0.1.0/{name}"));
}
