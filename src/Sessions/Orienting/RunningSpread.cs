using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>The mean of a vector and its variance summed over the axes, with a memory that fades.</summary>
internal record struct RunningSpread(double MemorySeconds)
{
    private double weight;

    public Vector3D Mean { get; private set; }
    public double Variance { get; private set; }

    public void Add(Vector3D value, double seconds)
    {
        weight = Math.Min(weight + seconds, Math.Max(seconds, MemorySeconds));
        var share = seconds / weight;
        var away = value - Mean;
        Mean += away * share;
        Variance = (1 - share) * (Variance + share * away.LengthSquared);
    }
}
