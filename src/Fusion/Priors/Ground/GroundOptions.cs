using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>How bodies meet the floor. Deviations are standard deviations.</summary>
internal sealed record GroundOptions
{
    /// <summary>How far from the floor a planted sole is. One that is not planted may sink twice as far.</summary>
    public double PlantedMeters { get; init; } = 0.02;

    /// <summary>Beyond this the floor lets go of a sole, as on a step.</summary>
    public double PlantedOutlierDeviations { get; init; } = 1.5;

    /// <summary>How far from the floor the body's lowest point is.</summary>
    public double LowestMeters { get; init; } = 0.15;

    /// <summary>
    /// How far a knee, a hand, the seat or the back may sink. Loose, since the skeleton's joints are not the skin, and
    /// a firm floor under both knees and toes would bend the knees to fit.
    /// </summary>
    public double SinkingMeters { get; init; } = 0.2;

    /// <summary>How far from the floor one of those is when it rests there.</summary>
    public double RestingMeters { get; init; } = 0.06;

    /// <summary>Where the robust loss on the lowest point and on sinking sets in.</summary>
    public double HeightOutlierDeviations { get; init; } = 2;

    public double HeightCorrelationSeconds { get; init; } = 0.5;

    public bool HoldsPlantedFeet { get; init; } = true;

    /// <summary>How fast a planted sole slips under someone at rest.</summary>
    public double SlipMetersPerSecond { get; init; } = 0.045;

    /// <summary>In the CMU clips it slips more the faster the body goes.</summary>
    [MayBeZero]
    public double SlipShareOfSpeed { get; init; } = 0.06;

    /// <summary>The speed up to which it does so.</summary>
    public double BriskMetersPerSecond { get; init; } = 1.5;

    /// <summary>It also rolls forwards a little.</summary>
    [MayBeZero]
    public double CreepShareOfVelocity { get; init; } = 0.015;

    /// <summary>
    /// A sole counts as this power of the probability that it is planted in both of two frames. One that is only
    /// probably planted is landing or lifting, and holding it would shorten the stride.
    /// </summary>
    public double SolePower { get; init; } = 2;

    /// <summary>The same for any other point. The predictor has seen few of those rest, and is seldom sure.</summary>
    public double OtherPower { get; init; } = 1.2;

    public double SlipCorrelationSeconds { get; init; } = 0.08;

    /// <summary>Beyond this, a sole is let go.</summary>
    public double SlipOutlierDeviations { get; init; } = 1.5;

    /// <summary>
    /// Where the predictor does not run, a sole counts as planted below this height, if it is also slow.
    /// </summary>
    public double LowSoleMeters { get; init; } = 0.06;

    /// <summary>What counts as slow for that.</summary>
    public double SlowSoleMetersPerSecond { get; init; } = 0.4;

    public FootLockOptions Lock { get; init; } = new();

    public BeltOptions Belt { get; init; } = new();

    public StairOptions Stairs { get; init; } = new();
}
