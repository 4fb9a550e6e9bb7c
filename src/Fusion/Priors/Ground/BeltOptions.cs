namespace VipLive.Fusion.Priors.Ground;

/// <summary>How a treadmill is told from the floor. See <see cref="BeltFinder"/>.</summary>
internal sealed record BeltOptions
{
    /// <summary>If not, the ground never moves.</summary>
    public bool IsSought { get; init; } = true;

    /// <summary>The legs must walk at least this fast for a belt to be found.</summary>
    public double SlowestMetersPerSecond { get; init; } = 0.4;

    /// <summary>Legs that walk slower than this have stopped.</summary>
    public double StoppedMetersPerSecond { get; init; } = 0.15;

    /// <summary>The time over which the belt's velocity is averaged, and a camera must see the body stay.</summary>
    public double MeanSeconds { get; init; } = 2;

    /// <summary>The soles' points must, between them, have been surely planted for this share of that time.</summary>
    public double PlantedShare { get; init; } = 0.1;

    /// <summary>And they must have moved under the body at the predicted pace, to within this share of it.</summary>
    public double MismatchShare { get; init; } = 0.5;

    /// <summary>With hindsight, a belt that ran for less than this was none.</summary>
    public double ShortestRunSeconds { get; init; } = 5;

    /// <summary>On a belt, the body makes less than this share of the way that the legs walk.</summary>
    public double StayingShare { get; init; } = 0.35;

    /// <summary>A body that a camera sees making more than this share is on the floor.</summary>
    public double TravellingShare { get; init; } = 0.6;

    /// <summary>How long someone must have stood for an accelerometer's bias to be known.</summary>
    public double StandingSeconds { get; init; } = 0.7;

    /// <summary>For how long after that its integral is good. It drifts by about 0.1 m/s each second.</summary>
    public double IntegratedSeconds { get; init; } = 4;

    /// <summary>How far the legs must have walked in that time, without a camera.</summary>
    public double OnsetMeters { get; init; } = 1.5;

    /// <summary>A belt that is found this soon after standing has run since then.</summary>
    public double BackdatedSeconds { get; init; } = 8;

    /// <summary>A belt runs one way. Someone whose way turns by this much is not on it.</summary>
    public double TurnRadians { get; init; } = 0.5;

    /// <summary>That way follows the walk over this time, since headings drift.</summary>
    public double HeadingSeconds { get; init; } = 10;
}
