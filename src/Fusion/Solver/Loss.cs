namespace VipLive.Fusion.Solver;

/// <summary>
/// How a residual's squared length s, in standard deviations, becomes a cost ρ(s). Each is s near zero; the robust ones
/// grow more slowly beyond their scale. The solver weighs a residual by the slope ρ'(s). The default is ρ(s) = s.
/// </summary>
internal readonly struct Loss
{
    private readonly double inverseScaleSquared;
    private readonly bool redescends;

    private Loss(double scale, bool redescends)
    {
        inverseScaleSquared = 1 / (scale * scale);
        this.redescends = redescends;
    }

    /// <summary>Convex: a far residual keeps pulling, with bounded force.</summary>
    public static Loss SoftAbsolute(double scale) => new(scale, redescends: false);

    /// <summary>A far residual lets go.</summary>
    public static Loss Cauchy(double scale) => new(scale, redescends: true);

    public double Cost(double squared) =>
        inverseScaleSquared == 0 ? squared
        : redescends ? Math.Log(1 + squared * inverseScaleSquared) / inverseScaleSquared
        : 2 * (Math.Sqrt(1 + squared * inverseScaleSquared) - 1) / inverseScaleSquared;

    public double Slope(double squared) =>
        redescends ? 1 / (1 + squared * inverseScaleSquared) : 1 / Math.Sqrt(1 + squared * inverseScaleSquared);
}
