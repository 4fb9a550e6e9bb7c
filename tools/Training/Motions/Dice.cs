using VipLive.Body;
using VipLive.Simulation;

namespace VipLive.Training.Motions;

/// <summary>Seeded draws, fast enough for the hundreds that each training case needs.</summary>
internal sealed class Dice(ulong seed)
{
    private static readonly float[] Gaussians =
        [.. Enumerable.Range(0, 4096).Select(index => (float)new Noise(0)[index / 2].Gaussian() * (index % 2 * 2 - 1))];

    private ulong state = seed;

    public ulong Bits()
    {
        // Knuth's MMIX generator, with the strong high bits folded into the weak low ones.
        state = state * 6364136223846793005 + 1442695040888963407;
        return state ^ (state >> 32);
    }

    public int Below(int count) => (int)((Bits() >> 32) * (ulong)count >> 32);

    public double Uniform(double low = 0, double high = 1) => low + (high - low) * (long)(Bits() >> 11) / (1L << 53);

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    public bool Chance(double probability) => Uniform() < probability;

    public double Gaussian() => Gaussians[Bits() >> 52];

    public Vector3D GaussianVector()
    {
        var bits = Bits();
        return new(Gaussians[bits >> 52], Gaussians[(bits >> 40) & 4095], Gaussians[(bits >> 28) & 4095]);
    }
}
