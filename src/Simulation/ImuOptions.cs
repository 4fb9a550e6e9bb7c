using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation;

/// <summary>How a simulated IMU behaves.</summary>
internal sealed record ImuOptions
{
    public double RateHz { get; init; } = 60;

    /// <summary>0 is a perfect sensor, strapped on squarely with any side out. 1 errs as real ones do.</summary>
    public double ErrorScale { get; init; } = 1;

    /// <summary>Each error on its own, on top of <see cref="ErrorScale"/>.</summary>
    public ImuErrorScales Errors { get; init; } = new();

    public HeadingKind Heading { get; init; }

    /// <summary>The fastest drift. Each sensor drifts at between a third of this and all of it, either way.</summary>
    public double DriftDegreesPerMinute { get; init; }

    public bool HasAcceleration { get; init; } = true;

    /// <summary>Whether the session says which axis faces forward.</summary>
    public bool GivesForward { get; init; } = true;

    /// <summary>The share of samples that never arrive.</summary>
    public double LossFraction { get; init; }

    /// <summary>When it is silent.</summary>
    public IReadOnlyList<TimeRange> Dropouts { get; init; } = [];

    /// <summary>How late a stamp may be. It never passes the next sample's.</summary>
    public double StampJitterSeconds { get; init; }

    /// <summary>Whether the quaternion's sign changes now and then.</summary>
    public bool FlipsSign { get; init; }

    /// <summary>The sensor turning on its strap.</summary>
    public Knock? Slip { get; init; }
}

/// <summary>A sudden, lasting turn and shift of a device, in its own axes.</summary>
internal sealed record Knock(double TimeSeconds, Rotation Turn, Vector3D ShiftMeters = default);
