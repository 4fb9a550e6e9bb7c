using VipLive.Sessions;

namespace VipLive.Fusion.Factors;

/// <summary>
/// The last few seconds of one sensor, contiguous and in order of time. Once it has grown to that size it stops
/// allocating.
/// </summary>
internal sealed class RecentItems<T>(double keptSeconds)
    where T : IStamped
{
    private T[] items = new T[256];
    private int count;

    /// <summary>Good until the next <see cref="Add"/>.</summary>
    public ReadOnlyMemory<T> All => items.AsMemory(0, count);

    public double LatestSeconds => count > 0 ? items[count - 1].TimeSeconds : double.NegativeInfinity;

    /// <summary>Refuses an item that is not later than the last.</summary>
    public bool Add(in T item)
    {
        if (!(item.TimeSeconds > LatestSeconds))
            return false;
        if (count == items.Length)
        {
            var old = Stamps.CountUpTo<T>(items, LatestSeconds - keptSeconds);
            var target = old > count / 4 ? items : new T[2 * count];
            Array.Copy(items, old, target, 0, count - old);
            items = target;
            count = count - old;
        }

        items[count++] = item;
        return true;
    }

    public ReadOnlyMemory<T> Between(double fromSeconds, double toSeconds) =>
        All[Stamps.Between(All.Span, fromSeconds, toSeconds)];
}
