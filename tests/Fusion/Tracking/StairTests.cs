using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

[Trait("Length", "Long")]
public sealed class StairTests
{
    [Theory]
    [InlineData(1.8, false)]
    [InlineData(1.8, true)]
    [InlineData(-1.8, false)]
    [InlineData(-1.8, true)]
    public void AFlightOfStairsKeepsMostOfItsHeight(double meters, bool isLive)
    {
        var walk = new StraightWalk(new(0, meters, 3), stepCount: 12);

        var poses = Solved.Of(Scenes.Of(Rigs.Seven, motion: walk).ToTake(walk.EndSeconds + 2), isLive).Poses;

        Assert.Equal(
            meters,
            poses[^1].Pose.Positions[0].Y - poses[0].Pose.Positions[0].Y,
            (isLive ? 0.28 : 0.16) * Math.Abs(meters));
    }
}
