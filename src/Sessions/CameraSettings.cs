using VipLive.Body;

namespace VipLive.Sessions;

internal sealed record CameraSettings
{
    public SourceLocation Location { get; init; }
    public required string Id { get; init; }
    public CameraMotion Motion { get; init; }

    /// <summary>The picture's size in pixels. Null only until the video has been opened.</summary>
    public PictureSize? Size { get; init; }

    /// <summary>Null: tracking starts from a usual field of view and estimates the focal length.</summary>
    public Lens? Lens { get; init; }

    /// <summary>Where a calibration file puts it, already turned into the Y-up world. Null: found from the subject.</summary>
    public CameraPose? Pose { get; init; }

    public KeypointLayout Layout { get; init; } = KeypointLayout.Coco17;

    /// <summary>The full path of its keypoints, if they are played from a file.</summary>
    public string? KeypointsFile { get; init; }

    /// <summary>How much later than the IMUs' that file's stamps are said to be. It is taken off them as they are read.</summary>
    public double DelaySeconds { get; init; }

    /// <summary>If not, the layout of numbered pictures is told by their points.</summary>
    public bool IsLayoutGiven { get; init; }

    /// <summary>The frame rate of keypoints whose pictures are only numbered, as in an OpenPose folder.</summary>
    public double? KeypointRateHz { get; init; }

    /// <summary>Whether a gRPC client pushes its keypoints.</summary>
    public bool IsPushed { get; init; }

    /// <summary>The full path of a video to detect keypoints in.</summary>
    public string? VideoFile { get; init; }

    /// <summary>
    /// When the first picture of its video or numbered keypoints was taken, counted from the first IMU sample.
    /// </summary>
    public double VideoStartSeconds { get; init; }

    /// <summary>A camera on this computer: its number, or its full path on Linux and its name elsewhere.</summary>
    public string? Device { get; init; }

    /// <summary>Where an MJPEG stream is served.</summary>
    public Uri? Url { get; init; }

    /// <summary>Whether a browser pushes its pictures.</summary>
    public bool IsBrowser { get; init; }

    /// <summary>How far clockwise its pictures must be turned. The size, lens and pose here are those of the turned pictures.</summary>
    public int QuarterTurns { get; init; }

    /// <summary>How far the lens and pose have been turned from those given, by that or by a video's own flag.</summary>
    public int QuarterTurnsApplied { get; init; }

    public bool IsLive => Device is not null || Url is not null || IsBrowser;

    /// <summary>Whether its keypoints have to be detected, as against read from a file or pushed by a client.</summary>
    public bool HasPictures => IsLive || VideoFile is not null;
}

internal enum CameraMotion
{
    Static,
    Handheld,
}

internal readonly record struct PictureSize(int Width, int Height)
{
    /// <summary>What a camera is asked for when the session gives no size.</summary>
    public static PictureSize Usual => new(1280, 720);

    public PictureSize Turned => new(Height, Width);

    public override string ToString() => FormattableString.Invariant($"{Width} x {Height}");
}

/// <summary>A camera's place in the Y-up world. Its own axes are x right, y down and z along the view.</summary>
internal readonly record struct CameraPose(Rotation WorldFromCamera, Vector3D Position)
{
    public Vector3D ToCamera(Vector3D worldPoint) => WorldFromCamera.Inverse() * (worldPoint - Position);
}
