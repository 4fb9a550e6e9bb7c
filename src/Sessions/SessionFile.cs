using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Reads and validates a session file. Each table has its own reader in Tables/, which lists its keys.</summary>
internal static class SessionFile
{
    public const int Format = 1;

    private static readonly string[] Keys = ["format", "rate_hz", "calibration", "subjects", "imus", "cameras", "outputs", "slimevr"];

    /// <summary>With its saved calibration, if there is one.</summary>
    public static Session Load(string path)
    {
        var session = Parse(TextFile.ReadAll(path), path);
        return session with { Calibration = session.Calibration with { Saved = SavedCalibrationFile.Load(session) } };
    }

    /// <param name="path">Where the text came from. Messages name it, and paths in the text are relative to it.</param>
    /// <param name="readCalibration">Gives a Calib.toml's text or an SMPL model's joints from its full path, in place of the disk.</param>
    public static Session Parse(string text, string path, Func<string, string>? readCalibration = null)
    {
        var root = TomlFile.Parse(text, path);
        if (root["format"] is { } format && format.Number() != Format)
        {
            throw format.Fault(
                Invariant($"This version of VipLive reads format {Format}, not {format.Number()}."),
                "Update VipLive, or correct the number.");
        }

        root.AllowOnly(Keys);
        Blanks.RequireNone(root);
        List<string> calibrations = [];
        string Carry(Setting named, Func<string> read)
        {
            calibrations.Add(readCalibration?.Invoke(named.FilePath()) ?? read());
            return calibrations[^1];
        }

        string ReadCalibration(Setting named) => Carry(named, () => TextFile.ReadAll(named.FilePath(), named.Location));
        var session = new Session
        {
            Location = root.Location,
            Source = new(text, calibrations),
            Calibration = root["calibration"] is { } held ? CalibrationTable.Read(held.Table()) : new() { Location = root.Location },
            Subjects = [.. root.Tables("subjects", Limits.Subjects).Select(table => SubjectTable.Read(table, Carry))],
            Cameras = [.. root.Tables("cameras", Limits.Cameras).Select(table => CameraTable.Read(table, ReadCalibration))],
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
            Imus = [.. imus.Select(table => ImuTable.Read(table, session))],
            Outputs = OutputTable.ReadAll(root, session),
        };
        RigRules.Check(session);
        return session;
    }
}
