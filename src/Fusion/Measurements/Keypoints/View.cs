using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>One person's keypoints in one camera, resampled to a frame's time.</summary>
internal sealed class View
{
    public bool IsPresent { get; set; }

    /// <summary>Whether no later picture can change it.</summary>
    public bool IsComplete { get; set; }

    /// <summary>The camera's delay that the resampling assumed.</summary>
    public double DelaySeconds { get; set; }

    /// <summary>From the camera to the person. It turns angles into metres, and is not a variable.</summary>
    public double DistanceMeters { get; set; }

    /// <summary>By landmark.</summary>
    public ViewPoint[] Points { get; } = new ViewPoint[Landmarks.Count];

    /// <summary>These two are prepared by <see cref="ReprojectionFactor"/>.</summary>
    public CameraPose Camera { get; set; }

    public double FocalScale { get; set; }
}

internal struct ViewPoint
{
    /// <summary>0 if unseen.</summary>
    public double Confidence;

    /// <summary>In the image plane at depth 1; Z is 0.</summary>
    public Vector3D Seen;
    public Vector3D SeenPerSecond;

    /// <summary>These four are prepared by <see cref="ReprojectionFactor"/>.</summary>
    public bool IsUsable;
    public Vector3D ErrorMeters;
    public Vector3D InCamera;
    public Vector3D FromJoint;
}
