namespace VipLive.Acquisition;

/// <summary>
/// Puts devices that stamp by one clock on one map: that of the promptest link. Alone, each would be late by its own link's least
/// delay. Safe for any thread.
/// </summary>
/// <param name="wrapSeconds">When the stamps start again from zero.</param>
internal sealed class CommonClock(double wrapSeconds)
{
    // Links differ by less. Maps further apart are of different clocks, whatever the devices claim.
    private const double AgreeingSeconds = 0.1;

    private const double FreshSeconds = 2;

    private readonly Dictionary<string, (double TimeSeconds, double OffsetSeconds)> latest = [];

    /// <param name="timeSeconds">The sample's time by its own device's map.</param>
    public double Align(string device, double stampSeconds, double timeSeconds)
    {
        var offsetSeconds = timeSeconds - stampSeconds;
        var lateSeconds = 0.0;
        lock (latest)
        {
            latest[device] = (timeSeconds, offsetSeconds);
            foreach (var other in latest.Values)
            {
                var behindSeconds = Math.IEEERemainder(offsetSeconds - other.OffsetSeconds, wrapSeconds);
                if (behindSeconds < AgreeingSeconds && timeSeconds - other.TimeSeconds < FreshSeconds)
                    lateSeconds = Math.Max(lateSeconds, behindSeconds);
            }
        }

        return timeSeconds - lateSeconds;
    }
}
