using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Simulation.Tests;

public sealed class SceneTests
{
    private static readonly Performer Person = new(new() { FacingRadians = 2 });
    private static readonly ImuOptions Perfect = new() { ErrorScale = 0, Heading = HeadingKind.Free, DriftDegreesPerMinute = 6 };

    private static Scene Wearing(IReadOnlyList<Segment> rig, ImuOptions imus, params CameraOptions[] cameras) =>
        new() { Subjects = [new("a", Person, rig) { Imus = imus }], Cameras = cameras };

    private static Rotation WorldFromSensor(ImuSample sample, ImuCalibration truth) =>
        Rotation.AboutY(truth.HeadingRadians) * Rotation.YUpFromZUp * sample.ZUpFromSensor;

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    [Fact]
    public void The_true_calibration_turns_perfect_readings_into_the_bones_and_the_camera()
    {
        var slipping = Perfect with { FlipsSign = true, Slip = new(5, Rotation.AboutX(0.3)) };
        var scene = Wearing(Rigs.Seventeen, slipping, new CameraOptions { Motion = CameraMotion.Handheld, Imu = Perfect });
        foreach (var (index, imu) in scene.Session.Imus.Index())
        {
            foreach (var sample in scene.ImuSamples(index).Take(600).Where((_, number) => number % 97 == 0))
            {
                var truth = scene.TrueCalibration(sample.TimeSeconds);
                var expected = imu.CameraIndex is { } camera
                    ? truth.Cameras[camera]!.Pose.WorldFromCamera
                    : scene.TruePose(0, sample.TimeSeconds).WorldFrom(imu.Segment.Bone());
                Near.Equal(expected, WorldFromSensor(sample, truth.Imus[index]!) * truth.Imus[index]!.BoneFromSensor.Inverse());
            }
        }
    }

    [Fact]
    public void A_perfect_accelerometer_integrates_to_the_path_of_its_place_on_the_bone()
    {
        var scene = Wearing([Segment.LeftShank], Perfect with { DriftDegreesPerMinute = 0 });
        var truth = scene.TrueCalibration().Imus[0]!;
        var position = scene.TruePose(0, 0).Locate(Joint.LeftKnee, truth.LeverArmMeters);
        var velocity = Vector3D.Zero;
        foreach (var sample in scene.ImuSamples(0).Take(480))
        {
            velocity += (WorldFromSensor(sample, truth) * sample.SpecificForce!.Value - new Vector3D(0, 9.81, 0)) / 60;
            position += velocity / 60;
        }

        Near.Equal(scene.TruePose(0, 8).Locate(Joint.LeftKnee, truth.LeverArmMeters), position, 1e-4);
    }

    [Fact]
    public void Orientation_errors_have_the_measured_sizes()
    {
        var scene = Wearing([Segment.LeftThigh], new() { RateHz = 10 });
        var truth = scene.TrueCalibration().Imus[0]!;
        var degrees = scene.ImuSamples(0).Take(3000).Select(sample =>
            (scene.TruePose(0, sample.TimeSeconds).WorldFrom(Joint.LeftHip).Inverse()
                * WorldFromSensor(sample, truth) * truth.BoneFromSensor.Inverse()).Log() * (180 / Math.PI)).ToList();
        Assert.InRange(Rms(degrees.Select(error => error.X)), 1.3, 3.8);
        Assert.InRange(Rms(degrees.Select(error => error.Y)), 5, 12);
    }

    [Fact]
    public void Forward_is_roughly_where_the_subject_faces()
    {
        var scene = Wearing(Rigs.Seventeen, new());
        var truth = scene.TrueCalibration();
        foreach (var (index, imu) in scene.Session.Imus.Index())
        {
            var forward = WorldFromSensor(scene.ImuSamples(index).ElementAt(60), truth.Imus[index]!) * imu.Forward!.Value;
            Assert.InRange(double.RadiansToDegrees(forward.AngleTo(Rotation.AboutY(2) * Vector3D.UnitZ)), 0.1, 55);
        }
    }

    [Fact]
    public void Lost_samples_are_missing_and_the_rest_stay_in_order()
    {
        TimeRange[] dropouts = [new(2, 4), new(8, double.PositiveInfinity)];
        var faulty = new ImuOptions { RateHz = 100, LossFraction = 0.2, StampJitterSeconds = 0.05, Dropouts = dropouts };
        var times = Wearing([Segment.Pelvis], faulty).ToTake(10).ImuSamples[0].Select(sample => sample.TimeSeconds).ToList();
        Assert.InRange(times.Count, 450, 510);
        Assert.DoesNotContain(times, time => time is > 2.01 and < 4 or > 8.01);
        Assert.Equal(times.Distinct().Order(), times);
    }

    [Fact]
    public void Data_depends_on_the_seed_but_not_on_the_other_sensors()
    {
        var few = Wearing(Rigs.Six, new());
        var many = Wearing(Rigs.Thirteen, new(), new CameraOptions());
        Assert.Equal(few.ToTake(5).ImuSamples[0], many.ToTake(5).ImuSamples[0]);
        Assert.NotEqual(few.ToTake(5).ImuSamples[0], (few with { Seed = 1 }).ToTake(5).ImuSamples[0]);
        Assert.Equal(300, few.ToTake(5).ImuSamples[5].Length);
    }

    [Fact]
    public void A_perfect_camera_shows_each_subject_where_it_was_a_delay_ago()
    {
        var bump = new Knock(6, Rotation.AboutY(0.05));
        var camera = new CameraOptions { ErrorScale = 0, DelaySeconds = 0.1, ClockSkew = 0.01, Bump = bump, BlindPeriods = [new(2, 3)] };
        var scene = Wearing([], new(), camera) with { Bystanders = [new Performer(new() { StageCenter = new(-1, 0, -3) })] };
        var frames = scene.ToTake(10).KeypointFrames[0];
        var assignments = scene.TrueAssignments(10).ToList();
        Assert.Equal(300 - 31, assignments.Count);
        Assert.Equal([0, 1], assignments.Select(row => row.DetectionIndex).Distinct().Order());
        foreach (var row in assignments)
        {
            var time = frames[row.FrameIndex].TimeSeconds * 0.99 - 0.1;
            var knee = scene.TruePose(0, time).Position(Joint.LeftKnee);
            var (x, y) = camera.Lens.Project(scene.TrueCalibration(time).Cameras[0]!.Pose.ToCamera(knee));
            var seen = frames[row.FrameIndex].People[row.DetectionIndex].Keypoints[13];
            Assert.True(double.Hypot(seen.X - x, seen.Y - y) < 0.01, $"Frame {row.FrameIndex} shows {seen}, not ({x}, {y}).");
        }
    }

    [Fact]
    public void The_picture_is_upright_and_swaps_exchange_left_and_right()
    {
        Keypoint[] Seen(double swapped) => new Scene
        {
            Subjects = [new("a", new Performer(), [])],
            Cameras = [new() { ErrorScale = 0, SwappedFraction = swapped, Layout = KeypointLayout.BlazePose33 }],
        }.KeypointFrames(0).First().People[0].Keypoints;

        var plain = Seen(0);
        var swapped = Seen(1);
        Assert.True(plain[0].Y < plain[27].Y, "The nose is above the ankle.");
        Assert.True(plain[15].X > plain[16].X, "Facing the camera, the left wrist is on the right.");
        Assert.Equal((plain[27], plain[28]), (swapped[28], swapped[27]));
    }

    [Fact]
    public void Somebody_right_behind_another_is_not_detected()
    {
        var front = new Performer(new() { HeldPose = CalibrationPose.NPose });
        var behind = new Performer(new() { HeldPose = CalibrationPose.NPose, StageCenter = new(0, 0, -2) });
        var camera = new CameraOptions { ErrorScale = 0, Position = front.PoseAt(0).Positions[0] + new Vector3D(0, 0, 4) };
        var scene = new Scene { Subjects = [new("a", behind, [])], Cameras = [camera] };
        Assert.Equal(30, scene.TrueAssignments(1).Count());
        Assert.Empty((scene with { Bystanders = [front] }).TrueAssignments(1));
    }

    [Fact]
    public void The_demo_keeps_its_performer_in_the_picture()
    {
        var people = DemoScene.Create().ToTake(60).KeypointFrames[0].SelectMany(frame => frame.People).ToList();
        Assert.InRange(people.Count, 0.9 * 1800, 0.99 * 1800);
        Assert.InRange(people.SelectMany(person => person.Keypoints).Average(point => point.Confidence > 0 ? 1 : 0), 0.98, 1);
    }

    [Fact]
    public void A_written_take_reads_back_the_same_and_passes_the_checks_on_users_data()
    {
        using var folder = new ScratchFolder();
        CameraOptions[] cameras =
        [
            new() { Id = "lab", GivesPose = true, Lens = new(1200, 1210, 950, 540) { K1 = 0.02 } },
            new() { Id = "phone", Motion = CameraMotion.Handheld, Imu = new(), GivesLens = false, Layout = KeypointLayout.BlazePose33 },
        ];
        var scene = Wearing(Rigs.Six, new() { FlipsSign = true }, cameras);
        var made = scene.ToTake(8);
        var read = TakeReader.Read(SessionFile.Load(scene.WriteTake(folder.Root, 8)));

        Assert.Empty(TakeChecks.Run(read));
        Assert.Equal(made.Session.Imus, read.Session.Imus.Select(imu => imu with { Location = default, File = null }));
        Assert.Equal(made.Session.Cameras.Select(camera => camera.Lens), read.Session.Cameras.Select(camera => camera.Lens));
        Near.Equal(cameras[0].Position, read.Session.Cameras[0].Pose!.Value.Position, 1e-6);
        Near.Equal(made.Session.Cameras[0].Pose!.Value.WorldFromCamera, read.Session.Cameras[0].Pose!.Value.WorldFromCamera, 1e-6);
        Near.Equal(made.ImuSamples[6][^1].ZUpFromSensor, read.ImuSamples[6][^1].ZUpFromSensor, 1e-5);
        Near.Equal(made.ImuSamples[0][^1].SpecificForce!.Value, read.ImuSamples[0][^1].SpecificForce!.Value, 1e-3);
        Keypoint LastNose(Take take) => take.KeypointFrames[1].Last(frame => frame.People.Count > 0).People[0].Keypoints[0];
        Assert.Equal(LastNose(made).Y, LastNose(read).Y, 0.01);
    }
}
