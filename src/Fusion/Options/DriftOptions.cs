using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>When and how a body is moved to where a camera sees it, before the solver takes over.</summary>
internal sealed record DriftOptions
{
    /// <summary>With hindsight, a stretch that is nearer than this on average is left to the solver.</summary>
    public double TolerableMeters { get; init; } = 0.2;

    /// <summary>The same for the rotation of a camera without an IMU.</summary>
    public double TolerableRadians { get; init; } = 10 * Degree;

    /// <summary>How far around it a picture says where a person is.</summary>
    public double SmoothingSeconds { get; init; } = 0.7;

    /// <summary>The same for a hand-held camera.</summary>
    public double HandheldSmoothingSeconds { get; init; } = 0.2;

    /// <summary>
    /// Live, someone who comes into view is moved if they are further off than this. One picture gives the distance
    /// only roughly.
    /// </summary>
    public double ReturningMeters { get; init; } = 0.3;

    /// <summary>Live, someone in view is moved if they stay further off than this.</summary>
    public double LostMeters { get; init; } = 0.8;

    /// <summary>For how many pictures they must.</summary>
    public int LostPictures { get; init; } = 10;

    /// <summary>Live, a camera without an IMU that has seen nobody for this long may have turned anywhere.</summary>
    public double RotationKeptSeconds { get; init; } = 0.4;

    /// <summary>Live, a subject counts as in view for this long after a sighting.</summary>
    public double InViewSeconds { get; init; } = 0.5;
}
