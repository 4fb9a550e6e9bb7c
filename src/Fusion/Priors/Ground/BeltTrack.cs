using System.Runtime.InteropServices;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>The velocity of the ground under one subject, against time. Each value holds until the next.</summary>
internal sealed class BeltTrack
{
    private readonly List<Entry> entries = [];

    public bool IsEmpty => entries.Count == 0;

    /// <summary>Zero on the floor.</summary>
    public Vector3D VelocityAt(double timeSeconds) =>
        CountUpTo(timeSeconds) is > 0 and var count ? entries[count - 1].Velocity : default;

    /// <summary>Replaces everything from this time on.</summary>
    public void Set(double timeSeconds, Vector3D velocity)
    {
        while (entries.Count > 0 && entries[^1].TimeSeconds >= timeSeconds)
            entries.RemoveAt(entries.Count - 1);
        if (velocity != VelocityAt(timeSeconds))
            entries.Add(new(timeSeconds, velocity));
    }

    public void ForgetBefore(double timeSeconds) => entries.RemoveRange(0, Math.Max(0, CountUpTo(timeSeconds) - 1));

    public void CopyFrom(BeltTrack other)
    {
        entries.Clear();
        entries.AddRange(other.entries);
    }

    private int CountUpTo(double timeSeconds) =>
        Stamps.CountUpTo<Entry>(CollectionsMarshal.AsSpan(entries), timeSeconds);

    private readonly record struct Entry(double TimeSeconds, Vector3D Velocity) : IStamped;
}
