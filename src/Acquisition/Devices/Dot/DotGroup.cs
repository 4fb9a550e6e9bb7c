namespace VipLive.Acquisition;

/// <summary>
/// Where a session's DOTs agree whether to synchronise. They decide once, at the start: synchronising stops them all for a quarter of
/// a minute, which a sensor that comes late must not do to a performance. Safe for any thread.
/// </summary>
internal sealed class DotGroup(int sensorCount, TimeProvider time)
{
    private static readonly TimeSpan GatheringPatience = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private readonly Dictionary<string, bool> gathered = [];
    private readonly HashSet<string> unable = [];
    private readonly TaskCompletionSource<string?> root = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public CommonClock Clock { get; } = new(DotMode.WrapSeconds);

    /// <summary>Waits for the others. Returns the address of the sensor to synchronise with, or null to go on as it is.</summary>
    /// <param name="isReady">Whether it is synchronised already, at the rate that is wanted.</param>
    public async Task<string?> GatherAsync(string address, bool isReady, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (root.Task.IsCompleted)
                return null;
            gathered[address] = isReady;
        }

        Decide(isOverdue: false);
        using var patience = time.CreateTimer(_ => Decide(isOverdue: true), null, GatheringPatience, Timeout.InfiniteTimeSpan);
        using var stopping = cancellation.Register(() => root.TrySetCanceled(cancellation));
        return await root.Task;
    }

    /// <summary>Keeps the others from waiting for a sensor whose firmware cannot synchronise.</summary>
    public void Excuse(string address)
    {
        lock (gate)
            unable.Add(address);
        Decide(isOverdue: false);
    }

    private void Decide(bool isOverdue)
    {
        lock (gate)
        {
            if (isOverdue || gathered.Count + unable.Count >= sensorCount)
                root.TrySetResult(gathered.Count > 1 && gathered.ContainsValue(false) ? gathered.Keys.Min(StringComparer.Ordinal) : null);
        }
    }
}
