using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Fusion.Tests;

/// <summary>
/// Regression tests on recordings with truth. Each figure is what was measured, and may be exceeded by a tenth.
/// </summary>
public sealed class AccuracyTests
{
    private const double Allowance = 1.1;

    /// <summary>With its camera ignored, each session that has one misses its figures.</summary>
    [Theory]
    [InlineData("takes/gait/7-imus", false, 15.8, 31.6, 45.3, 4.7)]
    [InlineData("takes/gait/7-imus", true, 15.1, 37.3, 67.8, 5.0)]
    [InlineData("takes/walk/6-imus", false, 29.3, 39.0, 97.2, 3.6)]
    [InlineData("takes/walk/6-imus-camera", true, 31.3, 40.2, 88.5, 4.7)]
    [InlineData("takes/walk/13-imus-camera", false, 17.2, 21.0, 40.8, 2.3)]
    [InlineData("hard-takes/kata/13-imus", false, 18.2, 24.0, 49.4, 2.7)]
    [InlineData("hard-takes/kata/13-imus-camera", true, 21.6, 29.0, 34.7, 3.7, Traits = ["Length", "Long"])]
    [InlineData("hard-takes/floor/13-imus-camera", false, 18.1, 25.5, 39.2, 4.9, Traits = ["Length", "Long"])]
    [InlineData("hard-takes/vr/3-imus-headset", false, 43.2, 50.7, 37.6, 6.5, Traits = ["Length", "Long"])]
    [InlineData("hard-takes/vr/6-imus-headset", true, 42.1, 47.9, 39.2, 3.4, Traits = ["Length", "Long"])]
    public void ScoresHold(
        string session,
        bool isLive,
        double paMillimeters,
        double mpjpeMillimeters,
        double rootMillimeters,
        double kneeDegrees)
    {
        var score = Measure(session, isLive);

        Assert.InRange(score.PaMillimeters, 0, Allowance * paMillimeters);
        Assert.InRange(score.MpjpeMillimeters, 0, Allowance * mpjpeMillimeters);
        Assert.InRange(score.RootMillimeters, 0, Allowance * rootMillimeters);
        Assert.InRange(score.KneeDegrees, 0, Allowance * kneeDegrees);
        Assert.InRange(score.JerkRatio, 0.7, isLive ? 1.55 : 1.05);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void TwiceTheRateIsAsAccurate()
    {
        var score = Measure("takes/walk/6-imus-camera", isLive: true, rateHz: 120);

        Assert.InRange(score.PaMillimeters, 0, Allowance * 29.8);
        Assert.InRange(score.KneeDegrees, 0, Allowance * 5.0);
    }

    [Fact]
    public void WithoutAccelerationsAFixedCameraStillHoldsThePath() =>
        Assert.InRange(
            Measure("takes/workout/6-imus-camera", isLive: false, hasAcceleration: false).RootMillimeters,
            0,
            Allowance * 39);

    private static Score Measure(string session, bool isLive, double? rateHz = null, bool hasAcceleration = true)
    {
        var settings = SessionFile.Load(SharedData.Locate($"{session}.toml"));
        var take = TakeReader.Read(settings with { RateHz = rateHz ?? settings.RateHz });
        var solved = Solved.Of(
            hasAcceleration ? take : take.WithSamples((_, sample) => sample with { SpecificForce = null }), isLive);
        var truth = ResultReader.ReadPositions(SharedData.Locate($"{session[..session.LastIndexOf('/')]}/truth/a.csv"));
        var score = Scorer.Compare(truth, solved.Poses);
        TestContext.Current.TestOutputHelper?.WriteLine(score.ToJson());
        Assert.Empty(solved.Notes);
        return score;
    }
}
