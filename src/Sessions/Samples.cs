using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>One reading of an IMU.</summary>
/// <param name="TimeSeconds">When it was measured, on the session's clock.</param>
/// <param name="ZUpFromSensor">Turns the sensor's axes into its own right-handed, Z-up world.</param>
/// <param name="SpecificForce">Acceleration in m/s² in the sensor's axes, gravity included. Null if the source has none.</param>
internal readonly record struct ImuSample(double TimeSeconds, Rotation ZUpFromSensor, Vector3D? SpecificForce) : IStamped
{
    public const double GravityMetersPerSecondSquared = 9.81;

    /// <summary>Null if the sensor worked out its own orientation. Otherwise, what ours is worked out from.</summary>
    public RawMotion? Raw { get; init; }

    /// <summary>Whether its numbers are finite, and its rotation near enough to one.</summary>
    public bool IsSound => Math.Abs(ZUpFromSensor.Norm - 1) < 0.1 && SpecificForce?.IsFinite != false
        && double.IsFinite(TimeSeconds) && (Raw is null || (Raw.IsSound && SpecificForce is not null));

    /// <summary>A sample whose orientation is yet to be filled in by the <see cref="OrientationFilter"/>.</summary>
    public static ImuSample FromRaw(
        double timeSeconds, Vector3D specificForce, Vector3D angularVelocity, Vector3D? magneticField = null) =>
        new(timeSeconds, Rotation.Identity, specificForce) { Raw = new(angularVelocity, magneticField) };
}

/// <summary>What a sensor without an orientation measures besides acceleration, in the same axes.</summary>
/// <param name="AngularVelocity">In rad/s.</param>
/// <param name="MagneticField">In µT, though any unit serves. Null if there is no reading in this sample.</param>
internal sealed record RawMotion(Vector3D AngularVelocity, Vector3D? MagneticField)
{
    // Far beyond any gyroscope, yet high enough to let degrees a second through to the check that names them.
    private const double FastestRadiansPerSecond = 1e5;

    /// <summary>Devices write zeros or NaN where they have no reading.</summary>
    public Vector3D? MagneticField { get; } = MagneticField is { LengthSquared: > 0 and < 1e30 } ? MagneticField : null;

    public bool IsSound => AngularVelocity.Length < FastestRadiansPerSecond;
}

/// <summary>A point in pixels, y down. Confidence runs from 0, unseen, to 1.</summary>
internal readonly record struct Keypoint(float X, float Y, float Confidence);

/// <summary>One person in one picture, in the order of the camera's <see cref="KeypointLayout"/>.</summary>
internal sealed record Detection(Keypoint[] Keypoints);

/// <summary>The people in one picture, in no particular order.</summary>
/// <param name="Index">The picture's number from 0: its line in a keypoint file.</param>
/// <param name="TimeSeconds">Its stamp on the session's clock, which may lag the motion by the camera's delay.</param>
internal sealed record KeypointFrame(long Index, double TimeSeconds, IReadOnlyList<Detection> People) : IStamped
{
    public KeypointFrame Earlier(double seconds) => this with { TimeSeconds = TimeSeconds - seconds };

    public KeypointFrame Moved(Func<Keypoint, Keypoint> move) =>
        this with { People = [.. People.Select(person => new Detection([.. person.Keypoints.Select(move)]))] };
}

/// <summary>A session with all its data, each list in order of time and indexed as the session's IMUs and cameras are.</summary>
internal sealed record Take(Session Session, IReadOnlyList<ImuSample[]> ImuSamples, IReadOnlyList<KeypointFrame[]> KeypointFrames)
{
    /// <summary>Indexed as the session's trackers are.</summary>
    public IReadOnlyList<TrackerSample[]> TrackerSamples { get; init; } = [];

    /// <summary>One entry for each file that had unusable rows.</summary>
    public IReadOnlyList<SkippedRows> Skipped { get; init; } = [];

    /// <summary>What had to be assumed to read its files, as warnings.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>By subject, for a recording: when live tracking calibrated them, or took up their saved calibration.</summary>
    public IReadOnlyDictionary<int, TimeRange>? Holds { get; init; }

    /// <summary>For a part of a recording: those not calibrated by its end, while others were. They have no samples.</summary>
    public IReadOnlyCollection<int> AbsentSubjects { get; init; } = [];

    /// <summary>Who is there when. In a take of files, everybody always is.</summary>
    public Presence Presence { get; init; } = Presence.Always;

    /// <summary>One sensor's measurements, in order of time, made as they are read.</summary>
    public IEnumerable<Measurement> MeasurementsOf(SensorKey sensor) => sensor.Kind switch
    {
        SensorKind.Imu => Measurement.Of(sensor, ImuSamples[sensor.Index]),
        SensorKind.Camera => Measurement.Of(sensor, KeypointFrames[sensor.Index]),
        SensorKind.Tracker => Measurement.Of(sensor, TrackerSamples[sensor.Index]),
        _ => throw new ArgumentOutOfRangeException(nameof(sensor)),
    };

    /// <summary>Whether it lasts any time: some sensor of the leading kind has two measurements.</summary>
    public bool HasData() =>
        Session.Sensors().Any(sensor => sensor.Kind == Session.LeadingKind && MeasurementsOf(sensor).Skip(1).Any());

    /// <summary>From the first IMU sample to the last; with no IMU, from the first picture to the last; with neither, time 0.</summary>
    public TimeRange Span()
    {
        var ranges = ImuSamples.Where(rows => rows.Length > 0).Select(rows => (rows[0].TimeSeconds, rows[^1].TimeSeconds)).ToList();
        if (ranges.Count == 0)
            ranges = [.. KeypointFrames.Where(rows => rows.Length > 0).Select(rows => (rows[0].TimeSeconds, rows[^1].TimeSeconds))];
        return ranges.Count == 0 ? default : new(ranges.Min(range => range.Item1), ranges.Max(range => range.Item2));
    }
}

/// <summary>The rows of one file that were left out.</summary>
/// <param name="FirstCause">What was wrong with the first of them, as a phrase.</param>
internal sealed record SkippedRows(SourceLocation First, string FirstCause, int Count)
{
    public string Message => Count == 1
        ? $"{First}: Skipped 1 row: {FirstCause}."
        : FormattableString.Invariant($"{First}: Skipped {Count} rows. In this one, the first, {FirstCause}.");
}
