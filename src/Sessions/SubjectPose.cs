using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What tracking says about one subject at one instant.</summary>
/// <param name="TimeSeconds">The instant that the pose shows, on the session's clock.</param>
/// <param name="IsInView">Whether a camera has seen the subject lately.</param>
internal sealed record SubjectPose(
    int SubjectIndex, double TimeSeconds, Pose Pose, FootContacts Contacts, TrackingState State, bool IsInView)
{
    /// <summary>In m/s. Trackers leave it at zero, and the feed that publishes the pose fills it in.</summary>
    public Vector3D PelvisVelocity { get; init; }

    /// <summary>In m/s: that of the treadmill's belt under the subject, or zero. Only refinement fills it in.</summary>
    public Vector3D GroundVelocity { get; init; }

    /// <summary>Live: whether a sensor on the head gave its rotation.</summary>
    public bool IsHeadMeasured { get; init; }

    /// <summary>Live: the height of the floor in the headset's space. Poses have it at 0.</summary>
    public double SpaceFloorMeters { get; init; }

    /// <summary>Live: changes whenever the pose has jumped, as at a recentring, so that no speed is taken across.</summary>
    public int JumpCount { get; init; }

    /// <summary>Live: how many of the subject's calibrations have finished.</summary>
    public int CalibrationCount { get; init; }
}

internal readonly record struct FootContacts(bool LeftHeel, bool LeftBall, bool RightHeel, bool RightBall)
{
    public bool Left => LeftHeel || LeftBall;
    public bool Right => RightHeel || RightBall;
}

internal enum TrackingState
{
    /// <summary>Waiting for the calibration pose, or measuring it.</summary>
    Calibrating,

    Tracking,

    /// <summary>Some of the subject's sensors are silent, and their bones are inferred.</summary>
    Degraded,

    /// <summary>Nothing measures the subject. The pose is held.</summary>
    Lost,
}

/// <summary>Says that a detection shows a subject. Frame and detection count from 0.</summary>
internal readonly record struct Assignment(int CameraIndex, long FrameIndex, int DetectionIndex, int SubjectIndex);
