using System.Runtime.InteropServices;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>Running sums of <see cref="Tread"/>s, so that a mean over any time is one difference.</summary>
internal sealed class TreadSums
{
    private readonly List<TreadSum> sums = [];

    public TreadSum Last => sums.Count > 0 ? sums[^1] : default;

    public ReadOnlySpan<TreadSum> All => CollectionsMarshal.AsSpan(sums);

    public void Add(in Tread tread)
    {
        var last = Last;
        sums.Add(new(
            tread.TimeSeconds,
            last.Seconds + tread.Seconds,
            last.Walked + tread.Walked,
            last.Travelled + tread.Travelled,
            last.Slid + tread.Slid,
            last.PlantedSeconds + tread.PlantedSeconds,
            last.Gained + (tread.Gained ?? default),
            last.FeltSeconds + (tread.Gained is null ? 0 : tread.Seconds),
            last.SeenSeconds + (tread.IsSeen ? tread.Seconds : 0)));
    }

    /// <summary>The sum of the treads that end between two times.</summary>
    public TreadSum Between(double fromSeconds, double toSeconds) => At(toSeconds) - At(fromSeconds);

    /// <summary>Does so in batches, so that most calls cost nothing.</summary>
    public void ForgetBefore(double timeSeconds)
    {
        if (sums.Count > 0 && sums[0].TimeSeconds < timeSeconds - 1)
            sums.RemoveRange(0, Math.Min(sums.Count - 1, Stamps.CountUpTo(All, timeSeconds)));
    }

    private TreadSum At(double timeSeconds) => sums[Math.Max(0, Stamps.CountUpTo(All, timeSeconds) - 1)];
}

/// <param name="FeltSeconds">For how much of the time the trunk's acceleration was known.</param>
internal readonly record struct TreadSum(
    double TimeSeconds,
    double Seconds,
    Vector3D Walked,
    Vector3D Travelled,
    Vector3D Slid,
    double PlantedSeconds,
    Vector3D Gained,
    double FeltSeconds,
    double SeenSeconds) : IStamped
{
    /// <summary>The mean velocity of the walk.</summary>
    public Vector3D Pace => Seconds > 0 ? Walked / Seconds : default;

    public static TreadSum operator -(in TreadSum later, in TreadSum earlier) => new(
        later.TimeSeconds,
        later.Seconds - earlier.Seconds,
        later.Walked - earlier.Walked,
        later.Travelled - earlier.Travelled,
        later.Slid - earlier.Slid,
        later.PlantedSeconds - earlier.PlantedSeconds,
        later.Gained - earlier.Gained,
        later.FeltSeconds - earlier.FeltSeconds,
        later.SeenSeconds - earlier.SeenSeconds);
}
