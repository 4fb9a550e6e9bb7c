using static VipLive.Body.LimbAngle;

namespace VipLive.Body.Tests;

/// <summary>Poses are built for the left side, where +X is outwards, and are checked by where they put the limb.</summary>
public class JointAngleTests
{
    private static readonly Proportions Body = Proportions.FromHeight(1.8);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_leg_gives_back_the_angles_that_it_was_posed_with(bool isLeft)
    {
        var angles = new JointAngles(Posed(
            isLeft,
            (Joint.LeftHip, X(-70) * Z(-15) * Y(-20)),
            (Joint.LeftKnee, X(130) * Z(-4) * Y(9)),
            (Joint.LeftAnkle, X(-12) * Z(-8) * Y(5))));
        double[] expected = [70, 15, 20, 130, 4, -9, 12, 8, -5];
        foreach (var (index, degrees) in expected.Index())
        {
            Assert.Equal(degrees, angles[(LimbAngle)index, isLeft], 1e-6);
            Assert.Equal(0, angles[(LimbAngle)index, !isLeft], 1e-6);
        }
    }

    [Fact]
    public void Positive_leg_angles_move_the_leg_as_their_names_say()
    {
        Vector3D Moved(Joint joint, Rotation turn, Joint watched, LimbAngle angle)
        {
            var pose = Posed(true, (joint, turn));
            Assert.Equal(20, new JointAngles(pose)[angle, true], 1e-6);
            return pose.WorldFrom(Joint.Pelvis).Inverse() * (pose.Position(watched) - pose.Positions[0]) - Body.RestPosition(watched);
        }

        Assert.True(Moved(Joint.LeftHip, X(-20), Joint.LeftKnee, HipFlexion).Z > 0.1);
        Assert.True(Moved(Joint.LeftHip, Z(-20), Joint.LeftKnee, HipAdduction).X < -0.1);
        Assert.True(Moved(Joint.LeftHip, Y(-20), Joint.LeftFoot, HipRotation).X < -0.03);
        Assert.True(Moved(Joint.LeftKnee, X(20), Joint.LeftAnkle, KneeFlexion).Z < -0.1);
        Assert.True(Moved(Joint.LeftAnkle, X(-20), Joint.LeftFoot, AnkleDorsiflexion).Y > 0.03);
        Assert.True(Moved(Joint.LeftAnkle, Z(-20), Joint.LeftFoot, AnkleInversion).X < -0.01);
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 0, 40)]
    [InlineData(0, 90, -80)]
    [InlineData(90, 60, 0)]
    [InlineData(-90, 30, 15)]
    [InlineData(40, 150, -30)]
    public void The_arm_has_the_same_angles_wherever_tracking_puts_the_hinge(double plane, double elevation, double rotation)
    {
        foreach (var (isLeft, tilt) in new[] { (true, 0), (false, 0), (true, 30), (false, 30), (true, 45), (false, -10) })
        {
            // The upper arm's bone is twisted inwards by the tilt, and the forearm stays where it is, thumb up and 25 degrees more.
            var humerus = Y(-plane) * Z(elevation) * Y(plane - rotation) * Z(-90);
            var angles = new JointAngles(
                Posed(isLeft, (Joint.LeftShoulder, humerus * X(tilt)), (Joint.LeftElbow, X(-tilt) * Y(-100) * X(25))));
            Assert.Equal(plane, angles[ShoulderPlane, isLeft], 1e-6);
            Assert.Equal(elevation, angles[ShoulderElevation, isLeft], 1e-6);
            Assert.Equal(rotation, angles[ShoulderRotation, isLeft], 1e-6);
            Assert.Equal(elevation * double.SinPi(plane / 180), angles[ShoulderFlexion, isLeft], 1e-6);
            Assert.Equal(elevation * double.CosPi(plane / 180), angles[ShoulderAbduction, isLeft], 1e-6);
            Assert.Equal(100, angles[ElbowFlexion, isLeft], 1e-6);
            Assert.Equal(115, angles[ElbowPronation, isLeft], 1e-6);
        }
    }

    [Theory]
    [InlineData(-30, 1.6)]
    [InlineData(0, 1e-6)]
    [InlineData(20, 1)]
    public void Elbow_flexion_is_right_from_overstretched_to_folded(double tilt, double tolerance)
    {
        for (var flexion = -10; flexion <= 155; flexion++)
        {
            var angles = new JointAngles(Posed(false, (Joint.LeftElbow, X(-tilt) * Y(-flexion) * X(tilt + 40))));
            Assert.Equal(flexion, angles[ElbowFlexion, false], tolerance);
        }
    }

    [Fact]
    public void The_trunk_is_positive_forwards_to_the_right_and_turned_left()
    {
        var angles = new JointAngles(Posed(true, (Joint.Spine1, X(25)), (Joint.Spine2, Z(10)), (Joint.Spine3, Y(35))));
        Assert.Equal(25, angles[TrunkAngle.Flexion], 1e-6);
        Assert.Equal(10, angles[TrunkAngle.Bending], 1e-6);
        Assert.Equal(35, angles[TrunkAngle.Rotation], 1e-6);
    }

    [Fact]
    public void Euler_angles_follow_a_turn_through_their_singularity()
    {
        var before = default(EulerAngles);
        for (var degrees = 0; degrees <= 400; degrees += 10)
        {
            before = EulerAngles.Of(X(degrees)).NearestTo(before);
            Near.Equal(new Vector3D(double.DegreesToRadians(degrees), 0, 0), new(before.X, before.Y, before.Z));
        }
    }

    [Fact]
    public void Steady_motion_is_measured_and_predicted_but_not_across_a_gap()
    {
        Pose At(double seconds) => Pose.FromLocalRotations(
            Body, new(2 * seconds, 1, 0), [.. Skeleton.Joints.Select(joint => Rotation.AboutX(0.1 * (int)joint * seconds))]);
        var recent = new RecentPoses();
        for (var frame = 0; frame <= 60; frame++)
            recent.Add(frame / 60.0, At(frame / 60.0));
        Near.Equal(new(2, 0, 0), recent.PelvisVelocity);
        Near.Equal(At(1.04).Position(Joint.LeftHand), recent.Predict(0.04).Position(Joint.LeftHand));

        recent.Add(2, At(7));
        Near.Equal(Vector3D.Zero, recent.PelvisVelocity);
        Near.Equal(At(7).Positions[0], recent.Predict(0.04).Positions[0]);
    }

    private static Rotation X(double degrees) => Rotation.AboutX(double.DegreesToRadians(degrees));

    private static Rotation Y(double degrees) => Rotation.AboutY(double.DegreesToRadians(degrees));

    private static Rotation Z(double degrees) => Rotation.AboutZ(double.DegreesToRadians(degrees));

    private static Pose Posed(bool isLeft, params (Joint Joint, Rotation Turn)[] turns)
    {
        var local = Enumerable.Repeat(Rotation.Identity, Skeleton.JointCount).ToArray();
        local[0] = Y(130) * X(20);
        foreach (var (joint, turn) in turns)
            local[(int)(isLeft ? joint : joint.Mirror())] = isLeft ? turn : turn.Mirrored();
        return Pose.FromLocalRotations(Body, new(1, 1, 2), local);
    }
}
