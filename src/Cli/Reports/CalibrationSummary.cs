using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>What self-calibration found, and how well each sensor fits the result.</summary>
internal static class CalibrationSummary
{
    public static void Write(Report report, Session session, CalibrationResult calibration)
    {
        report.Line();
        report.Table(
            ["Subject", "Thigh", "Shank", "Upper arm", "Forearm", "Hips", "Shoulders", "Trunk"],
            1,
            session.Subjects.Zip(calibration.Subjects, (subject, proportions) => (string[])[subject.Id, .. Lengths(proportions)]));
        report.Table(
            ["IMU", "Mounting corrected", "Heading corrected", "Lever arm", "Orientation fit", "Acceleration fit"],
            1,
            session.Imus.Zip(calibration.Imus, (imu, found) => (string[])[imu.Id, .. Describe(found)]));
        report.Table(
            ["Tracker", "Offset", "Delay", "Position fit", "Orientation fit"],
            1,
            session.Trackers.Zip(calibration.Trackers, (tracker, found) => (string[])[tracker.Id, .. Describe(found)]));
        report.Table(
            ["Camera", "Position (m)", "Delay", "Focal length", "Keypoint fit"],
            1,
            session.Cameras.Zip(calibration.Cameras, (camera, found) => (string[])[camera.Id, .. Describe(camera, found)]));
    }

    private static IEnumerable<string> Lengths(Proportions body)
    {
        var hip = body.RestPosition(Joint.LeftHip);
        var shoulder = body.RestPosition(Joint.LeftShoulder);
        double Limb(Joint end) => (body[end].Length + body[end.Mirror()].Length) / 2;
        double[] meters =
        [
            Limb(Joint.LeftKnee), Limb(Joint.LeftAnkle), Limb(Joint.LeftElbow), Limb(Joint.LeftWrist),
            2 * hip.X, 2 * shoulder.X, shoulder.Y - hip.Y,
        ];
        return meters.Select(length => $"{length:0.000} m");
    }

    private static string[] Describe(ImuCalibration? imu) => imu is null
        ? ["not used"]
        :
        [
            Degrees(imu.MountingCorrectionRadians),
            Degrees(imu.HeadingCorrectionRadians),
            $"{imu.LeverArmMeters.Length:0.00} m",
            Degrees(imu.OrientationFitRadians),
            imu.AccelerationFit is { } fit ? $"{fit:0.00} m/s²" : "-",
        ];

    private static string[] Describe(TrackerCalibration? tracker) => tracker is null
        ? ["not used"]
        :
        [
            $"{tracker.OffsetMeters.Length:0.00} m",
            $"{1000 * tracker.DelaySeconds:0;-0;0} ms",
            $"{1000 * tracker.PositionFitMeters:0} mm",
            Degrees(tracker.OrientationFitRadians),
        ];

    private static string[] Describe(CameraSettings settings, CameraCalibration? camera) => camera is null
        ? ["not used"]
        :
        [
            settings.Motion == CameraMotion.Handheld
                ? "handheld"
                : $"{camera.Pose.Position.X:0.00}, {camera.Pose.Position.Y:0.00}, {camera.Pose.Position.Z:0.00}",
            $"{1000 * camera.DelaySeconds:0;-0;0} ms",
            $"{camera.Lens.FocalX:0} px",
            $"{camera.ReprojectionPixels:0.0} px",
        ];

    private static string Degrees(double radians) => $"{double.RadiansToDegrees(radians):0.0;-0.0;0.0}°";
}
