using VipLive.Acquisition;

namespace VipLive.Realtime;

/// <summary>
/// Measures one sensor's rate and loss from its recent stamps, with no need to know its nominal rate.
/// </summary>
internal sealed class SensorMeter
{
    private const double WindowSeconds = 3;

    // Wireless links deliver in bursts, so a silence this short is not yet a loss.
    private const double BurstSeconds = 0.25;

    private readonly Queue<(double ArrivalSeconds, double IntervalSeconds)> recent = new();
    private readonly List<double> sortedIntervals = [];
    private double lastStampSeconds;
    private double lastArrivalSeconds;
    private long count;

    public void Add(double stampSeconds, double arrivalSeconds)
    {
        if (count++ > 0 && stampSeconds > lastStampSeconds)
            recent.Enqueue((arrivalSeconds, stampSeconds - lastStampSeconds));
        lastStampSeconds = stampSeconds;
        lastArrivalSeconds = arrivalSeconds;
    }

    public SensorStatus Measure(SensorChannel channel, double nowSeconds)
    {
        while (recent.TryPeek(out var oldest) && oldest.ArrivalSeconds < nowSeconds - WindowSeconds)
            recent.Dequeue();
        double? silentSeconds = count > 0 ? Math.Max(0, nowSeconds - lastArrivalSeconds) : null;
        var (rateHz, lossFraction) = recent.Count > 0
            ? RateAndLoss(silentSeconds ?? 0)
            : (0, silentSeconds > BurstSeconds ? 1 : 0);
        return new(channel.Sensor, channel.Report, rateHz, lossFraction, silentSeconds, count, channel.DroppedCount);
    }

    private (double RateHz, double LossFraction) RateAndLoss(double silentSeconds)
    {
        sortedIntervals.Clear();
        foreach (var (_, intervalSeconds) in recent)
            sortedIntervals.Add(Math.Min(intervalSeconds, WindowSeconds));
        sortedIntervals.Sort();

        // Losses only lengthen intervals, so a low quantile finds the period even when half the readings are gone.
        // Averaging the intervals near it then removes the bias that uneven stamps give it.
        var shortSeconds = sortedIntervals[sortedIntervals.Count / 3];
        var periodSeconds = sortedIntervals.TakeWhile(interval => interval < 1.7 * shortSeconds).Average();
        var overdueSeconds = silentSeconds > periodSeconds + BurstSeconds ? silentSeconds : 0;
        var missing = overdueSeconds / periodSeconds
            + sortedIntervals.Sum(interval => Math.Max(0, Math.Round(interval / periodSeconds) - 1));
        return (recent.Count / (sortedIntervals.Sum() + overdueSeconds), missing / (missing + recent.Count));
    }
}
