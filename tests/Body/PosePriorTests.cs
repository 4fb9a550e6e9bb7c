namespace VipLive.Body.Tests;

public sealed class PosePriorTests
{
    private const int Dimension = PosePrior.Dimension;
    private static readonly PosePrior Prior = PosePrior.Learned;

    private static int Coordinate(Joint joint, int axis) => 3 * PosePrior.Joints.IndexOf(joint) + axis;

    [Fact]
    public void It_covers_every_free_joint_and_credits_its_source()
    {
        Assert.Equal(Dimension, 3 * PosePrior.Joints.Length);
        Assert.All([Prior.Mean, Prior.Lower, Prior.Upper, Prior.SpeedRms, Prior.AccelerationRms], row =>
            Assert.Equal(Dimension, row.Length));
        Assert.All([Prior.Covariance, Prior.ClipMeanCovariance], matrix => Assert.Equal(Dimension * Dimension, matrix.Length));
        Assert.Contains("mocap.cs.cmu.edu", Prior.Credit, StringComparison.Ordinal);
    }

    [Fact]
    public void Left_and_right_are_alike()
    {
        for (var index = 0; index < Dimension; index++)
        {
            var mirrored = Coordinate(PosePrior.Joints[index / 3].Mirror(), index % 3);
            var isKept = index % 3 == 0;
            Assert.Equal(isKept ? Prior.Mean[index] : -Prior.Mean[index], Prior.Mean[mirrored], 1e-6);
            Assert.Equal(isKept ? Prior.Upper[index] : -Prior.Lower[index], Prior.Upper[mirrored], 1e-6);
            Assert.Equal(Prior.Covariance[index * (Dimension + 1)], Prior.Covariance[mirrored * (Dimension + 1)], 1e-6);
        }
    }

    [Fact]
    public void Both_calibration_poses_lie_within_the_limits()
    {
        foreach (var held in Enum.GetValues<CalibrationPose>())
        {
            var pose =
                Pose.FromWorldRotations(Proportions.FromHeight(1.7), default, [.. Skeleton.Joints.Select(joint => held.WorldFrom(joint))]);
            foreach (var (index, value) in PosePrior.CoordinatesOf(pose).Index())
                Assert.InRange(value, Prior.Lower[index], Prior.Upper[index]);
        }
    }

    [Fact]
    public void Knees_bend_backwards_and_elbows_forwards()
    {
        Assert.InRange(Prior.Lower[Coordinate(Joint.LeftKnee, 0)], -0.3, 0);
        Assert.InRange(Prior.Upper[Coordinate(Joint.LeftKnee, 0)], 2.5, Math.PI);
        Assert.InRange(Prior.Lower[Coordinate(Joint.LeftElbow, 1)], -Math.PI, -2.5);
        Assert.InRange(Prior.Upper[Coordinate(Joint.LeftElbow, 1)], 0, 0.3);
    }
}
