using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads an x-IMU3's orientation file, with the acceleration from the Inertial.csv beside it.</summary>
internal static class XImu3Reader
{
    private const string Stamp = "timestamp (us)";
    private const double SecondsPerStamp = 1e-6;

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
            () => table.Number(stamp) * SecondsPerStamp);

        reading.Found.Clock = new("x-IMU3");
        reading.Found.IsNamedByFolder = true;
        if (new SensorFolder(reading, Stamp, SecondsPerStamp)
            .Track("Inertial", "accelerometer", ColumnUnits.Gravity) is { } force)
        {
            rows.Revise(sample => sample with { SpecificForce = force(sample.TimeSeconds) });
        }
    }

    private static IEnumerable<string> Spell(string part) => Spellings.Select(spelling => Spell(spelling, part));

    private static string Spell(string spelling, string part) => spelling.Replace("{0}", part, StringComparison.Ordinal);

    private static int[]? Find(CsvTable table, params string[] parts) =>
        Array.Find(Spellings, spelling => table.Has(Spell(spelling, parts[0]))) is { } used
            ? Array.ConvertAll(parts, part => table.Column(Spell(used, part)))
            : null;
}
