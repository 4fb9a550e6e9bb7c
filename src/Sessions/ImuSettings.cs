using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>One IMU: worn by a subject, or fixed to a camera.</summary>
internal sealed record ImuSettings
{
    public SourceLocation Location { get; init; }
    public required string Id { get; init; }

    /// <summary>Who wears it, as an index into the session's subjects. Null for a camera's IMU.</summary>
    public int? SubjectIndex { get; init; }

    public Segment Segment { get; init; }

    /// <summary>The camera it is fixed to. Null for a worn IMU.</summary>
    public int? CameraIndex { get; init; }

    /// <summary>
    /// The sensor axis nearest to where the subject faces in the calibration pose, or to the camera's optical axis.
    /// </summary>
    public Vector3D? Forward { get; init; }

    /// <summary>On a camera, the sensor axis nearest to the picture's up.</summary>
    public Vector3D? Up { get; init; }

    public HeadingKind Heading { get; init; }

    /// <summary>Whether its heading is integrated from raw rates, whose bias no firmware has taken off.</summary>
    public bool HasRawGyroscope { get; init; }

    /// <summary>
    /// The quarter turns about Z that take its acceleration, less gravity, into the axes of its orientation. Null if
    /// they are yet to be found from the motion.
    /// </summary>
    public int? AccelerationQuarterTurns { get; init; } = 0;

    /// <summary>The full path of its samples, if it is played from a file.</summary>
    public string? File { get; init; }

    /// <summary>Which sensor of that file, if it holds several.</summary>
    public string? Sensor { get; init; }

    /// <summary>The rate of that file's rows, if it counts them and does not time them.</summary>
    public double? FileRateHz { get; init; }

    /// <summary>Where each quantity stands, for a table whose format is not known.</summary>
    public ColumnSettings? Columns { get; init; }

    /// <summary>Whether that file's world has Y up, not Z. Null: as its format or its data say.</summary>
    public bool? IsWorldYUp { get; init; }

    /// <summary>The device that it is read from, if it is live.</summary>
    public DeviceSettings? Device { get; init; }
}

internal enum HeadingKind
{
    /// <summary>Shares a north with the other magnetic sensors, roughly.</summary>
    Magnetic,

    /// <summary>Has its own zero, and drifts.</summary>
    Free,
}
