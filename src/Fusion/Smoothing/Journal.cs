using System.Collections.Concurrent;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>One thing that a tracker was given: a measurement, or else a tick.</summary>
internal readonly record struct JournalEntry(double TimeSeconds, Measurement? Measurement);

/// <summary>
/// What a tracker has been given, in order, so that another can be given the same. Adding never copies, and another
/// thread may read meanwhile.
/// </summary>
internal sealed class Journal
{
    private readonly ConcurrentQueue<JournalEntry> entries = [];
    private double latestSeconds = double.NegativeInfinity;

    public int Count => entries.Count;

    public void Add(in Measurement measurement) => entries.Enqueue(new(latestSeconds, measurement));

    public void Tick(double timeSeconds) => entries.Enqueue(new(latestSeconds = timeSeconds, null));

    /// <summary>Not while another thread reads, since it changes what the indices mean.</summary>
    public void ForgetBefore(double timeSeconds)
    {
        while (entries.TryPeek(out var oldest) && oldest.TimeSeconds < timeSeconds)
            entries.TryDequeue(out _);
    }

    public IEnumerable<JournalEntry> Read(Range range) => entries.Take(range);
}
