namespace VipLive.Fusion.Factors;

/// <summary>
/// Weights for an error that wanders smoothly, as flesh under a sensor does. Compare <see cref="SlowError"/>.
/// </summary>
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

    /// <summary>The variance of an error e whose energy is Σ level · e² + first · (Δe)² + second · (Δ²e)².</summary>
    /// <remarks>
    /// That is the energy of an autoregression c₀ e + c₁ e' + c₂ e'' of white noise. Matching the two at
    /// frequency zero and at half the frame rate gives p = c₀ + c₁ + c₂ and m = c₀ - c₁ + c₂, and c₀ c₂ = second.
    /// Its variance is (c₀ + c₂) / ((c₀ - c₂) p m).
    /// </remarks>
    public static double Variance(double level, double first, double second)
    {
        var slowest = Math.Sqrt(level);
        var fastest = Math.Sqrt(level + 4 * first + 16 * second);
        var outer = (slowest + fastest) / 2;
        return outer / (Math.Sqrt(outer * outer - 4 * second) * slowest * fastest);
    }

    /// <summary>The scale of a difference of this order, over σ.</summary>
    public double Ratio(int order) =>
        order switch { 0 => 1, 1 => rateTimesStep * Math.Sqrt(0.5), _ => rateTimesStep * rateTimesStep };
}
