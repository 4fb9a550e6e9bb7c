using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Realtime.Tests;

/// <summary>Regression tests on recordings with truth. The bounds are what a plain prototype of the estimator reached.</summary>
public sealed class AccuracyTests
{
    [Theory]
    [InlineData("walk", "13-imus-camera", 24.6, 32.0)]
    [InlineData("walk", "6-imus", 50.7, 71.2)]
    [InlineData("gait", "7-imus", 28.1, 61.7)]
    public void RefinementIsNoWorseThanThePrototype(string take, string session, double paMillimeters, double mpjpeMillimeters)
    {
        var score = Measure(take, session, isLive: false);

        Assert.InRange(score.PaMillimeters, 0, paMillimeters);
        Assert.InRange(score.MpjpeMillimeters, 0, mpjpeMillimeters);
    }

    [Fact]
    public void WithACameraLiveTrackingBeatsTheSensorsAsCalibratedByAFifth() =>
        Assert.InRange(Measure("walk", "6-imus-camera", isLive: true).PaMillimeters, 0, 0.8 * 74.4);

    private static Score Measure(string take, string session, bool isLive)
    {
        var solved = Solved.Of(TakeReader.Read(SessionFile.Load(SharedData.Locate($"takes/{take}/{session}.toml"))), isLive);
        var score = Scorer.Compare(ResultReader.ReadPositions(SharedData.Locate($"takes/{take}/truth/a.csv")), solved.Poses);
        TestContext.Current.TestOutputHelper?.WriteLine(score.ToJson());
        return score;
    }
}
