using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>
/// The live prior must know nothing of what no sensor observes, and must go along when that is changed.
/// </summary>
public sealed class GaugeTests
{
    private const double RateHz = 30;

    [Fact]
    public void ACameraThatIsTurnedOnTheSpotGoesOnAsIfItHadAlwaysBeenTurned()
    {
        var turn = Rotation.Exp(new(0.9, -1.2, 0.4));
        var (kept, camera) = Swinging();
        var (turned, _) = Swinging();

        turned.Turn(camera, turn);
        kept.Solve();
        turned.Solve();

        var expected = turn * kept.Latest(camera).WorldFromBone[0];
        Assert.InRange(expected.AngleTo(turned.Latest(camera).WorldFromBone[0]), 0, 1e-5);
    }

    /// <remarks>Damping leaves a trace along the floor, which is that of a deviation of several metres.</remarks>
    [Theory]
    [InlineData(1, 0, -0.02, 0.02)]
    [InlineData(0, 1, 100, double.PositiveInfinity)]
    public void WithoutACameraThePriorKnowsTheHeightAndNotThePlace(
        double alongMeters, double upMeters, double least, double most)
    {
        var (smoother, _) = Swinging();
        var before = smoother.PriorCost;

        foreach (var frame in smoother.Window.Frames)
            frame.Bodies[0].Position += new Vector3D(alongMeters, upMeters, alongMeters);

        Assert.InRange(smoother.PriorCost - before, least, most);
    }

    /// <summary>
    /// A full window with a prior, in which a hand-held camera that sees nobody has been set swinging.
    /// </summary>
    private static (FixedLagSmoother Smoother, ChainBody Camera) Swinging()
    {
        var scene = new Scene
        {
            RateHz = RateHz,
            Subjects = [new("a", new Performer(new()), Rigs.Six)],
            Cameras = [new() { Motion = CameraMotion.Handheld, Imu = new() }],
        };
        var known = new KnownScene(scene, 6);
        known.Evidence.Keypoints.ForgetSightings();
        var camera = known.Chain.Bodies[1];
        var imu = known.Chain.Imus.Single(each => each.Body == camera).Index;

        // The camera's sensor turns fast and then falls silent, so the prior holds a rate of turn.
        known.Evidence.Imus[imu] = new(
            Enumerable.Range(0, 150).Select(tick => new ImuSample(tick / RateHz, Rotation.AboutX(0.05 * tick), null))
                .ToArray());
        var smoother = new FixedLagSmoother(known.Problem, known.Chain, known.Constants, known.Evidence);
        smoother.Latest(known.Chain.People[0]).CopyFrom(known.TrueState(known.Chain.People[0], 4));
        for (var tick = 120; tick < 168; tick++)
        {
            smoother.Append(tick / RateHz, known.Constants);
            smoother.Solve();
        }

        smoother.Append(168 / RateHz, known.Constants);
        Assert.All(smoother.OpenFrames.ToArray(), frame => Assert.False(frame.Readings[^1].IsPresent));
        return (smoother, camera);
    }
}
