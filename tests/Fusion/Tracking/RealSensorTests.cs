using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>What real sensors and real people do, and self-calibration must not be misled by.</summary>
[Trait("Length", "Long")]
public sealed class RealSensorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoRealKneeOrElbowBendsBackwards(bool isLive)
    {
        var take = TakeReader.Read(SessionFile.Load(SharedData.Locate("hard-takes/sit-and-walk/15-imus.toml")));

        var angles = Solved.Of(take with { Session = take.Session with { RateHz = 30 } }, isLive).Poses
            .ConvertAll(pose => new JointAngles(pose.Pose));

        foreach (var angle in (LimbAngle[])[LimbAngle.KneeFlexion, LimbAngle.ElbowFlexion])
        {
            foreach (var isLeft in (bool[])[true, false])
            {
                Assert.InRange(angles.Average(each => each[angle, isLeft] < -6 ? 1 : 0), 0, 0.01);
                Assert.InRange(angles.Max(each => each[angle, isLeft]), 90, 155);
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheKneesOfSomeoneWhoStandsStillStayStraight(bool wearsThighs)
    {
        var standing =
            new Performer(new() { Seed = 3, HoldSeconds = 60, HeldPose = CalibrationPose.NPose, PoseErrorScale = 0.3 });
        var imus =
            new ImuOptions { RateHz = 30, Heading = HeadingKind.Free, ErrorScale = 0.3, DriftDegreesPerMinute = 1 };
        var scene = Scenes.Of(wearsThighs ? [Segment.Pelvis, .. Rigs.ChestAndLegs] : Rigs.Six, imus, standing);

        var last = Solved.Live(scene.ToTake(45)).Between(35, 45);

        Assert.InRange(last.Average(pose => KneeDegrees(pose.Pose)), -2, 5);
    }

    /// <summary>Both shanks' accelerations are turned by 8 degrees, as flesh might turn them in every stride.</summary>
    [Theory]
    [InlineData(-8)]
    [InlineData(8)]
    public void AnErrorOfAccelerationInEveryStrideHardlySetsTheKnee(double degrees)
    {
        var performer = new Performer(new() { HoldSeconds = 1, PoseErrorScale = 0 });
        var scene = Scenes.Of(Rigs.Seven, new() { ErrorScale = 0.3 }, performer);
        var truth = scene.TrueCalibration();
        ImuSample Distort(int imu, ImuSample sample)
        {
            if (Rigs.Seven[imu] is not (Segment.LeftShank or Segment.RightShank))
                return sample;
            var gravity = sample.ZUpFromSensor.Inverse() * Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared;
            var turn = Rotation.Exp(
                truth.Imus[imu]!.BoneFromSensor.Inverse() * Vector3D.UnitX * double.DegreesToRadians(degrees));
            return sample with { SpecificForce = gravity + turn * (sample.SpecificForce!.Value - gravity) };
        }

        var poses = Solved.Refined(scene.ToTake(11).WithSamples(Distort)).Between(3, 11);

        Assert.InRange(
            poses.Average(pose => KneeDegrees(pose.Pose) - KneeDegrees(scene.TruePose(0, pose.TimeSeconds))), -3, 3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnArmThatSinksThroughTheCalibrationPoseIsTrustedLessAndSaidTo(bool isLive)
    {
        // By 30 degrees a second, which is 9 about its mean over the stated second. The rest of the body holds the
        // pose.
        var motion = new Posing(isWalking: true, (time, joint, own) => joint == Joint.LeftShoulder
            ? Rotation.AboutZ(double.DegreesToRadians(30) * Math.Max(0, 1.2 - time)) * own
            : own);
        var scene = Scenes.Of(Rigs.Ten, motion: motion) with { Held = new(0, 1) };
        var take = scene.ToTake(14);

        Assert.Contains(TakeChecks.Run(take), warning => warning.Contains("left_upper_arm", StringComparison.Ordinal));
        var solved = Solved.Of(take, isLive);
        solved.AssertWhole(scene, 14);
        Assert.InRange(solved.Score(scene, fromSeconds: 9).PaMillimeters, 0, 45);
    }

    [Fact]
    public void LiveTheUserHearsOfAnUnsteadyPose()
    {
        var scene = Scenes.Of(
            Rigs.Ten, motion: Posing.Turning(Joint.LeftShoulder, time => Rotation.AboutZ(-0.6 * Math.Min(time, 1))));
        using var tracker = new LiveTracker(scene.Session, TrackingMethod.Default, BackgroundWork.Inline);

        var poseCount = TakeTracker.Run(scene.ToTake(2), tracker).Sum(tick => tick.Newest.Count);

        Assert.InRange(poseCount, 30, 35);
        Assert.Matches("^a-left_upper_arm.* moved during the calibration pose", tracker.Status().Subjects[0].Message);
    }

    private static double KneeDegrees(Pose pose)
    {
        var angles = new JointAngles(pose);
        return (angles[LimbAngle.KneeFlexion, isLeft: true] + angles[LimbAngle.KneeFlexion, isLeft: false]) / 2;
    }
}
