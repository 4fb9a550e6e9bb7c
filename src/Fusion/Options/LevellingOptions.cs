namespace VipLive.Fusion.Options;

/// <summary>
/// How the world of a calibration file is held against the people in it. Deviations are standard deviations.
/// </summary>
internal sealed record LevellingOptions
{
    private const double Degree = Math.PI / 180;

    /// <summary>If not, the cameras stay where the file puts them.</summary>
    public bool IsUsed { get; init; } = true;

    /// <summary>How far from plumb the line from a standing person's ankles to their shoulders is on average.</summary>
    public double LeanRadians { get; init; } = 2.5 * Degree;

    /// <summary>How far from level the rows of a camera's pictures are.</summary>
    public double RollRadians { get; init; } = 2.5 * Degree;

    /// <summary>How much the lower ankle's height varies.</summary>
    public double AnkleMeters { get; init; } = 0.025;

    /// <summary>Its errors are slow, so a take counts as at most this many measurements of it.</summary>
    public double AnkleMeasurements { get; init; } = 8;

    /// <summary>The file's up is kept unless it is this many deviations from the one that is found.</summary>
    public double TiltDeviations { get; init; } = 3.5;

    /// <summary>Boards hang plumb more often than not, so another axis of the file is up if it is this near.</summary>
    public double AxisDeviations { get; init; } = 2;

    /// <summary>The file's floor is kept if the soles are this near to it.</summary>
    public double FloorMeters { get; init; } = 0.12;

    /// <summary>The same for a lone camera, which has the distance only from the person's size.</summary>
    public double LoneFloorMeters { get; init; } = 0.35;

    /// <summary>How far a lone camera's rays may miss someone who stands plumb.</summary>
    public double LoneMissMeters { get; init; } = 0.12;

    /// <summary>The unit is the metre while people are within this factor of the subjects' size.</summary>
    public double SizeFactor { get; init; } = 1.3;

    /// <summary>Otherwise it is a usual unit that gives their size within this factor, if there is one.</summary>
    public double UnitFactor { get; init; } = 1.15;

    /// <summary>How far the knees and hips of someone who stands are from the line from ankle to shoulders.</summary>
    public double StraightMeters { get; init; } = 0.12;

    /// <summary>How many instants of a take are looked at.</summary>
    public int TakeInstants { get; init; } = 40;

    /// <summary>Live, the time from one instant to the next.</summary>
    public double IntervalSeconds { get; init; } = 0.1;

    /// <summary>Live, how many instants of someone standing settle it.</summary>
    public int StandingInstants { get; init; } = 10;

    /// <summary>Live, how many instants settle it though nobody stands.</summary>
    public int MostInstants { get; init; } = 100;
}
