using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads a tracker's table: <c>time,x,y,z,qw,qx,qy,qz</c>.</summary>
internal static class TrackerCsvReader
{
    private static readonly string[] Names = ["time", "x", "y", "z", "qw", "qx", "qy", "qz"];

    public static TrackerSample[] Read(TrackerSettings tracker, List<SkippedRows> skipped)
    {
        if (tracker.File is not { } path)
            return [];

        using var file = TextFile.Open(path, tracker.Location);
        using var table = CsvTable.Open(file, Names);
        var samples = new TimeSeries<TrackerSample>(path, sample => sample.TimeSeconds, []);
        var columns = Array.ConvertAll(Names, table.Column);
        Span<double> values = stackalloc double[Names.Length];
        while (table.MoveNext())
        {
            for (var index = 0; index < columns.Length; index++)
                values[index] = table.Number(columns[index]);

            var sample = new TrackerSample(
                values[0], new(values[1], values[2], values[3]), new(values[4], values[5], values[6], values[7]));
            if (sample.IsSound)
                samples.Add(table.Location, sample.Normalized());
            else if (!IsLostTracking(sample))
                samples.Skip(table.Location, "a value is missing, or the quaternion's length is not 1");
        }

        var rows = samples.Finish();
        if (samples.Skipped is { } unusable)
            skipped.Add(unusable);
        return rows;
    }

    /// <summary>Loggers go on writing rows then, with a time and with blanks or zeros for the pose.</summary>
    private static bool IsLostTracking(in TrackerSample sample) => double.IsFinite(sample.TimeSeconds)
        && ((sample.Position == default && sample.WorldFromDevice == default)
            || (double.IsNaN(sample.Position.X) && double.IsNaN(sample.Position.Y) && double.IsNaN(sample.Position.Z)));
}
