namespace VipLive.Realtime;

/// <summary>The last so many durations, for percentiles that forget an old hiccup.</summary>
internal sealed class RecentDurations(int capacity)
{
    private readonly double[] ring = new double[capacity];
    private readonly double[] sorted = new double[capacity];
    private long count;

    public void Add(double seconds) => ring[count++ % capacity] = seconds;

    /// <summary>By nearest rank, so each figure is a duration that occurred.</summary>
    public Percentiles Summarize()
    {
        var length = (int)Math.Min(count, capacity);
        if (length == 0)
            return default;
        ring.CopyTo(sorted, 0);
        Array.Sort(sorted, 0, length);
        return new(At(50), At(95), At(99), At(100));

        double At(int percent) => sorted[(length * percent + 99) / 100 - 1];
    }
}
