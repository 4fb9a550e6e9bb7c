using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>A validated session file: who wears what, which cameras watch, and where the data comes from.</summary>
internal sealed record Session
{
    public SourceLocation Location { get; init; }
    public double RateHz { get; init; } = 60;
    public CalibrationSettings Calibration { get; init; } = new();
    public required IReadOnlyList<SubjectSettings> Subjects { get; init; }

    /// <summary>Stages refer to an IMU, a camera or a subject by its place in these lists.</summary>
    public IReadOnlyList<ImuSettings> Imus { get; init; } = [];

    public IReadOnlyList<CameraSettings> Cameras { get; init; } = [];
}

internal sealed record CalibrationSettings
{
    public SourceLocation Location { get; init; }
    public CalibrationPose Pose { get; init; }

    /// <summary>When the pose is held, counted from the first IMU sample. Null: whenever the subject first holds still.</summary>
    public TimeRange? Held { get; init; }
}

internal sealed record SubjectSettings
{
    public SourceLocation Location { get; init; }
    public required string Id { get; init; }
    public required double HeightMeters { get; init; }
    public MeasuredLengths Lengths { get; init; } = new();

    /// <summary>The skeleton before tracking refines it.</summary>
    public Proportions InitialProportions() => Proportions.FromHeight(HeightMeters, Lengths);
}

internal readonly record struct TimeRange(double StartSeconds, double EndSeconds)
{
    public double DurationSeconds => EndSeconds - StartSeconds;

    public bool Contains(double timeSeconds) => timeSeconds >= StartSeconds && timeSeconds <= EndSeconds;

    public TimeRange Shifted(double seconds) => new(StartSeconds + seconds, EndSeconds + seconds);
}
