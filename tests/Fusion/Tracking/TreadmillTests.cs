using VipLive.Formats;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class TreadmillTests
{
    private const int Steps = 18;
    private const double Meters = 10;
    private const double StepMeters = Meters / (Steps - 1.6);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Length", "Long")]
    public void WithoutACameraABeltIsToldFromTheSameWalkOverTheFloor(bool isLive)
    {
        double Travel(bool isOnBelt)
        {
            var walk = new StraightWalk(new(0, 0, Meters), Steps, isOnBelt);
            var poses = Solved.Of(Scenes.Of(Rigs.Seven, motion: walk).ToTake(walk.EndSeconds), isLive).Poses;
            return (poses[^1].Pose.Positions[0] - poses[0].Pose.Positions[0]).Length;
        }

        Assert.InRange(Travel(isOnBelt: true), 0, isLive ? 0.9 : 0.6);
        Assert.InRange(Travel(isOnBelt: false), 0.85 * Meters, 1.1 * Meters);
    }

    [Fact]
    public void ACameraFindsTheBeltWithoutAccelerationsAndStepsAreMeasuredOverIt()
    {
        var walk = new StraightWalk(new(0, 0, Meters), Steps, isOnBelt: true);
        var take = Scenes.Of(Rigs.Seven, motion: walk).Filmed(new() { Position = new(4, 1.4, 1) })
            .ToTake(walk.EndSeconds)
            .WithSamples((_, sample) => sample with { SpecificForce = null });

        var motion = new SubjectMotion(Solved.Refined(take).Poses, walk.Proportions, 0);

        Assert.Equal(StepMeters / 0.58, motion.BeltSpeeds.Order().ElementAt(motion.BeltSpeeds.Count / 2), 0.1);
        var summary = SubjectSummary.Of(motion);
        Assert.InRange(summary["steady_steps"].Count, Steps - 7, Steps - 3);
        Assert.Equal(2 * StepMeters, summary["stride_length_m"].Value!.Value, 0.1);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(12)]
    [Trait("Length", "Long")]
    public void AWalkOverTheFloorHasNoBeltAtAnyPace(double meters)
    {
        var walk = new StraightWalk(new(0, 0, meters), Steps);

        var poses = Solved.Refined(Scenes.Of(Rigs.Six, motion: walk).ToTake(walk.EndSeconds)).Poses;

        Assert.All(poses, pose => Assert.Equal(default, pose.GroundVelocity));
    }
}
