namespace VipLive.Fusion.Factors;

/// <summary>Weights for an error that wanders instead of being new in every frame.</summary>
/// <remarks>
/// Let an error e have deviation σ, and correlation ρ = exp(-Δt / τ) from one frame to the next. Its energy is
/// Σ (e' - ρ e)² / (σ² (1 - ρ²)), which but for the two ends equals
/// Σ e² (1 - ρ) / (σ² (1 + ρ)) + Σ (e' - e)² ρ / (σ² (1 - ρ²)).
/// So the level of a residual counts as a small fraction of a measurement, and its change from frame to frame counts
/// strongly. That is exact without any extra state, fits the band of the normal equations, holds at any frame rate, and
/// keeps the solver from growing too sure of its constants.
/// </remarks>
internal readonly struct SlowError
{
    public SlowError(double correlationSeconds, double stepSeconds)
    {
        var correlation = Math.Exp(-stepSeconds / correlationSeconds);
        LevelWeight = (1 - correlation) / (1 + correlation);
        ChangeRatio = Math.Sqrt((1 - correlation * correlation) / correlation);
    }

    /// <summary>The share of an independent measurement that each frame's error amounts to.</summary>
    public double LevelWeight { get; }

    /// <summary>The deviation of the change between two frames, over σ.</summary>
    public double ChangeRatio { get; }
}
