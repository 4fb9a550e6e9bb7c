using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>What <c>check</c> shows of a take.</summary>
internal static class TakeSummary
{
    private static readonly string[] TimingHeadings = ["Rate", "Span", "Loss", "Longest gap", "Skipped"];

    public static void Write(Report report, Take take)
    {
        var session = take.Session;
        report.Table(["Subject", "Calibration", "Height", "IMUs"], 2, session.Subjects.Select((subject, index) => (string[])
        [
            subject.Id,
            DescribeCalibration(take, index),
            subject.IsHeightGiven ? $"{subject.HeightMeters:0.00} m" : "from the headset",
            $"{HeldPose.Worn(session, index).Count}",
        ]));
        report.Table(["IMU", "On", .. TimingHeadings], 2, session.Imus.Zip(take.ImuSamples, (imu, samples) => (string[])
        [
            imu.Id, DescribePlace(session, imu),
            .. Timing(take, imu.File, samples.Select(sample => sample.TimeSeconds), imu.Device),
        ]));
        report.Table(
            ["Tracker", "On", .. TimingHeadings],
            2,
            session.Trackers.Zip(take.TrackerSamples, (tracker, samples) => (string[])
            [
                tracker.Id,
                tracker.Segment.Name(),
                .. Timing(take, tracker.File, samples.Select(sample => sample.TimeSeconds)),
            ]));
        string[] cameraHeadings = ["Camera", "Kind", .. TimingHeadings, "Has people"];
        report.Table(cameraHeadings, 2, session.Cameras.Zip(take.KeypointFrames, (camera, frames) => (string[])
        [
            camera.Id,
            DescribeKind(camera),
            .. Timing(take, camera.KeypointsFile, frames.Select(frame => frame.TimeSeconds)),
            frames.Length == 0 ? "-" : $"{100.0 * frames.Count(frame => frame.People.Count > 0) / frames.Length:0}%",
        ]));
    }

    private static string DescribeCalibration(Take take, int subject)
    {
        if (take.AbsentSubjects.Contains(subject))
            return "not calibrated";
        if (HeldPose.Worn(take.Session, subject).Count == 0 || HeldPose.Find(take, subject) is not { } held)
            return "none needed";
        if (take.Session.Calibration.Resumes(subject))
            return "saved";

        var (start, end) = held.Shifted(-take.Span().StartSeconds);
        return $"{take.Session.Calibration.Pose.Name()}, still from {start:0.##} to {end:0.##} s";
    }

    private static string DescribePlace(Session session, ImuSettings imu) =>
        imu.CameraIndex is { } camera ? $"camera {session.Cameras[camera].Id}" : imu.Segment.Name();

    private static string DescribeKind(CameraSettings camera) =>
        (camera.Motion == CameraMotion.Handheld ? "handheld" : camera.Pose is null ? "static" : "calibrated")
        + (camera.VideoFile is null ? "" : " video");

    // An OpenPose folder has a file for each row.
    private static bool IsIn(string? file, string? source) => file == source || Path.GetDirectoryName(file) == source;

    private static string[] Timing(Take take, string? path, IEnumerable<double> times, DeviceSettings? device = null) =>
        SourceStatistics.Measure(times, device) is { } measured
        ?
        [
            $"{measured.RateHz:0.0} Hz",
            $"{measured.Span.StartSeconds:0.0} to {measured.Span.EndSeconds:0.0} s",
            $"{100 * measured.LossShare:0.0}%",
            $"{measured.LongestGapSeconds:0.00} s",
            $"{take.Skipped.FirstOrDefault(rows => IsIn(rows.First.Path, path))?.Count ?? 0}",
        ]
        : Array.ConvertAll(TimingHeadings, _ => "-");
}
