using System.Runtime.InteropServices;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>A value against time. Each holds until the next, and before the first it is zero.</summary>
internal sealed class StepFunction<T>
    where T : struct, IEquatable<T>
{
    private readonly List<Entry> entries = [];

    public bool IsEmpty => entries.Count == 0;

    public T At(double timeSeconds) => CountUpTo(timeSeconds) is > 0 and var count ? entries[count - 1].Value : default;

    /// <summary>Replaces everything from this time on.</summary>
    public void Set(double timeSeconds, T value)
    {
        while (entries.Count > 0 && entries[^1].TimeSeconds >= timeSeconds)
            entries.RemoveAt(entries.Count - 1);
        if (!value.Equals(At(timeSeconds)))
            entries.Add(new(timeSeconds, value));
    }

    public void ForgetBefore(double timeSeconds) => entries.RemoveRange(0, Math.Max(0, CountUpTo(timeSeconds) - 1));

    public void CopyFrom(StepFunction<T> other)
    {
        entries.Clear();
        entries.AddRange(other.entries);
    }

    private int CountUpTo(double timeSeconds) =>
        Stamps.CountUpTo<Entry>(CollectionsMarshal.AsSpan(entries), timeSeconds);

    private readonly record struct Entry(double TimeSeconds, T Value) : IStamped;
}
