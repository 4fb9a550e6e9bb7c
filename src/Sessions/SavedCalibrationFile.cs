using System.Text;
using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>The TOML file that keeps a calibration from one start to the next. docs/saved-calibration.md describes it.</summary>
internal static class SavedCalibrationFile
{
    public const int Format = 1;

    private const string FormatKey = "calibration_format";
    private const string StartAfresh = "Delete it or name another file in [calibration], and hold the calibration pose again.";

    /// <summary>Null if the session names no file, or it has not been written yet.</summary>
    public static SavedCalibration? Load(Session session) => session.Calibration.File is { } path && Path.Exists(path)
        ? Parse(TextFile.ReadAll(path, session.Calibration.Location), path, session)
        : null;

    /// <summary>Refuses a path where saving would replace something other than a saved calibration.</summary>
    public static void RequireReplaceable(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path)
            || (File.Exists(path) && !File.ReadLines(path).Take(10).Any(line => line.StartsWith(FormatKey, StringComparison.Ordinal))))
        {
            throw new InputException(
                new(path), "This is not a saved calibration, and is left as it is.", "Name a file that does not exist yet.");
        }
    }

    public static SavedCalibration Parse(string text, string path, Session session)
    {
        var root = TomlFile.Parse(text, path);
        var format = root[FormatKey] ?? throw new InputException(
            root.Location, "This is not a saved calibration.", "In [calibration], name a file that does not exist yet; serve writes it.");
        if (format.Number() != Format)
            throw format.Fault(Invariant($"This version of VipLive reads {FormatKey} {Format}, not {format.Number()}."), "Update VipLive.");
        root.AllowOnly([FormatKey, "subjects", "imus"]);

        var subjects = Match(root, "subjects", [.. session.Subjects.Select(subject => subject.Id)]);
        var imus = Match(root, "imus", [.. session.Imus.Where(imu => imu.SubjectIndex is not null).Select(imu => imu.Id)]);
        return new(
            [.. session.Subjects.Select(subject => ReadSubject(subjects[subject.Id], subject))],
            [.. session.Imus.Select(imu => imu.SubjectIndex is null ? null : ReadImu(imus[imu.Id], imu, session))]);
    }

    /// <summary>Replaces the file in one step, so that a crash leaves the old calibration or the new one.</summary>
    public static void Save(string path, Session session, SavedCalibration saved)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var file = new FileStream(draft, FileMode.CreateNew))
            {
                file.Write(Encoding.UTF8.GetBytes(string.Join('\n', Lines(session, saved)) + '\n'));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static List<string> Lines(Session session, SavedCalibration saved)
    {
        List<string> lines = ["# Written by viplive serve. Delete it to calibrate from the pose again.", $"{FormatKey} = {Format}"];
        foreach (var (subject, known) in session.Subjects.Zip(saved.Subjects))
        {
            lines.AddRange("", "[[subjects]]", Text("id", subject.Id), Invariant($"height_m = {subject.HeightMeters}"));
            if (known is not null)
                lines.Add(SubjectTable.LengthsLine(known.Lengths));
        }

        foreach (var (imu, known) in session.Imus.Zip(saved.Imus).Where(pair => pair.First.SubjectIndex is not null))
        {
            lines.AddRange(["", "[[imus]]", Text("id", imu.Id), .. Wearing(imu, session).Select(entry => Text(entry.Key, entry.Value))]);
            if (known is not ((var w, var x, var y, var z), var lever, var headingRadians))
                continue;
            lines.Add(Invariant($"bone_from_sensor = [{w:F6}, {x:F6}, {y:F6}, {z:F6}]"));
            lines.Add(Invariant($"lever_arm_m = [{lever.X:F4}, {lever.Y:F4}, {lever.Z:F4}]"));
            lines.Add(Invariant($"heading_deg = {double.RadiansToDegrees(headingRadians):F3}"));
        }

        return lines;
    }

    private static string Text(string key, string value) => $"{key} = {TomlFile.Quote(value)}";

    /// <summary>What must be the same in the session and the file.</summary>
    private static (string Key, string Value)[] Wearing(ImuSettings imu, Session session) =>
    [
        ("subject", session.Subjects[imu.SubjectIndex!.Value].Id),
        ("segment", imu.Segment.Name()),
        ("heading", imu.Heading == HeadingKind.Free ? "free" : "magnetic"),
    ];

    /// <summary>The entries of a list by their ids, which must be just the session's.</summary>
    private static Dictionary<string, SettingsTable> Match(SettingsTable root, string list, IReadOnlyList<string> ids)
    {
        var tables = new Dictionary<string, SettingsTable>(StringComparer.OrdinalIgnoreCase);
        foreach (var table in root.Tables(list, Limits.Subjects * Limits.ImusPerSubject))
        {
            var id = Ids.Read(table, ids.Count > 0 ? ids[0] : "name");
            if (!ids.Contains(id, StringComparer.OrdinalIgnoreCase))
                throw Mismatch(table.Location, $"the session's [[{list}]] have no {Spelling.Quote(id)}");
            if (!tables.TryAdd(id, table))
                throw Mismatch(table.Location, $"it has {Spelling.Quote(id)} twice");
        }

        return ids.FirstOrDefault(id => !tables.ContainsKey(id)) is { } missing
            ? throw Mismatch(root.Location, $"its [[{list}]] have no {Spelling.Quote(missing)}")
            : tables;
    }

    private static SavedSubject? ReadSubject(SettingsTable table, SubjectSettings subject)
    {
        table.AllowOnly(["id", "height_m", "lengths_m"]);
        var saved = SubjectTable.Read(table, measure => measure());
        if (saved.HeightMeters != subject.HeightMeters)
        {
            var heights = Invariant($"{saved.HeightMeters} m tall here, and {subject.HeightMeters} m in the session");
            throw Mismatch(table.Location, $"{Spelling.Quote(subject.Id)} is {heights}");
        }

        return table["lengths_m"] is null ? null : new(saved.Lengths);
    }

    private static SavedImu? ReadImu(SettingsTable table, ImuSettings imu, Session session)
    {
        table.AllowOnly(["id", "subject", "segment", "heading", "bone_from_sensor", "lever_arm_m", "heading_deg"]);
        foreach (var (key, value) in Wearing(imu, session))
        {
            var setting = table.Require(key, $"\"{value}\"");
            if (setting.Text().Trim() is var text && !text.Equals(value, StringComparison.OrdinalIgnoreCase))
            {
                var values = $"{Spelling.Quote(text)} here, and {Spelling.Quote(value)} in the session";
                throw Mismatch(setting.Location, $"the {key} of {Spelling.Quote(imu.Id)} is {values}");
            }
        }

        if ((table["bone_from_sensor"] ?? table["lever_arm_m"] ?? table["heading_deg"]) is null)
            return null;
        var mounting = table.Require("bone_from_sensor", "[w, x, y, z]");
        var lever = table.Require("lever_arm_m", "[x, y, z]");
        var parts = mounting.Numbers("[w, x, y, z]", 4);
        var boneFromSensor = new Rotation(parts[0], parts[1], parts[2], parts[3]);
        var leverArmMeters = Vector3D.Read(lever.Numbers("[x, y, z]", 3));
        if (Math.Abs(boneFromSensor.Norm - 1) > 0.01)
            throw mounting.Fault("bone_from_sensor is not a unit quaternion.", StartAfresh);
        if (leverArmMeters.Length > 1)
            throw lever.Fault("lever_arm_m is longer than a metre.", StartAfresh);
        var headingDegrees = table.Require("heading_deg", "0.0").Number(-360, 360);
        return new(boneFromSensor.Normalized(), leverArmMeters, double.DegreesToRadians(headingDegrees));
    }

    private static InputException Mismatch(SourceLocation location, string difference) =>
        new(location, $"This saved calibration does not match the session: {difference}.", StartAfresh);
}
