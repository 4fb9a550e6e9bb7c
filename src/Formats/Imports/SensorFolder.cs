using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The folder of a logger that writes a table for each quantity, each at times of its own.</summary>
/// <param name="timeColumn">What every table calls its time.</param>
internal sealed class SensorFolder(ImuReading reading, string timeColumn, double secondsPerUnit = 1)
{
    private const double LongestBridgeSeconds = 0.25;

    /// <summary>The path of a table that lies beside a file, in any letter case.</summary>
    public static string? Beside(string path, string name) => Directory
        .EnumerateFiles(
            Path.GetDirectoryName(Path.GetFullPath(path))!,
            $"{name}.csv",
            new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
        .FirstOrDefault();

    public static bool IsCalled(string path, string name) =>
        Path.GetFileName(path).Equals($"{name}.csv", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Whether a phone's table is the one that a session names: the orientation, or else the gyroscope's.
    /// </summary>
    public static bool Leads(string path, bool holdsOrientation) => IsCalled(path, "Orientation")
        || (Beside(path, "Orientation") is null && (holdsOrientation || IsCalled(path, "Gyroscope")));

    /// <summary>The columns of a vector, whose names end in x, y and z before any unit.</summary>
    public static int[] Axes(CsvTable table, string prefix = "") => [.. "xyz".Select(axis => table.Column(
        table.Columns.FirstOrDefault(
            name => SampleColumns.Bare(name).EndsWith($"{prefix}{axis}", StringComparison.Ordinal))
            ?? $"{prefix} {axis}".Trim()))];

    /// <summary>
    /// A table's vector at any time, which is null where it has no rows near. Null if there is no such table.
    /// </summary>
    public Func<double, Vector3D?>? Track(string name, string prefix = "", double scale = 1)
    {
        // A file that was renamed may lie beside those of another sensor.
        if (!reading.Found.IsNamedByFolder || Beside(reading.Text.Path, name) is not { } path)
            return null;

        reading.Found.Companions.Add(path);
        if (new FileInfo(path).Length == 0)
            return null;

        using var file = TextFile.Open(path);
        using var table = CsvTable.Open(file, timeColumn);
        var time = table.Column(timeColumn);
        var axes = Axes(table, prefix);
        var rows = new TimeSeries<Reading>(path, row => row.TimeSeconds, []);
        while (table.MoveNext())
        {
            if (SampleColumns.ReadVector(table, axes) is { } vector && double.IsFinite(table.Number(time)))
                rows.Add(table.Location, new(table.Number(time) * secondsPerUnit, vector * scale));
            else
                rows.Skip(table.Location, "a value is missing or not finite");
        }

        // A sensor that the phone lacks leaves a header alone.
        var readings = rows is { Rows: [], Skipped: null } ? null : rows.Finish();
        return readings is null ? null : seconds => Interpolate(readings, seconds);
    }

    /// <summary>Adds a raw sample for each row of a gyroscope's table, in rad/s.</summary>
    public void ReadRaw(CsvTable gyroscope, Func<double, Vector3D?> force)
    {
        var field = Track("Magnetometer");
        var time = gyroscope.Column(timeColumn);
        var axes = Axes(gyroscope);
        var rows = reading.Found.Rows();
        while (gyroscope.MoveNext())
        {
            // Each sensor starts and stops in its own time, which is no fault.
            var seconds = gyroscope.Number(time) * secondsPerUnit;
            if (SampleColumns.ReadVector(gyroscope, axes) is not { } rate || !double.IsFinite(seconds))
                rows.Skip(gyroscope.Location, "a value is missing or not finite");
            else if (force(seconds) is { } measured)
                rows.AddChecked(gyroscope.Location, ImuSample.FromRaw(seconds, measured, rate, field?.Invoke(seconds)));
        }
    }

    private static Vector3D? Interpolate(Reading[] readings, double seconds)
    {
        var next = Math.Clamp(Stamps.CountUpTo<Reading>(readings, seconds), 1, readings.Length - 1);
        var before = readings[next - 1];
        var after = readings[next];
        var step = after.TimeSeconds - before.TimeSeconds;
        var since = seconds - before.TimeSeconds;
        return step <= LongestBridgeSeconds && since >= 0 && since <= step
            ? Vector3D.Lerp(before.Value, after.Value, since / step)
            : null;
    }

    private readonly record struct Reading(double TimeSeconds, Vector3D Value) : IStamped;
}
