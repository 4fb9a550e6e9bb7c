namespace VipLive.Acquisition.Tests;

/// <summary>Samples are measured at 100 Hz. Errors are counted beyond the link's least delay, which cannot be known.</summary>
public class TimingTests
{
    private readonly Random random = new(1);

    [Theory]
    [InlineData(300e-6, 86_400)]
    [InlineData(-300e-6, 429_496.7296)]
    public void A_skewed_clock_that_wraps_is_followed_through_bursts_and_a_backlog(double skew, double wrapSeconds)
    {
        var clock = new DeviceClock(86_400, 429_496.7296);
        var errors = Bursts(12_000).Select(sample =>
        {
            var arrivalSeconds = sample.ArrivalSeconds is > 80 and < 82 ? 82 : sample.ArrivalSeconds;
            return clock.Map((wrapSeconds - 60 + sample.Seconds / (1 + skew)) % wrapSeconds, arrivalSeconds)!.Value - sample.Seconds;
        });
        Assert.InRange(Report("worst", errors.ToList().Skip(1000).Max(Math.Abs)), 0, 0.0015);
        Assert.Equal(skew, clock.Skew, 30e-6);
    }

    [Theory]
    [InlineData(-1000)]
    [InlineData(-5)]
    [InlineData(3000)]
    public void A_clock_that_jumps_is_found_again(double jumpSeconds)
    {
        var clock = new DeviceClock(DotMode.WrapSeconds);
        var errors = Bursts(2000).Select(sample =>
            clock.Map(1000 + sample.Seconds + (sample.Seconds > 10 ? jumpSeconds : 0), sample.ArrivalSeconds)!.Value - sample.Seconds)
                .ToList();
        Assert.InRange(errors.Max(Math.Abs), 0, 0.05);
        Assert.InRange(errors.Skip(1200).Max(Math.Abs), 0, 0.003);
    }

    [Fact]
    public void A_clock_that_stood_still_catches_up_and_a_repeat_is_refused()
    {
        var clock = new DeviceClock();
        var errors =
            from index in Enumerable.Range(0, 500)
            let arrivalSeconds = index / 100.0 + (index < 100 ? 0 : 5)
            select clock.Map(index / 100.0, arrivalSeconds) - arrivalSeconds;
        Assert.Equal(0, errors.ToList().Skip(210).Max(error => Math.Abs(error!.Value)), 1e-9);
        Assert.Null(clock.Map(4.99, 10));
    }

    [Fact]
    public void Bursts_without_stamps_are_spread_out()
    {
        var smoother = new ArrivalSmoother();
        var samples = Bursts(3000).Select(sample => (sample.Seconds, sample.ArrivalSeconds, Stamp: smoother.Map(sample.ArrivalSeconds)))
            .ToList()[300..];
        Assert.InRange(Report("as arrived", samples.Average(sample => sample.ArrivalSeconds - sample.Seconds)), 0.015, 1);
        Assert.InRange(Report("smoothed", samples.Average(sample => Math.Abs(sample.Stamp - sample.Seconds))), 0, 0.003);
        Assert.All(samples, sample => Assert.True(sample.Stamp <= sample.ArrivalSeconds));
    }

    [Fact]
    public void Lost_samples_without_stamps_leave_no_lasting_lag()
    {
        var smoother = new ArrivalSmoother();
        var errors = Enumerable.Range(0, 3000).Where(_ => random.NextDouble() > 0.03)
            .Select(index => smoother.Map(index / 100.0 + 0.002 * random.NextDouble()) - index / 100.0);
        Assert.InRange(Report("mean", errors.Average(Math.Abs)), 0, 0.002);
    }

    private static double Report(string name, double seconds)
    {
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {1000 * seconds:F2} ms");
        return seconds;
    }

    /// <summary>Everything waiting is delivered together, every 30 to 45 ms.</summary>
    private IEnumerable<(double Seconds, double ArrivalSeconds)> Bursts(int count)
    {
        var burstSeconds = 0.0;
        for (var index = 0; index < count; index++)
        {
            if (burstSeconds < index / 100.0)
                burstSeconds += 0.03 + 0.015 * random.NextDouble();
            yield return (index / 100.0, burstSeconds);
        }
    }
}
