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
        var low = 0;
        var high = items.Length;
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
