using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads an x-IMU3's orientation file, with the acceleration from the Inertial.csv beside it.</summary>
internal static class XImu3Reader
{
    private const string Stamp = "timestamp (us)";
    private const double StampsPerSecond = 1e6;
    private const double LongestBridgeSeconds = 0.25;

    // The maker's software has named its columns in each of these ways.
    private static readonly string[] Spellings = ["{0} element", "quaternion {0}", "{0}"];

    public static bool Recognizes(FileHead head) => head.HasAny(Stamp);

    /// <summary>The logger writes a dozen files for each device, and most hold something else.</summary>
    public static bool HoldsOrientation(FileHead head) => head.HasAny([.. Spell("w"), .. Spell("xx"), "roll (deg)"]);

    public static void Read(ImuReading reading)
    {
        using var table = CsvTable.Open(reading.Text, Stamp);
        var columns = new SampleColumns(
            table,
            Find(table, "w", "x", "y", "z"),
            Find(table, [.. from row in "xyz" from column in "xyz" select $"{row}{column}"]),
            SampleColumns.Find(table, "roll (deg)", "pitch (deg)", "yaw (deg)"));
        var stamp = table.Column(Stamp);
        var rows = reading.Found.Rows();
        columns.ReadRows(
            rows,
            "Name the device's Quaternion.csv, RotationMatrix.csv or EulerAngles.csv.",
            () => table.Number(stamp) / StampsPerSecond);

        var folder = Path.GetDirectoryName(Path.GetFullPath(reading.Text.Path))!;
        reading.Found.Clock = new("x-IMU3");
        reading.Found.IsNamedByFolder = true;
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        if (Directory.EnumerateFiles(folder, "Inertial.csv", anyCase).FirstOrDefault() is { } inertial)
        {
            var forces = ReadForces(inertial);
            rows.Revise(sample => sample with { SpecificForce = Interpolate(forces, sample.TimeSeconds) });
        }
    }

    private static IEnumerable<string> Spell(string part) => Spellings.Select(spelling => Spell(spelling, part));

    private static string Spell(string spelling, string part) => spelling.Replace("{0}", part, StringComparison.Ordinal);

    private static int[]? Find(CsvTable table, params string[] parts) =>
        Array.Find(Spellings, spelling => table.Has(Spell(spelling, parts[0]))) is { } used
            ? Array.ConvertAll(parts, part => table.Column(Spell(used, part)))
            : null;

    private static ImuSample[] ReadForces(string path)
    {
        using var file = TextFile.Open(path);
        using var table = CsvTable.Open(file, Stamp);
        var stamp = table.Column(Stamp);
        var axes = "xyz".Select(axis => table.Column($"accelerometer {axis} (g)")).ToArray();
        var forces = new TimeSeries<ImuSample>(path, sample => sample.TimeSeconds, []);
        while (table.MoveNext())
        {
            var force = SampleColumns.ReadVector(table, axes) * ImuSample.GravityMetersPerSecondSquared ?? new(double.NaN, 0, 0);
            forces.AddChecked(table.Location, new(table.Number(stamp) / StampsPerSecond, Rotation.Identity, force));
        }

        return forces.Finish();
    }

    private static Vector3D? Interpolate(ImuSample[] forces, double seconds)
    {
        var next = Math.Clamp(Stamps.CountUpTo<ImuSample>(forces, seconds), 1, forces.Length - 1);
        var before = forces[next - 1];
        var after = forces[next];
        var step = after.TimeSeconds - before.TimeSeconds;
        var since = seconds - before.TimeSeconds;
        return step <= LongestBridgeSeconds && since >= 0 && since <= step
            ? Vector3D.Lerp(before.SpecificForce!.Value, after.SpecificForce!.Value, since / step)
            : null;
    }
}
