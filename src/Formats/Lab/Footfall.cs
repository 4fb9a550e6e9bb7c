using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>A foot's swing and what follows it. A figure is null where it would span a pause.</summary>
/// <param name="Swing">From toe-off to landing.</param>
/// <param name="From">With <paramref name="To"/>, the heel's place in the footprints before and after.</param>
internal sealed record Footfall(bool IsLeft, TimeRange Swing, Vector3D From, Vector3D To)
{
    public double StrideMeters => (To - From).Length;

    /// <summary>The line of progression, as a unit vector.</summary>
    public Vector3D Way => (To - From) / Math.Max(StrideMeters, 1e-9);

    /// <summary>The pelvis's forward direction in the middle of the swing.</summary>
    public Vector3D Facing { get; init; }

    /// <summary>When a striding heel would come to rest, at the rate at which it was slowing.</summary>
    public double? RestSeconds { get; init; }

    public StepKind Kind { get; init; }

    /// <summary>Whether it is a stride of a walk or run, and not a shuffle, a turn or a step on the spot.</summary>
    public bool Travels => StrideMeters >= 0.5;

    /// <summary>Since the other foot landed.</summary>
    public double? StepSeconds { get; init; }

    /// <summary>How far ahead of the other foot it landed, along its own way.</summary>
    public double? StepMeters { get; init; }

    /// <summary>How far it landed to its own side of the other foot. Negative if the feet cross.</summary>
    public double? WidthMeters { get; init; }

    /// <summary>How far the path turns in a stride, to either side.</summary>
    public double? TurnDegrees { get; init; }

    /// <summary>The stride that ends with this landing.</summary>
    public GaitCycle? Cycle { get; init; }

    /// <summary>From this landing to the same foot's next toe-off.</summary>
    public double? ContactSeconds { get; init; }

    /// <summary>From this landing to the same foot's next.</summary>
    public double? StrideSeconds { get; init; }

    /// <summary>How long neither foot was down before this landing. Null in walking.</summary>
    public double? FlightSeconds { get; init; }

    public bool IsRunning => FlightSeconds is not null;
}

/// <summary>From a foot's landing to its next, with the other foot's swing and its own.</summary>
internal sealed record GaitCycle(double StartSeconds, TimeRange OtherSwing, TimeRange Swing)
{
    public TimeRange Times => new(StartSeconds, Swing.EndSeconds);

    public double StanceSeconds => Swing.StartSeconds - StartSeconds;

    public double StancePercent => 100 * StanceSeconds / Times.DurationSeconds;

    /// <summary>Both periods with both feet down. Null if either is a flight.</summary>
    public double? DoubleSupportPercent =>
        OtherSwing.StartSeconds >= StartSeconds && OtherSwing.EndSeconds <= Swing.StartSeconds
            ? 100 * (StanceSeconds - OtherSwing.DurationSeconds) / Times.DurationSeconds
            : null;
}
