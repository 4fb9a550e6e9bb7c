namespace VipLive.Body.Tests;

public sealed class SkeletonTests
{
    private static Pose Hold(CalibrationPose pose, Proportions proportions) => Pose.FromWorldRotations(
        proportions, new(0, proportions.PelvisHeightMeters, 0), [.. Skeleton.Joints.Select(joint => pose.WorldFrom(joint))]);

    [Fact]
    public void Joints_have_their_published_names()
    {
        Assert.Equal("spine1", Joint.Spine1.Name());
        Assert.Equal("left_collar", Joint.LeftCollar.Name());
        Assert.Equal("right_upper_arm", Segment.RightUpperArm.Name());
    }

    [Fact]
    public void Measured_lengths_are_kept_exactly()
    {
        var measured = new MeasuredLengths
        {
            Thigh = 0.4,
            Shank = 0.45,
            UpperArm = 0.3,
            Forearm = 0.2,
            HipWidth = 0.17,
            ShoulderWidth = 0.39,
            Trunk = 0.5,
        };
        var pose = Hold(CalibrationPose.TPose, Proportions.FromHeight(1.8, measured));
        Vector3D Middle(Joint joint) => (pose.Position(joint) + pose.Position(joint.Mirror())) / 2;

        Near.Equal(new(0, 0.85, 0), pose.Position(Joint.RightHip) - pose.Position(Joint.RightAnkle));
        Near.Equal(new(0.17, 0, 0), pose.Position(Joint.LeftHip) - pose.Position(Joint.RightHip));
        Near.Equal(new(1.39, 0, 0), pose.Position(Joint.LeftWrist) - pose.Position(Joint.RightWrist));
        Assert.Equal(0.5, (Middle(Joint.LeftShoulder) - Middle(Joint.LeftHip)).Length, 1e-9);
    }

    [Fact]
    public void In_the_n_pose_the_soles_are_on_the_floor_and_the_arms_hang()
    {
        var proportions = Proportions.FromHeight(1.7);
        var pose = Hold(CalibrationPose.NPose, proportions);
        Assert.Equal(0, pose.Locate(Joint.RightAnkle, proportions.HeelFromAnkle).Y, 9);
        Assert.InRange(pose.Position(Joint.LeftWrist).Y, 0.8, 1);
        Assert.InRange(pose.Position(Joint.RightWrist).Y, 0.8, 1);
    }

    [Fact]
    public void Swing_and_twist_each_keep_to_one_coordinate()
    {
        var rotation = Rotation.AboutY(-2) * Rotation.AboutX(1.2);
        Near.Equal(new(1.2, -2, 0), JointCoordinates.Of(Joint.LeftShoulder, rotation));
        Near.Equal(rotation, JointCoordinates.ToRotation(Joint.LeftShoulder, new(1.2, -2, 0)));
    }
}
