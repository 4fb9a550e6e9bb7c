namespace VipLive.Sessions;

/// <summary>How regularly one IMU or camera delivered.</summary>
/// <param name="RateHz">Its rate while it was delivering.</param>
/// <param name="LossShare">The share of rows that are missing at that rate, from 0 to 1.</param>
internal sealed record SourceStatistics(int Count, TimeRange Span, double RateHz, double LossShare, double LongestGapSeconds)
{
    private const int StepsPerStretch = 8;

    // The driver of a device that sends only changes fills any pause that is longer.
    private const double LongestPauseSeconds = 0.25;

    /// <summary>Null for fewer than two rows.</summary>
    /// <param name="device">What an IMU was recorded from, if anything.</param>
    public static SourceStatistics? Measure(IEnumerable<double> timesSeconds, DeviceSettings? device = null)
    {
        var times = timesSeconds.ToArray();
        if (times.Length < 2)
            return null;

        // Stamps jitter and come in bursts, so one step says little. Most short stretches have no loss, and show the true period.
        var steps = Math.Min(StepsPerStretch, times.Length - 1);
        var periods = Enumerable.Range(0, times.Length - steps).Select(row => (times[row + steps] - times[row]) / steps).ToArray();
        Array.Sort(periods);
        var usual = periods[periods.Length / 4];
        var period = GridPeriod(times) ?? periods.Where(other => other <= usual * (1 + 0.75 / steps)).Average();

        var span = new TimeRange(times[0], times[^1]);
        var expected = Math.Round(span.DurationSeconds / period) + 1;
        var gaps = times.Zip(times.Skip(1), (time, next) => next - time).ToList();
        var lossShare = device?.SendsOnlyChanges == true
            ? gaps.Where(gap => gap > LongestPauseSeconds).Sum() / span.DurationSeconds
            : Math.Max(0, 1 - times.Length / expected);
        return new(times.Length, span, 1 / period, lossShare, gaps.Max());
    }

    /// <summary>A device's own stamps lie on a grid, which shows its rate even when no stretch is without loss.</summary>
    private static double? GridPeriod(double[] times)
    {
        var steps = times.Zip(times.Skip(1), (time, next) => next - time).Order().ToArray();
        var usual = steps[steps.Length / 4];
        return usual > 0 && steps.All(step => step > 0.5 * usual && Math.Abs(Math.IEEERemainder(step, usual)) < 0.01 * usual)
            ? (times[^1] - times[0]) / steps.Sum(step => Math.Round(step / usual))
            : null;
    }
}
