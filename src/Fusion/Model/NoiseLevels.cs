namespace VipLive.Fusion.Model;

/// <summary>
/// How noisy each group of residuals has turned out to be, as a multiple of its usual deviation. It never changes.
/// </summary>
internal sealed class NoiseLevels(double[] scales)
{
    /// <summary>Everything as noisy as usual.</summary>
    public NoiseLevels(ConstantLayout layout)
        : this([.. layout.NoiseIsRepeating.Select(_ => 1.0)])
    {
    }

    public int GroupCount => scales.Length;

    /// <param name="group">From <see cref="ConstantLayout.AddNoiseGroup"/>.</param>
    public double this[int group] => scales[group];
}
