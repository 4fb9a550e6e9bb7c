using System.Threading.Channels;
using VipLive.Sessions;

namespace VipLive.Acquisition;

internal enum SourceState
{
    /// <summary>Not there yet, or lost and being tried again.</summary>
    Connecting,

    Streaming,

    /// <summary>Played to its end.</summary>
    Ended,

    /// <summary>Given up on. The message says what to do.</summary>
    Failed,
}

/// <param name="Message">The state in words for the user, with the remedy if there is trouble.</param>
/// <param name="BatteryFraction">Charge from 0 to 1, if the device tells.</param>
internal sealed record SourceReport(SourceState State, string Message, double? BatteryFraction = null)
{
    /// <summary>Whether the message needs the user's attention although data flows.</summary>
    public bool IsWarning { get; init; }

    /// <summary>Runs of stray bytes, damaged packets and impossible samples that were thrown away.</summary>
    public long GarbageCount { get; init; }

    /// <summary>How often data came again after the device was lost.</summary>
    public int ReconnectCount { get; init; }
}

/// <summary>
/// The bounded queue from one sensor's source to the pipeline, with what that source has to say. Safe for any thread.
/// </summary>
internal sealed class SensorChannel(SensorKey sensor, SessionClock clock, int capacity)
{
    private readonly Channel<Reading> queue = Channel.CreateBounded<Reading>(capacity);
    private volatile SourceReport report = new(SourceState.Connecting, "Waiting for data.");
    private long droppedCount;
    private long packetCount;
    private long lostPacketCount;

    public SensorKey Sensor => sensor;

    public int Capacity => capacity;

    public int QueuedCount => queue.Reader.Count;

    /// <summary>How many readings were pushed out of the full queue.</summary>
    public long DroppedCount => Interlocked.Read(ref droppedCount);

    /// <summary>Both are 0 unless the source counts them.</summary>
    public (long Received, long Lost) Packets =>
        (Interlocked.Read(ref packetCount), Interlocked.Read(ref lostPacketCount));

    /// <summary>Whether the source has completed and its last reading has been read.</summary>
    public bool HasEnded => queue.Reader.Completion.IsCompleted;

    public SourceReport Report
    {
        get => HasEnded && report.State != SourceState.Failed ? new(SourceState.Ended, "Ended.") : report;
        set => report = value;
    }

    /// <summary>
    /// For devices: the reading arrives now. This never waits; a full queue loses its oldest reading.
    /// </summary>
    public void Write(IStamped value, double? deviceSeconds = null)
    {
        var reading = new Reading(new(sensor, value), clock.NowSeconds, deviceSeconds);
        while (!queue.Writer.TryWrite(reading) && !HasEnded)
        {
            if (queue.Reader.TryRead(out _))
                Interlocked.Increment(ref droppedCount);
        }
    }

    /// <summary>
    /// For playback: queues a reading ahead of its arrival time, and waits for room instead of dropping.
    /// </summary>
    public ValueTask ScheduleAsync(Reading reading, CancellationToken cancellation) =>
        queue.Writer.WriteAsync(reading, cancellation);

    /// <summary>
    /// For a device that sends only what has changed, so that a gap in its samples need not be a loss.
    /// </summary>
    /// <param name="lostBefore">How many of its packets are missing before the one that has come.</param>
    public void CountPacket(double lostBefore)
    {
        Interlocked.Add(ref lostPacketCount, (long)Math.Min(lostBefore, capacity));
        Interlocked.Increment(ref packetCount);
    }

    /// <summary>Says that no more will come. Nothing may be written afterwards.</summary>
    public void Complete() => queue.Writer.TryComplete();

    /// <summary>Takes the oldest reading, if it has arrived by the given time.</summary>
    public bool TryRead(double untilSeconds, out Reading reading) =>
        queue.Reader.TryPeek(out reading) && reading.ArrivalSeconds <= untilSeconds
            && queue.Reader.TryRead(out reading);
}
