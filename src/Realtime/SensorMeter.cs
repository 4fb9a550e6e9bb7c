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
    private readonly Queue<(double Seconds, long Received, long Lost)> packetCounts = new([(0, 0, 0)]);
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
            ? RateAndLoss(silentSeconds ?? 0, LostPerPacket(channel, nowSeconds))
            : (0, silentSeconds > BurstSeconds ? 1 : 0);
        return new(channel.Sensor, channel.Report, rateHz, lossFraction, silentSeconds, count, channel.DroppedCount);
    }

    /// <summary>The packets lost of late for each that came. Null if the source does not count them.</summary>
    private double? LostPerPacket(SensorChannel channel, double nowSeconds)
    {
        var (received, lost) = channel.Packets;
        if (received == 0)
            return null;
        while (packetCounts.Count > 1 && packetCounts.Peek().Seconds < nowSeconds - WindowSeconds)
            packetCounts.Dequeue();
        var before = packetCounts.Peek();
        packetCounts.Enqueue((nowSeconds, received, lost));
        return (lost - before.Lost) / Math.Max(1.0, received - before.Received);
    }

    private (double RateHz, double LossFraction) RateAndLoss(double silentSeconds, double? lostPerPacket)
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
        double Missing(double longerThanSeconds) => sortedIntervals
            .Sum(interval => interval > longerThanSeconds ? Math.Max(0, Math.Round(interval / periodSeconds) - 1) : 0);

        // A device that counts its packets leaves out samples on purpose. Its short gaps are loss only as far as
        // packets are missing too.
        var missing = overdueSeconds / periodSeconds + (lostPerPacket is { } ratio
            ? Math.Clamp(ratio * recent.Count, Missing(BurstSeconds), Missing(0))
            : Missing(0));
        return (recent.Count / (sortedIntervals.Sum() + overdueSeconds), missing / (missing + recent.Count));
    }
}
