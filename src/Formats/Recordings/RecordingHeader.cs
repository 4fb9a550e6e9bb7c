using System.Text.RegularExpressions;
using Google.Protobuf.WellKnownTypes;
using VipLive.Contracts;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>What a recording says before its first sample.</summary>
/// <param name="Session">Its saved calibration is the one that tracking starts from.</param>
/// <param name="StartSeconds">When the first tick was due, on the session's clock.</param>
/// <param name="StartTime">The same instant on the wall clock.</param>
/// <param name="IsMidSession">Whether the session had been running before.</param>
internal sealed partial record RecordingHeader(
    Session Session, TrackingMethod Method, double StartSeconds, DateTimeOffset StartTime, bool IsMidSession)
{
    /// <summary>Rises only when an older release would misread a new recording. New fields and topics do not count.</summary>
    public const int Format = 1;

    public const string MetadataName = "viplive";
    public const string FormatKey = "format";

    /// <summary>The release that wrote the file. It tells what a later release has added from what is damaged.</summary>
    public const string ReleaseKey = "release";

    public static Version ThisRelease { get; } = new(typeof(RecordingHeader).Assembly.GetName().Version!.ToString(3));

    /// <summary>The session that comes back names no file or device.</summary>
    public static RecordingHeader From(V1.RecordedSession message, string path)
    {
        string[] calibrations = [.. message.Cameras.Select(camera => camera.CalibrationText)];
        if (calibrations.Append(message.SessionText).Any(text => text.Length > Limits.SettingsFileCharacters))
            throw new InvalidDataException($"A settings file in it is past the limit of {Limits.SettingsFileCharacters} characters.");
        var session = new SessionSource(message.SessionText, [.. message.Subjects.Select(SmplOf)], calibrations).Parse(path);
        if (message.Cameras.Count != session.Cameras.Count || !double.IsFinite(message.StartSeconds))
            throw new InvalidDataException("Its header contradicts its session.");
        session = session with
        {
            Calibration = session.Calibration with
            {
                File = null,
                Held = message.MidSession ? null : session.Calibration.Held,
                Saved = message.Calibration?.ToSaved(session),
            },
            Imus = [.. session.Imus.Select(imu => imu with { File = null, Device = null })],
            Cameras = [.. session.Cameras.Zip(message.Cameras, AsItRan)],

            Trackers = [.. session.Trackers.Select(tracker => tracker with { File = null, Driver = null })],
            TrackerLinks = new(),

            // Playing somebody's recording must not send to the computers on their network, nor take over SteamVR.
            Outputs = [.. session.Outputs.Where(output => output.IsLoopback)],
        };
        if (!TrackingMethods.ByName.TryGetValue(message.Method, out var method))
            throw new InvalidDataException($"It was tracked with the unknown method {Spelling.Quote(message.Method)}.");
        return new(session, method, message.StartSeconds, message.StartTime?.ToDateTimeOffset() ?? default, message.MidSession);
    }

    public V1.RecordedSession ToMessage()
    {
        var source = Session.Source ?? throw new InvalidOperationException("Only a session that was read from text can be recorded.");
        return new()
        {
            SessionText = WithoutPasswords(source.Text),
            Subjects = { source.SmplBodies.Select(ToMessage) },
            Cameras =
            {
                Session.Cameras.Select((camera, index) => new V1.RecordedCamera
                {
                    WidthPixels = (uint)(camera.Size?.Width ?? 0),
                    HeightPixels = (uint)(camera.Size?.Height ?? 0),
                    Layout = camera.Layout.Name,
                    Lens = { Terms(camera.Lens) },
                    Rotation = camera.Pose?.WorldFromCamera.ToMessage(),
                    Position = camera.Pose?.Position.ToMessage(),
                    CalibrationText = source.CameraCalibrations[index] ?? "",
                }),
            },
            StartSeconds = StartSeconds,
            StartTime = Timestamp.FromDateTimeOffset(StartTime),
            MidSession = IsMidSession,
            Calibration = Session.Calibration.Saved?.ToMessage(),
            Method = Method.Name(),
        };
    }

    private static V1.RecordedSubject ToMessage(SmplMeasures? body) => new()
    {
        Smpl = body is null ? null : new() { HeightMeters = body.HeightMeters, Joints = { body.Joints.Select(at => at.ToMessage()) } },
    };

    private static SmplMeasures? SmplOf(V1.RecordedSubject subject) =>
        subject.Smpl is { } body ? new(body.HeightMeters, [.. body.Joints.Select(at => at.ToVector())]) : null;

    /// <summary>Recordings get passed around, and a camera's url may hold a password, before its host or in its query.</summary>
    private static string WithoutPasswords(string sessionText) => QuotedUrl().Replace(sessionText, url =>
    {
        var parts = url.Groups["rest"].Value.Split('?')[0].Split('/', 2);
        parts[0] = parts[0][(parts[0].LastIndexOf('@') + 1)..];
        return url.Groups["start"].Value + string.Join('/', parts);
    });

    [GeneratedRegex("""(?<start>"\s*https?://)(?<rest>(\\.|[^"\n])*)|(?<start>'\s*https?://)(?<rest>[^'\n]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex QuotedUrl();

    private static double[] Terms(Lens? given) =>
        given is { } lens ? [lens.FocalX, lens.FocalY, lens.CenterX, lens.CenterY, lens.K1, lens.K2, lens.P1, lens.P2, lens.K3] : [];

    private static CameraSettings AsItRan(CameraSettings camera, V1.RecordedCamera ran) => camera with
    {
        KeypointsFile = null,
        VideoFile = null,
        IsPushed = false,
        Device = null,
        Url = null,
        Lens = ran.Lens is [var fx, var fy, var cx, var cy, var k1, var k2, var p1, var p2, var k3]
            ? new Lens(fx, fy, cx, cy) with { K1 = k1, K2 = k2, P1 = p1, P2 = p2, K3 = k3 }
            : camera.Lens,
        Pose = ran.Rotation is null ? camera.Pose : new CameraPose(ran.Rotation.ToRotation(), ran.Position.ToVector()),
        Size = ran is { WidthPixels: > 0 and <= Limits.PictureSidePixels, HeightPixels: > 0 and <= Limits.PictureSidePixels }
            ? new((int)ran.WidthPixels, (int)ran.HeightPixels)
            : camera.Size,
        Layout = KeypointLayout.All.FirstOrDefault(layout => layout.Name == ran.Layout)
            ?? throw new InvalidDataException($"It has keypoints in the unknown layout {Spelling.Quote(ran.Layout)}."),
    };
}
