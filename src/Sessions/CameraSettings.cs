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

    /// <summary>Whether a gRPC client pushes its keypoints.</summary>
    public bool IsPushed { get; init; }

    /// <summary>The full path of a video to detect keypoints in.</summary>
    public string? VideoFile { get; init; }
}

internal enum CameraMotion
{
    Static,
    Handheld,
}

internal readonly record struct PictureSize(int Width, int Height);

/// <summary>A camera's place in the Y-up world. Its own axes are x right, y down and z along the view.</summary>
internal readonly record struct CameraPose(Rotation WorldFromCamera, Vector3D Position)
{
    public Vector3D ToCamera(Vector3D worldPoint) => WorldFromCamera.Inverse() * (worldPoint - Position);
}
