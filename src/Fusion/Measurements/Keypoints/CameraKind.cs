using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>What is known of how a camera moves.</summary>
internal enum CameraKind
{
    Static,

    /// <summary>Hand-held, with an IMU that gives its rotation.</summary>
    Inertial,

    /// <summary>Hand-held, and known only by what it sees.</summary>
    Free,
}

internal static class CameraKinds
{
    public static CameraKind KindOf(this Session session, int camera) =>
        session.Cameras[camera].Motion == CameraMotion.Static ? CameraKind.Static
        : session.Imus.Any(imu => imu.CameraIndex == camera) ? CameraKind.Inertial
        : CameraKind.Free;
}
