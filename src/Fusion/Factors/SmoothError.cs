namespace VipLive.Fusion.Factors;

/// <summary>Weights for an error that wanders smoothly, as flesh under a sensor does. Compare <see cref="SlowError"/>.</summary>
/// <remarks>
/// A twice-filtered noise of deviation σ has the spectrum 4 λ³ σ² / (λ² + ω²)², so its energy is
/// ∫ (λ⁴ e² + 2 λ² e'² + e''²) / (4 λ³ σ²) dt: one term each for the level and its first and second differences.
/// With λ = 2 / τ it has the same slow content as a <see cref="SlowError"/> of that correlation time, but none of its
/// roughness. That matters: a solver that may shake the bones does so to explain accelerometer noise, and moves the
/// sensors' lever arms and mountings to wherever shaking works best.
/// </remarks>
internal readonly struct SmoothError(double correlationSeconds, double stepSeconds)
{
    private readonly double rateTimesStep = 2 * stepSeconds / correlationSeconds;

    /// <summary>The share of an independent measurement that each of the three terms amounts to in a frame.</summary>
    public double Weight => rateTimesStep / 4;

    public static ReadOnlySpan<double> Stencil(int order) => order switch { 0 => [1], 1 => [-1, 1], _ => [1, -2, 1] };

    /// <summary>The scale of a difference of this order, over σ.</summary>
    public double Ratio(int order) => order switch { 0 => 1, 1 => rateTimesStep * Math.Sqrt(0.5), _ => rateTimesStep * rateTimesStep };
}
