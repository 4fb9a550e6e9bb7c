using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class OptionTests
{
    private static readonly EstimatorOptions Usual = TrackingMethod.Default;

    [Fact]
    public void EveryMethodIsValidAndDiffersFromTheOthers()
    {
        var methods = Enum.GetValues<TrackingMethod>().Select(method => (EstimatorOptions)method).ToList();

        Assert.All(methods, options => Assert.Empty(options.Faults()));
        Assert.Distinct(methods);
    }

    [Fact]
    public void ValuesAreChangedByNameInACopy()
    {
        var changed =
            Usual.With(["Inertial.LegPivotMeters.Z=0.5", "Motion.Pelvis.MetersPerSecond=3", "SelfCalibration=None"]);

        Assert.Equal(
            [
                ("SelfCalibration", SelfCalibration.None),
                ("Inertial.LegPivotMeters.Z", 0.5),
                ("Motion.Pelvis.MetersPerSecond", 3.0)
            ],
            changed.Entries().Except(Usual.Entries()));
    }

    [Theory]
    [InlineData("Inertial.SwingRadian=1", "Inertial.SwingRadians")]
    [InlineData("Inertial.SwingRadians=0", "must be above 0")]
    [InlineData("Inertial.SwingRadians=NaN", "must be above 0")]
    [InlineData("Anatomy.CollarGain=-1", "must be at least 0")]
    [InlineData("Smoothing.KeptStretches=1.5", "no value for")]
    [InlineData("Smoothing.OpenFrames=2", "at least 3")]
    public void AMistakeIsNamed(string setting, string expected) =>
        Assert.Contains(
            expected, Assert.Throws<InputException>(() => Usual.With([setting])).Message, StringComparison.Ordinal);

    [Fact]
    public void AnOptionReachesItsPrior()
    {
        var session = new Scene { Subjects = [new("a", new Performer(new()), Rigs.Six)] }.Session;
        var layout = new Problem(session, Usual.With(["Inertial.AccelerationDelaySeconds=0.07"])).Layout;

        Assert.Equal(0.07, layout.Priors[layout.Imu(0).AccelerationDelay].Deviation);
    }
}
