using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Simulation;

/// <summary>A simulated session as a user would type it.</summary>
internal static class SessionText
{
    public const string CalibrationFile = "Calib.toml";

    public static string FileOf(ImuSettings imu) => $"imu/{imu.Id}.csv";

    public static string FileOf(TrackerSettings tracker) => $"tracker/{tracker.Id}.csv";

    public static string FileOf(CameraSettings camera) => $"camera/{camera.Id}.jsonl";

    /// <summary>The session as read from its text, which a recording needs.</summary>
    public static Session Typed(Session session) =>
        SessionFile.Parse(string.Join('\n', Lines(session)), "simulated.toml", _ => string.Join('\n', CalibrationLines(session)));

    public static IEnumerable<string> Lines(Session session) =>
    [
        "format = 1",
        Invariant($"rate_hz = {session.RateHz}"),
        "",
        "[calibration]",
        Text("pose", session.Calibration.Pose == CalibrationPose.TPose ? "t-pose" : "n-pose"),
        .. If(session.Calibration.Held, held => Invariant($"start_s = {held.StartSeconds:0.0#####}")),
        .. If(session.Calibration.Held, held => Invariant($"end_s = {held.EndSeconds:0.0#####}")),
        .. session.Subjects.SelectMany(Lines),
        .. session.Imus.SelectMany(imu => Lines(imu, session)),
        .. session.Trackers.SelectMany(tracker => Lines(tracker, session)),
        .. session.Cameras.SelectMany(Lines),
    ];

    /// <summary>The cameras of known pose, as Pose2Sim and Anipose write them: from a Z-up world to the camera.</summary>
    public static IEnumerable<string> CalibrationLines(Session session) => session.Cameras.SelectMany(camera =>
    {
        if (camera is not { Pose: { } pose, Lens: { } lens, Size: { } size })
            return [];
        var turn = (pose.WorldFromCamera.Inverse() * Rotation.YUpFromZUp).Log();
        var shift = pose.ToCamera(Vector3D.Zero);
        return (string[])
        [
            $"[{camera.Id}]",
            Text("name", camera.Id),
            Invariant($"size = [{size.Width}, {size.Height}]"),
            $"matrix = [{Numbers(lens.FocalX, 0, lens.CenterX)}, {Numbers(0, lens.FocalY, lens.CenterY)}, {Numbers(0, 0, 1)}]",
            $"distortions = {Numbers(lens.K1, lens.K2, lens.P1, lens.P2, lens.K3)}",
            $"rotation = {Numbers(turn.X, turn.Y, turn.Z)}",
            $"translation = {Numbers(shift.X, shift.Y, shift.Z)}",
            "",
        ];
    });

    private static IEnumerable<string> Lines(SubjectSettings subject)
    {
        string[] lines = ["", "[[subjects]]", Text("id", subject.Id), Invariant($"height_m = {subject.HeightMeters:F3}")];
        return SubjectTable.LengthsLine(subject.Lengths) is { Length: > 0 } lengths ? lines.Append(lengths) : lines;
    }

    private static IEnumerable<string> Lines(ImuSettings imu, Session session) =>
    [
        "",
        "[[imus]]",
        Text("id", imu.Id),
        .. If(imu.SubjectIndex, index => Text("subject", session.Subjects[index].Id)),
        .. If(imu.SubjectIndex, _ => Text("segment", imu.Segment.Name())),
        .. If(imu.CameraIndex, index => Text("camera", session.Cameras[index].Id)),
        .. If(imu.Forward, axis => Text("forward", AxisName(axis))),
        .. If(imu.Up, axis => Text("up", AxisName(axis))),
        Text("heading", imu.Heading == HeadingKind.Free ? "free" : "magnetic"),
        Text("file", FileOf(imu)),
    ];

    private static IEnumerable<string> Lines(TrackerSettings tracker, Session session) =>
    [
        "",
        "[[trackers]]",
        Text("id", tracker.Id),
        Text("subject", session.Subjects[tracker.SubjectIndex].Id),
        Text("segment", tracker.Segment.Name()),
        Text("file", FileOf(tracker)),
    ];

    private static IEnumerable<string> Lines(CameraSettings camera)
    {
        string[] size = [.. If(camera.Size, size => Invariant($"size = [{size.Width}, {size.Height}]"))];
        string[] optics = camera.Pose is not null ? [Text("calibration", CalibrationFile)]
            : camera.Lens is { } lens ? [.. size, $"intrinsics = {Numbers(lens.FocalX, lens.FocalY, lens.CenterX, lens.CenterY)}"]
            : size;
        return
        [
            "",
            "[[cameras]]",
            Text("id", camera.Id),
            .. optics,
            Text("motion", camera.Motion == CameraMotion.Static ? "static" : "handheld"),
            Text("layout", camera.Layout.Name),
            Text("keypoints", FileOf(camera)),
        ];
    }

    private static IEnumerable<string> If<T>(T? value, Func<T, string> line) where T : struct => value is { } given ? [line(given)] : [];

    private static string Text(string key, string value) => $"{key} = \"{value}\"";

    private static string Numbers(params double[] values) =>
        $"[{string.Join(", ", values.Select(value => Invariant($"{value:0.0########}")))}]";

    private static string AxisName(Vector3D axis) =>
        (axis.X + axis.Y + axis.Z > 0 ? "+" : "-") + (axis.X != 0 ? "x" : axis.Y != 0 ? "y" : "z");
}
