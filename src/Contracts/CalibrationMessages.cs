using VipLive.Sessions;

namespace VipLive.Contracts;

/// <summary>Turns what self-calibration has found into protobuf messages.</summary>
internal static class CalibrationMessages
{
    public static V1.ImuCalibration ToMessage(this ImuCalibration imu)
    {
        var message = new V1.ImuCalibration
        {
            BoneFromSensor = imu.BoneFromSensor.ToMessage(),
            LeverArm = imu.LeverArmMeters.ToMessage(),
            HeadingRadians = imu.HeadingRadians,
            HeadingCorrectionRadians = imu.HeadingCorrectionRadians,
            HeadingUncertaintyRadians = imu.HeadingUncertaintyRadians,
            MountingCorrectionRadians = imu.MountingCorrectionRadians,
            OrientationFitRadians = imu.OrientationFitRadians,
        };
        if (imu.AccelerationFit is { } fit)
            message.AccelerationFitMetersPerSecondSquared = fit;
        return message;
    }

    public static V1.CameraCalibration ToMessage(this CameraCalibration camera) => new()
    {
        Position = camera.Pose.Position.ToMessage(),
        Rotation = camera.Pose.WorldFromCamera.ToMessage(),
        FocalXPixels = camera.Lens.FocalX,
        FocalYPixels = camera.Lens.FocalY,
        CenterXPixels = camera.Lens.CenterX,
        CenterYPixels = camera.Lens.CenterY,
        DelaySeconds = camera.DelaySeconds,
        ClockSkew = camera.ClockSkew,
        ReprojectionPixels = camera.ReprojectionPixels,
    };
}
