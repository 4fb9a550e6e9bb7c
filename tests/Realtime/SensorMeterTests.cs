using VipLive.Acquisition;

namespace VipLive.Realtime.Tests;

public sealed class SensorMeterTests
{
    private readonly SensorChannel channel = new(default, new(TimeProvider.System), 1) { Report = new(SourceState.Streaming, "Fine.") };
    private readonly SensorMeter meter = new();

    [Theory]
    [InlineData(0.0, 1, 0.0)]
    [InlineData(0.0, 1, 0.2)]
    [InlineData(0.1, 1, 0.1)]
    [InlineData(0.5, 1, 0.0)]
    [InlineData(0.5, 4, 0.1)]
    public void Rate_and_loss_are_found_from_uneven_stamps(double lossChance, int burstLength, double jitterPeriods)
    {
        var random = new Random(1);
        var isLost = false;
        var lostCount = 0;
        for (var index = 1; index <= 300; index++)
        {
            if (index % burstLength == 0)
                isLost = random.NextDouble() < lossChance;
            if (isLost)
                lostCount++;
            else
                meter.Add((index + jitterPeriods * (2 * random.NextDouble() - 1)) / 100, index / 100.0);
        }

        var status = meter.Measure(channel, 3);
        Assert.Equal(lostCount / 300.0, status.LossFraction, 0.02);
        Assert.Equal((300 - lostCount) / 3.0, status.RateHz, 2.0);
    }

    [Fact]
    public void Silence_counts_as_loss_and_is_put_in_words()
    {
        Assert.Null(meter.Measure(channel, 0).SilentSeconds);
        for (var index = 0; index <= 300; index++)
            meter.Add(index / 100.0, index / 100.0);

        Assert.Equal("Fine.", meter.Measure(channel, 3.1).Message);
        Assert.Equal(0.5, meter.Measure(channel, 4.5).LossFraction, 0.01);
        var silent = meter.Measure(channel, 8);
        Assert.Equal((0, 1, "No data for 5 s."), (silent.RateHz, silent.LossFraction, silent.Message));
    }
}
