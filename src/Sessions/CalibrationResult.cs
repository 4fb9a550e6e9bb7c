using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What self-calibration has found so far, indexed as the session is. An entry is null until it is known.</summary>
internal sealed record CalibrationResult(
    IReadOnlyList<Proportions> Subjects, IReadOnlyList<ImuCalibration?> Imus, IReadOnlyList<CameraCalibration?> Cameras)
{
    /// <summary>Empty until calibration has had a round.</summary>
    public IReadOnlyList<TrackerCalibration?> Trackers { get; init; } = [];

    /// <summary>The same in a world that has moved.</summary>
    public CalibrationResult Moved(FloorMove move) => move == default ? this : this with
    {
        Imus =
        [
            .. Imus.Select(imu => imu is null
                ? null
                : imu with { HeadingRadians = Math.IEEERemainder(imu.HeadingRadians + move.YawRadians, Math.Tau) }),
        ],
        Cameras =
        [
            .. Cameras.Select(camera => camera is null
                ? null
                : camera with { Pose = new(move * camera.Pose.WorldFromCamera, move * camera.Pose.Position) }),
        ],
    };
}

/// <param name="OffsetMeters">From the device to its joint, in the device's axes.</param>
/// <param name="DelaySeconds">How much later than the motion its samples are stamped.</param>
/// <param name="FloorMeters">The height of the floor in its space.</param>
/// <param name="PositionFitMeters">Root mean square distance between where it has its joint and the solved one.</param>
/// <param name="OrientationFitRadians">Likewise for the bone's rotation.</param>
internal sealed record TrackerCalibration(
    Rotation DeviceFromBone,
    Vector3D OffsetMeters,
    double DelaySeconds,
    double FloorMeters,
    double PositionFitMeters,
    double OrientationFitRadians);

/// <summary>Together: worldFromBone = AboutY(heading) · YUpFromZUp · reading · inverse(boneFromSensor).</summary>
/// <param name="LeverArmMeters">The sensor's place from its joint (or camera), in the bone's frame.</param>
/// <param name="HeadingCorrectionRadians">How far the heading has been corrected since the calibration pose.</param>
/// <param name="MountingCorrectionRadians">How far the mounting is from what a perfectly held calibration pose implies.</param>
/// <param name="OrientationFitRadians">Root mean square angle between the readings and the solved bone.</param>
/// <param name="AccelerationFit">Root mean square of the acceleration left unexplained, in m/s². Null if the sensor reports none.</param>
internal sealed record ImuCalibration(
    Rotation BoneFromSensor,
    Vector3D LeverArmMeters,
    double HeadingRadians,
    double HeadingCorrectionRadians,
    double HeadingUncertaintyRadians,
    double MountingCorrectionRadians,
    double OrientationFitRadians,
    double? AccelerationFit);

/// <param name="Pose">For a hand-held camera, its latest pose.</param>
/// <param name="DelaySeconds">How much later than the motion its pictures are stamped.</param>
/// <param name="ClockSkew">How many seconds the delay grows each second.</param>
/// <param name="ReprojectionPixels">Mean distance between its keypoints and the solved skeleton.</param>
internal sealed record CameraCalibration(CameraPose Pose, Lens Lens, double DelaySeconds, double ClockSkew, double ReprojectionPixels);
