using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reads and validates a session file. Each table has its own reader in Tables/, which lists its keys.</summary>
internal static class SessionFile
{
    public const int Format = 1;

    private static readonly string[] Keys =
    [
        "format", "rate_hz", "calibration", "subjects", "imus", "cameras", "trackers", "outputs",
        "slimevr", "movella-dot", "steamvr", "vrchat", "vmc",
    ];

    /// <summary>With its saved calibration, if there is one.</summary>
    public static Session Load(string path) => WithSaved(Parse(TextFile.ReadAll(path), path));

    public static Session WithSaved(Session session) =>
        session with { Calibration = session.Calibration with { Saved = SavedCalibrationFile.Load(session) } };

    /// <param name="path">Where the text came from. Messages name it, and paths in the text are relative to it.</param>
    /// <param name="calibrationOf">Gives a camera's Calib.toml by the camera's index, in place of the disk.</param>
    /// <param name="smplOf">Likewise, what a subject's SMPL model gives.</param>
    public static Session Parse(string text, string path, Func<int, string>? calibrationOf = null, Func<int, SmplMeasures>? smplOf = null) =>
        Read(TomlFile.Parse(text, path), text, calibrationOf, smplOf);

    /// <param name="text">What a recording of the session would carry.</param>
    public static Session Read(
        SettingsTable root, string text, Func<int, string>? calibrationOf = null, Func<int, SmplMeasures>? smplOf = null)
    {
        if (root["format"] is { } format && format.Number() != Format)
        {
            throw format.Fault(
                Invariant($"This version of VipLive reads format {Format}, not {format.Number()}."),
                "Update VipLive, or correct the number.");
        }

        root.AllowOnly(Keys);
        Blanks.RequireNone(root);
        var subjects = root.Tables("subjects", Limits.Subjects);
        var cameras = root.Tables("cameras", Limits.Cameras);
        var bodies = new SmplMeasures?[subjects.Count];
        var calibrations = new string?[cameras.Count];
        SubjectSettings ReadSubject(SettingsTable table, int index) =>
            SubjectTable.Read(table, measure => bodies[index] = smplOf?.Invoke(index) ?? measure());
        CameraSettings ReadCamera(SettingsTable table, int index) => CameraTable.Read(
            table, named => calibrations[index] = calibrationOf?.Invoke(index) ?? TextFile.ReadAll(named.FilePath(), named.Location));
        var session = new Session
        {
            Location = root.Location,
            Source = new(text, bodies, calibrations),
            Calibration = root["calibration"] is { } held ? CalibrationTable.Read(held.Table()) : new() { Location = root.Location },
            Subjects = [.. subjects.Select(ReadSubject)],
            Cameras = [.. cameras.Select(ReadCamera)],
        };
        if (session.Subjects.Count == 0)
            throw new InputException(root.Location, "The session has no subject.", "Add a [[subjects]] table with an id and a height_m.");

        Ids.RequireFileNames(session.Subjects);
        Ids.RequireDistinct(session.Cameras.Select(camera => (camera.Id, camera.Location)));
        var imus = root.Tables("imus", Limits.Subjects * Limits.ImusPerSubject + Limits.Cameras);
        session = session with
        {
            RateHz = root["rate_hz"]?.Number(Limits.LowestRateHz, Limits.HighestRateHz) ?? session.RateHz,
            SlimeVRListen = DeviceTable.ReadListen(root["slimevr"]?.Table()) ?? session.SlimeVRListen,
            SynchronizesDots = DeviceTable.ReadSynchronize(root["movella-dot"]?.Table()) ?? session.SynchronizesDots,
            Imus = [.. imus.Select(table => ImuTable.Read(table, session))],
            Trackers = [.. root.Tables("trackers", Limits.Trackers).Select(table => TrackerTable.Read(table, session))],
            TrackerLinks = TrackerTable.ReadLinks(root),
            Outputs = OutputTable.ReadAll(root, session),
        };
        TrackerRules.Check(session);
        RigRules.Check(session);
        return session;
    }
}
