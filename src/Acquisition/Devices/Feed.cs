using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>A driver's end of one sensor's channel: it keeps the time and the status. One thread at a time may use it.</summary>
internal class Feed<T>(SensorChannel channel, SessionClock clock)
    where T : IStamped
{
    private const double ShortestStepSeconds = 1e-6;

    private DeviceClock deviceClock = new();
    private ArrivalSmoother smoother = new();
    private bool hasStreamed;

    public SessionClock Clock => clock;
    public bool IsStreaming => channel.Report.State == SourceState.Streaming;
    public double LatestSeconds { get; private set; } = double.NegativeInfinity;

    /// <summary>For a device without a clock, the time between samples, once it is known.</summary>
    public double? PeriodSeconds => smoother.PeriodSeconds;

    /// <summary>For a device that shares its clock with others: given a stamp and its time by this link alone, the time to use.</summary>
    public Func<double, double, double>? Align { get; set; }

    /// <summary>What is wrong with the readings themselves. It comes before a driver's warnings.</summary>
    protected string? StandingWarning { get; set; }

    /// <summary>Forgets the device's timing, on a new connection or a restart.</summary>
    /// <param name="wrapSeconds">The values at which its stamps may start again from zero.</param>
    public void Restart(params double[] wrapSeconds)
    {
        deviceClock = new(wrapSeconds);
        smoother = new();
    }

    /// <summary>Says why no data comes. It stands until the next sample.</summary>
    public void ReportWaiting(string message) =>
        channel.Report = channel.Report with { State = SourceState.Connecting, Message = message, IsWarning = false };

    /// <summary>Says what is wrong although data flows, or with null, that nothing is.</summary>
    public void Warn(string? message)
    {
        message = StandingWarning ?? message;
        if (IsStreaming && (message is null ? channel.Report.IsWarning : message != channel.Report.Message))
            channel.Report = channel.Report with { Message = message ?? "Streaming.", IsWarning = message is not null };
    }

    public void ReportBattery(double fraction)
    {
        if (double.IsFinite(fraction))
            channel.Report = channel.Report with { BatteryFraction = Math.Clamp(fraction, 0, 1) };
    }

    /// <inheritdoc cref="SensorChannel.CountPacket"/>
    public void CountPacket(double lostBefore) => channel.CountPacket(lostBefore);

    public void CountGarbage(int count = 1)
    {
        if (count > 0)
            channel.Report = channel.Report with { GarbageCount = channel.Report.GarbageCount + count };
    }

    /// <summary>The time of a reading that arrives now. Null, and counted as garbage, if it is repeated or out of order.</summary>
    /// <param name="timeSeconds">Its time on the session's clock, if that is known already.</param>
    public double? Admit(double? deviceSeconds, double? timeSeconds = null)
    {
        if (timeSeconds is null && double.IsFinite(deviceSeconds ?? 0))
        {
            var mapped = deviceSeconds is { } stamp ? deviceClock.Map(stamp, clock.NowSeconds) : smoother.Map(clock.NowSeconds);
            if (Align is not null && (deviceSeconds, mapped) is ({ } shared, { } own))
                mapped = Align(shared, own);
            timeSeconds = mapped is null ? null : Math.Max(mapped.Value, LatestSeconds + ShortestStepSeconds);
        }

        if (timeSeconds > LatestSeconds)
            return timeSeconds;
        CountGarbage();
        return null;
    }

    public void Write(T value, double timeSeconds, double? deviceSeconds)
    {
        if (!IsStreaming)
        {
            var reconnects = channel.Report.ReconnectCount + (hasStreamed ? 1 : 0);
            channel.Report = channel.Report with { State = SourceState.Streaming, Message = "Streaming.", ReconnectCount = reconnects };
        }

        hasStreamed = true;
        LatestSeconds = timeSeconds;
        channel.Write(value, deviceSeconds);
    }
}

internal sealed class ImuFeed(SensorChannel channel, SessionClock clock) : Feed<ImuSample>(channel, clock)
{
    private readonly OrientationFilter filter = new();
    private readonly RawUnits units = new();

    /// <summary>Takes a sample that arrives now, or counts it as garbage.</summary>
    /// <param name="timeSeconds">Its time on the session's clock, if that is known already.</param>
    public bool Add(in DeviceSample sample, double? timeSeconds = null)
    {
        if (!sample.IsSound)
            CountGarbage();
        if (!sample.IsSound || Admit(sample.DeviceSeconds, timeSeconds) is not { } seconds)
            return false;
        var timed = new ImuSample(seconds, sample.ZUpFromSensor.Normalized(), sample.SpecificForce) { Raw = sample.Raw };
        Write(timed.Raw is null ? timed : filter.Orient(timed), seconds, sample.DeviceSeconds);
        if (timed.Raw is not null && units.Add(timed))
            WarnOfUnits();
        return true;
    }

    private void WarnOfUnits()
    {
        var before = StandingWarning;
        StandingWarning = units.Fault() is { } fault ? $"It {fault.Cause} {fault.Remedy}" : null;
        if ((before ?? StandingWarning) is not null)
            Warn(null);
    }
}
