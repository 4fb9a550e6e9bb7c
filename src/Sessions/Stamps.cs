namespace VipLive.Sessions;

internal interface IStamped
{
    double TimeSeconds { get; }
}

internal static class Stamps
{
    /// <summary>Files round their stamps, often to a tenth of a millisecond. Times this close are the same instant.</summary>
    public const double RoundingSeconds = 6e-5;

    /// <summary>How many of some items, in order of time, are stamped at or before a time.</summary>
    public static int CountUpTo<T>(ReadOnlySpan<T> items, double timeSeconds)
        where T : IStamped
    {
        if (items.IsEmpty || !(items[0].TimeSeconds <= timeSeconds))
            return 0;
        if (items[^1].TimeSeconds <= timeSeconds)
            return items.Length;

        // Sensors sample nearly evenly, so the answer mostly lies beside this guess. Otherwise the bracket is widened.
        var fraction = (timeSeconds - items[0].TimeSeconds) / (items[^1].TimeSeconds - items[0].TimeSeconds);
        var low = Math.Clamp((int)(fraction * (items.Length - 1)), 0, items.Length - 2);
        var high = low + 1;
        for (var reach = 1; items[low].TimeSeconds > timeSeconds; reach *= 2)
            low = Math.Max(0, low - reach);
        for (var reach = 1; items[high].TimeSeconds <= timeSeconds; reach *= 2)
            high = Math.Min(items.Length - 1, high + reach);

        low++;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            if (items[middle].TimeSeconds <= timeSeconds)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <summary>Which of some items, in order of time, are stamped from one time up to and including another.</summary>
    public static Range Between<T>(ReadOnlySpan<T> items, double fromSeconds, double toSeconds)
        where T : IStamped
    {
        var first = CountUpTo(items, double.BitDecrement(fromSeconds));
        return first..(first + CountUpTo(items[first..], toSeconds));
    }
}
