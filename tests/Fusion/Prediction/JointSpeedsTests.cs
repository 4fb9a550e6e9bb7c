using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Fusion.Tests;

public sealed class JointSpeedsTests
{
    [Theory]
    [InlineData("LeftElbow", 1.7, 1.8)]
    [InlineData("LeftKnee", 0.24, 0.26)]
    [InlineData("RightElbow", 1, 1)]
    public void ASwingingLimbIsFreeAStillOneIsHeldAndOneWithoutAForearmSensorIsAsUsual(
        string joint, double least, double most)
    {
        var speedScales = new double[PoseModel.JointCount];

        var speeds = new SwingSpeeds();
        speeds.Read(new SwingingLeftForearm(), timeSeconds: 0, PredictionMode.Causal);
        JointSpeeds.Measure(speeds, speedScales);

        Assert.InRange(speedScales[Array.IndexOf(PoseModel.Joints, Enum.Parse<Joint>(joint))], least, most);
    }

    /// <summary>At twice an arm's usual speed. The left shank only twists, and the right upper arm is still.</summary>
    private sealed class SwingingLeftForearm : ISensorHistory
    {
        public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
        {
            Assert.True(timeSeconds <= 0);
            worldFromBone = segment == Segment.RightUpperArm ? Rotation.Identity : Rotation.AboutY(4.8 * timeSeconds);
            return segment is Segment.LeftForearm or Segment.LeftShank or Segment.RightUpperArm;
        }

        public bool TryGetMeanAcceleration(
            Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
        {
            acceleration = default;
            return false;
        }
    }
}
