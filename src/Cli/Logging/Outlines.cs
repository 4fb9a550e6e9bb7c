using System.Runtime.InteropServices;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Logging;
using VipLive.Sessions;

namespace VipLive.Cli;

/// <summary>What a bug report needs to know of the program, the computer and the session, in words.</summary>
internal static class Outlines
{
    public static Deferred Version => new(() => RecordingHeader.ThisRelease.ToString());

    public static Deferred Platform => new(() =>
        $"{RuntimeInformation.OSDescription}, {RuntimeInformation.RuntimeIdentifier}, "
        + $"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores");

    public static Deferred Of(IReadOnlyList<string> arguments) =>
        new(() => string.Join(' ', arguments.Select(each => each.Contains(' ') ? $"\"{each}\"" : each)));

    public static Deferred Of(Session session) => new(() => Describe(session));

    private static string Describe(Session session)
    {
        var calibration = session.Calibration.Saved is null ? session.Calibration.Pose.ToString() : "saved";
        List<string> lines = [$"{session.Location.Path ?? "built in"}, {session.RateHz} Hz, calibration {calibration}"];
        foreach (var subject in session.Subjects)
            lines.Add($"subject {subject.Id}: {subject.HeightMeters} m");
        foreach (var imu in session.Imus)
            lines.Add($"imu {imu.Id}: {Place(session, imu)}, heading {imu.Heading}, from {Source(imu)}");
        foreach (var tracker in session.Trackers)
            lines.Add($"tracker {tracker.Id}: {tracker.Segment.Name()}, from {tracker.Driver?.Name() ?? tracker.File}");

        foreach (var camera in session.Cameras)
        {
            lines.Add(
                $"camera {camera.Id}: {camera.Motion}, size {camera.Size?.ToString() ?? "unknown"}, "
                    + $"lens {Origin(camera.Lens is not null)}, pose {Origin(camera.Pose is not null)}, "
                    + $"from {Source(camera)}");
        }

        foreach (var output in session.Outputs)
            lines.Add($"output {output.ProtocolName}: to {output.Destination}");
        return string.Join('\n', lines);
    }

    private static string Place(Session session, ImuSettings imu) =>
        imu.SubjectIndex is { } wearer ? $"{imu.Segment} of {session.Subjects[wearer].Id}" : "on a camera";

    private static string Origin(bool isGiven) => isGiven ? "given" : "estimated";

    private static string Source(ImuSettings imu) =>
        imu.Device is { } device ? $"{device.Driver} {device.Address}" : imu.File ?? "playback";

    private static string Source(CameraSettings camera) => camera switch
    {
        { IsPushed: true } => "a client",
        { Url: { } url } => url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped),
        { Device: { } device } => $"device {device}",
        _ => camera.VideoFile ?? camera.KeypointsFile ?? "playback",
    };
}
