namespace VipLive.Fusion.Priors.Ground;

/// <summary>When the ground under someone is taken to have changed its height.</summary>
internal sealed record StairOptions
{
    public bool AreSought { get; init; } = true;

    /// <summary>
    /// The least riser. On a flat floor, errors of the legs' angles put two feet some centimetres apart.
    /// </summary>
    public double LeastStepMeters { get; init; } = 0.1;

    /// <summary>The share of that which is enough next to another riser.</summary>
    public double LowRiserShare { get; init; } = 0.45;

    public double LargestStepMeters { get; init; } = 0.6;

    /// <summary>How fast two standing feet may seem to move against each other.</summary>
    public double StandingMetersPerSecond { get; init; } = 0.4;

    /// <summary>If they never moved more slowly than this, they never both stood, as in a run.</summary>
    public double RunningMetersPerSecond { get; init; } = 0.9;

    /// <summary>How far back from a change of the bearing foot they are taken to have both stood.</summary>
    public double ExchangeSeconds { get; init; } = 0.2;

    /// <summary>A foot bears the body once it has been the planted one for this long.</summary>
    public double BearingSeconds { get; init; } = 0.07;

    /// <summary>A foot reaches down for a lower step this long before it stands there.</summary>
    public double ReachingSeconds { get; init; } = 0.35;

    /// <summary>How long after a step someone is still taken to be on the flight.</summary>
    public double FlightSeconds { get; init; } = 0.9;

    /// <summary>
    /// How much the ground counts meanwhile. The feet are on two levels, and it would flatten each riser.
    /// </summary>
    public double FlightShare { get; init; } = 0.03;

    /// <summary>The error of a level, as a share of all the steps up and down since the floor.</summary>
    public double ErrorShare { get; init; } = 0.1;

    /// <summary>Someone who goes this far on a level near the floor's, without another step, is on the floor.</summary>
    public double LandingMeters { get; init; } = 1.5;

    /// <summary>What counts as near for that, besides the level's error.</summary>
    public double NearFloorMeters { get; init; } = 0.25;
}
