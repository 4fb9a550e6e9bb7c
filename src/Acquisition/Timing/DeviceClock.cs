namespace VipLive.Acquisition;

/// <summary>
/// Maps a device's stamps to the session's clock. Delivery can only delay a sample, so the map is the line that lies just below all
/// recent (stamp, arrival) pairs. Bursts and backlogs do not move it, and its slope is the clock's skew.
/// </summary>
/// <param name="wrapSeconds">The values at which the device's counter may start again from zero.</param>
internal sealed class DeviceClock(params double[] wrapSeconds)
{
    private const int KeptSeconds = 30;
    private const int FewestSecondsForSkew = 6;
    private const double LargestSkew = 0.002;
    private const double JumpSeconds = 0.5;
    private const double ReorderSeconds = 0.1;
    private const double BacklogSeconds = 1;

    /// <summary>The promptest sample of each second. Times count from the last restart.</summary>
    private readonly List<(double Seconds, double OffsetSeconds)> promptest = [];

    private double lastStampSeconds;
    private double lastArrivalSeconds;
    private double lastTimelySeconds;
    private double unwrappedSeconds;
    private double offsetSeconds;

    /// <summary>How many seconds the session's clock gains on the device's each second.</summary>
    public double Skew { get; private set; }

    /// <summary>The sample's time on the session's clock, never after its arrival. Null for a repeated or overtaken stamp.</summary>
    public double? Map(double stampSeconds, double arrivalSeconds)
    {
        var stepSeconds = Step(stampSeconds);
        var waitedSeconds = arrivalSeconds - lastArrivalSeconds;
        if (promptest.Count > 0 && stepSeconds is <= 0 and > -ReorderSeconds && waitedSeconds < JumpSeconds)
            return null;

        unwrappedSeconds += stepSeconds;
        var lateSeconds = arrivalSeconds - Predict();

        // A backlog is late too, but it comes after a silence and drains at once. Lateness that lasts is a clock that stood still.
        if (lateSeconds < JumpSeconds || waitedSeconds > JumpSeconds)
            lastTimelySeconds = arrivalSeconds;
        if (promptest.Count == 0 || stepSeconds <= 0 || lateSeconds < -JumpSeconds || arrivalSeconds - lastTimelySeconds > BacklogSeconds)
        {
            promptest.Clear();
            unwrappedSeconds = 0;
            lastTimelySeconds = arrivalSeconds;
            Skew = 0;
        }

        lastStampSeconds = stampSeconds;
        lastArrivalSeconds = arrivalSeconds;
        Observe(arrivalSeconds - unwrappedSeconds);
        return Math.Min(Predict(), arrivalSeconds);
    }

    private double Predict() => offsetSeconds + (1 + Skew) * unwrappedSeconds;

    /// <summary>A wrong guess at a wrap puts the sample far in the future, which then counts as a reset.</summary>
    private double Step(double stampSeconds)
    {
        var stepSeconds = stampSeconds - lastStampSeconds;
        if (stepSeconds > -ReorderSeconds)
            return stepSeconds;
        return wrapSeconds.Where(wrap => wrap > lastStampSeconds).Select(wrap => stepSeconds + wrap).DefaultIfEmpty(stepSeconds).Min();
    }

    private void Observe(double sampleOffsetSeconds)
    {
        if (promptest.Count == 0 || Math.Floor(promptest[^1].Seconds) < Math.Floor(unwrappedSeconds))
        {
            promptest.RemoveAll(point => point.Seconds < unwrappedSeconds - KeptSeconds);
            if (promptest.Count >= FewestSecondsForSkew)
                Skew = Math.Clamp(SlopeBelowMiddle(), -LargestSkew, LargestSkew);
            promptest.Add((unwrappedSeconds, sampleOffsetSeconds));
        }
        else if (sampleOffsetSeconds < promptest[^1].OffsetSeconds)
        {
            promptest[^1] = (unwrappedSeconds, sampleOffsetSeconds);
        }

        offsetSeconds = double.PositiveInfinity;
        foreach (var point in promptest)
            offsetSeconds = Math.Min(offsetSeconds, point.OffsetSeconds - Skew * point.Seconds);
    }

    /// <summary>Of all lines below the points, the nearest to them is the lowest chord across their mean time.</summary>
    private double SlopeBelowMiddle()
    {
        var middleSeconds = promptest.Average(point => point.Seconds);
        var chords =
            from left in promptest
            from right in promptest
            where left.Seconds <= middleSeconds && right.Seconds > middleSeconds
            let slope = (right.OffsetSeconds - left.OffsetSeconds) / (right.Seconds - left.Seconds)
            select (Height: left.OffsetSeconds + slope * (middleSeconds - left.Seconds), Slope: slope);
        return chords.Min().Slope;
    }
}
