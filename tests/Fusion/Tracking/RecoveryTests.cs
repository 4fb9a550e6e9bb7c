using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>The subject wears no sensor on the arms, and raises both while the cameras are blind.</summary>
[Trait("Length", "Long")]
public sealed class RecoveryTests
{
    private const double ReturnSeconds = 6;
    private const double EndSeconds = 7.5;

    private readonly Scene scene;

    public RecoveryTests()
    {
        var motion = new Posing(
            isWalking: true,
            (time, joint, own) => joint is Joint.LeftShoulder or Joint.RightShoulder
                ? Rotation.Slerp(own, Posing.Sided(joint, Rotation.AboutZ(0.9)), Curves.Ease(time, 5, 5.8))
                : own);
        scene = Scenes.Of(Rigs.ChestAndLegs, motion: motion).Surrounded();
        scene = scene with
        {
            Cameras =
                [.. scene.Cameras.Take(2).Select(camera => camera with { BlindPeriods = [new(4.8, ReturnSeconds)] })],
        };
    }

    [Fact]
    public void AStartWithBothArmsWrongIsMendedWithinASecondBesideTheTick()
    {
        var known = new KnownScene(scene, EndSeconds);
        var person = known.Chain.People[0];
        var smoother = new FixedLagSmoother(known.Problem, known.Chain, known.Constants, known.Evidence);
        smoother.Latest(person).CopyFrom(known.TrueState(person, 5));
        using var recovery = new LiveRecovery(smoother, person, new(), new PooledWork());
        List<double> errors = [];

        for (var tick = 0; tick < scene.RateHz; tick++)
        {
            var timeSeconds = ReturnSeconds + tick / scene.RateHz;
            smoother.Append(timeSeconds, known.Constants);
            Assert.True(smoother.Solve());
            errors.Add(WristErrors(smoother.Latest(person).ToPose(known.Constants.Proportions(0)), timeSeconds).Max());
            recovery.Advance(timeSeconds);

            // Meets the search, so that the speed of the machine does not matter.
            recovery.Dispose();
        }

        Assert.InRange(errors[0], 0.5, 2);
        Assert.InRange(errors[^1], 0, 0.15);
    }

    [Theory]
    [InlineData(true, "Default")]
    [InlineData(false, "Default")]
    [InlineData(true, "ManifoldSampling")]
    public void TheSubjectIsRecognisedAndBothArmsAreFoundWithinASecond(bool isLive, string method)
    {
        var solved = Solved.Of(scene.ToTake(EndSeconds), isLive, Enum.Parse<TrackingMethod>(method));

        IEnumerable<double> Errors(double fromSeconds, double toSeconds) =>
            solved.Between(fromSeconds, toSeconds).SelectMany(pose => WristErrors(pose.Pose, pose.TimeSeconds));
        if (isLive)
            Assert.InRange(Errors(ReturnSeconds - 0.1, ReturnSeconds).Min(), 0.5, 2);
        Assert.InRange(Errors(ReturnSeconds + 0.95, EndSeconds).Max(), 0, 0.15);
    }

    /// <summary>Of their heights above the pelvis, in metres.</summary>
    private IEnumerable<double> WristErrors(Pose pose, double timeSeconds)
    {
        static double Raised(Pose pose, Joint wrist) => (pose.Position(wrist) - pose.Position(Joint.Pelvis)).Y;
        var truth = scene.TruePose(0, timeSeconds);
        return ((Joint[])[Joint.LeftWrist, Joint.RightWrist])
            .Select(wrist => Math.Abs(Raised(pose, wrist) - Raised(truth, wrist)));
    }

    private sealed class PooledWork : BackgroundWork
    {
        public override TaskScheduler Recovery => TaskScheduler.Default;
    }
}
