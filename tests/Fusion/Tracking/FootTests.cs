using VipLive.Body;
using VipLive.Formats;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class FootTests
{
    [Theory]
    [InlineData(false, 10)]
    [InlineData(true, 20)]
    public void Planted_feet_stay_put_and_on_the_floor_and_the_toes_bend(bool isLive, double slideMillimeters)
    {
        var solved = Solved.Of(Scenes.Of(Rigs.Six).ToTake(12), isLive);
        var figures = FootFigures.Of(solved.Poses, solved.Calibration.Subjects[0]);
        Assert.InRange(figures.SlideMillimeters, double.Epsilon, slideMillimeters);
        Assert.InRange(figures.SunkShare, 0, 0.01);
        Assert.InRange(solved.Poses.Max(pose => pose.Pose.ParentFrom(Joint.LeftFoot).Log().Length), 0.25, 1.25);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Arms_in_the_t_pose_are_not_twisted()
    {
        var performer = new Performer(new() { HeldPose = CalibrationPose.TPose, PoseErrorScale = 0, HoldSeconds = 1 });
        var pose = Solved.Refined(Scenes.Of(Rigs.Thirteen, motion: performer).ToTake(8)).Between(0.5, 1)[0].Pose;
        foreach (var joint in (Joint[])[Joint.LeftShoulder, Joint.LeftElbow, Joint.RightShoulder, Joint.RightElbow])
            Assert.InRange(double.RadiansToDegrees(pose.ParentFrom(joint).Log().X), -15, 15);
    }
}
