using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Tests;

/// <summary>Each error alone, against the sizes that were measured on real sensors.</summary>
public sealed class ImuErrorTests
{
    private static readonly Performer Person = new();
    private static readonly ImuErrorScales None = new ImuErrorScales().Times(0);
    private static readonly TimeRange Held = new(0, 1.9);
    private static readonly TimeRange Walking = new(4.5, 10);

    [Fact]
    public void A_shank_shakes_as_measured_in_a_walk_and_hardly_at_rest()
    {
        var scene = Wearing(Segment.LeftShank, None with { Shake = 1 });

        Assert.InRange(Rms(ErrorDegrees(scene, Walking).Select(error => error.Y)), 1.8, 3.3);
        Assert.InRange(Rms(ErrorDegrees(scene, Walking).Select(error => error.X)), 0.2, 1);
        Assert.InRange(Rms(ErrorDegrees(scene, Held).Select(error => error.Y)), 0.05, 0.5);
    }

    [Theory]
    [InlineData(nameof(Segment.LeftUpperArm), 0.25, 0.56)]
    [InlineData(nameof(Segment.RightThigh), 0.4, 0.9)]
    public void A_sensor_on_muscle_misses_part_of_the_twist(string name, double leastShare, double mostShare)
    {
        var segment = Enum.Parse<Segment>(name);
        var scene = Wearing(segment, None with { SoftTissue = 1 }, new Twisting(segment.Bone()));

        var missedDegrees = -ErrorDegrees(scene, new(1, 1)).Single().Dot(segment.Bone().TwistAxis());

        Assert.InRange(missedDegrees / double.RadiansToDegrees(Twisting.RadiansPerSecond), leastShare, mostShare);
    }

    [Fact]
    public void Distortion_is_the_same_whenever_the_motion_is()
    {
        var errors = AccelerationErrors(None with { AccelerationDistortion = 1 }, Walking);
        var again = AccelerationErrors(None with { AccelerationDistortion = 1 }, Walking.Shifted(Person.RoutineSeconds));

        Assert.InRange(Rms(errors.Select(error => error.Length)), 0.4, 2);
        var change = Rms(errors.Zip(again, (first, second) => (first - second).Length));
        Assert.InRange(change / Rms(errors.Select(error => error.Length)), 0, 0.3);
    }

    [Fact]
    public void Acceleration_lags_by_about_a_frame()
    {
        var prompt = Accelerations(None, Walking);
        var late = Accelerations(None with { AccelerationLag = 1 }, Walking);

        Assert.Equal(1, Enumerable.Range(0, 4).MinBy(lag => Rms(late.Skip(lag).Zip(prompt, (one, other) => (one - other).Length))));
    }

    private static Scene Wearing(Segment segment, ImuErrorScales errors, IMotion? motion = null) =>
        new() { Subjects = [new("a", motion ?? Person, [segment]) { Imus = new() { Errors = errors } }] };

    private static double Rms(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));

    private static IEnumerable<ImuSample> During(Scene scene, TimeRange times) => scene.ImuSamples(0)
        .SkipWhile(sample => sample.TimeSeconds < times.StartSeconds).TakeWhile(sample => sample.TimeSeconds <= times.EndSeconds);

    private static IEnumerable<Vector3D> ErrorDegrees(Scene scene, TimeRange times)
    {
        var truth = scene.TrueCalibration().Imus[0]!;
        var bone = scene.Session.Imus[0].Segment.Bone();
        return During(scene, times).Select(sample => (scene.TruePose(0, sample.TimeSeconds).WorldFrom(bone).Inverse()
            * Rotation.AboutY(truth.HeadingRadians) * Rotation.YUpFromZUp * sample.ZUpFromSensor * truth.BoneFromSensor.Inverse()).Log()
            * (180 / Math.PI));
    }

    private static List<Vector3D> Accelerations(ImuErrorScales errors, TimeRange times) =>
        [.. During(Wearing(Segment.LeftShank, errors), times).Select(sample => sample.ZUpFromSensor * sample.SpecificForce!.Value)];

    private static List<Vector3D> AccelerationErrors(ImuErrorScales errors, TimeRange times) =>
        [.. Accelerations(errors, times).Zip(Accelerations(None, times), (erring, perfect) => erring - perfect)];

    /// <summary>A T-pose in which one bone turns steadily about itself.</summary>
    private sealed class Twisting(Joint bone) : IMotion
    {
        public const double RadiansPerSecond = 0.5;

        public Proportions Proportions => Person.Proportions;
        public CalibrationPose HeldPose => CalibrationPose.TPose;

        public Pose PoseAt(double timeSeconds) => Pose.FromLocalRotations(
            Proportions,
            Vector3D.UnitY,
            [.. Skeleton.Joints.Select(joint => Rotation.Exp(bone.TwistAxis() * (joint == bone ? RadiansPerSecond * timeSeconds : 0)))]);
    }
}
