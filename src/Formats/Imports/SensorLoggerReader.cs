using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads a recording of the Sensor Logger app: its Orientation.csv or Gyroscope.csv, and the tables beside that.
/// </summary>
internal static class SensorLoggerReader
{
    private const string Elapsed = "seconds_elapsed";

    public static bool Recognizes(FileHead head) => head.HasAll("time", Elapsed) && !head.HasAny("ax");

    public static bool Leads(FileHead head) => SensorFolder.Leads(head.Path, head.HasAny("qw"));

    public static void Read(ImuReading reading)
    {
        var path = reading.Text.Path;
        using var table = CsvTable.Open(reading.Text, Elapsed);
        var isGyroscope = SensorFolder.IsCalled(path, "Gyroscope");
        reading.Found.IsNamedByFolder =
            isGyroscope || (table.Has("qw") && path.EndsWith("Orientation.csv", StringComparison.OrdinalIgnoreCase));
        var folder = new SensorFolder(reading, Elapsed);
        var force = ReadForce(folder);
        var rows = reading.Found.Rows();
        if (isGyroscope && force is not null)
        {
            var sign = IsNegated(reading) ? -1 : 1;
            folder.ReadRaw(table, seconds => force(seconds) * sign);
        }
        else
        {
            // Its angles are in another order, and on Android with other signs, so only the quaternion is read.
            var elapsed = table.Column(Elapsed);
            var quaternion = SampleColumns.Find(table, "qw", "qx", "qy", "qz");
            new SampleColumns(table, quaternion, matrix: null, euler: null).ReadRows(
                rows,
                "Name the recording's Orientation.csv, or a Gyroscope.csv with acceleration and gravity beside it.",
                () => table.Number(elapsed));

            // An iPhone gives the negative of the specific force, unless the app is set to standardise it.
            var sign = rows.Rows.Sum(row => (row.ZUpFromSensor * force?.Invoke(row.TimeSeconds))?.Z) < 0 ? -1 : 1;
            rows.Revise(row => row with { SpecificForce = force?.Invoke(row.TimeSeconds) * sign });
        }

        reading.Found.Clock =
            ReadStart(reading.Head) is { } start ? FileClock.Unix with { OriginSeconds = start } : null;
    }

    /// <summary>Its Accelerometer.csv is without gravity.</summary>
    private static Func<double, Vector3D?>? ReadForce(SensorFolder folder) =>
        folder.Track("TotalAcceleration")
            ?? ((folder.Track("Accelerometer"), folder.Track("Gravity")) is ({ } free, { } gravity)
                ? seconds => free(seconds) + gravity(seconds)
                : null);

    /// <summary>Without an orientation, nothing in the readings tells up from down.</summary>
    private static bool IsNegated(ImuReading reading)
    {
        var path = SensorFolder.Beside(reading.Text.Path, "Metadata") ?? throw reading.Fault(
            "Metadata.csv is not beside it, so the sign of its acceleration is not known.",
            "Copy the recording's whole folder.");
        reading.Found.Companions.Add(path);
        var metadata = FileHead.Read(path);
        return metadata.HasAny("ios") && !(metadata.HasAny("standardisation") && metadata.HasAny("true"));
    }

    /// <summary>When the recording began, from the first row's Unix nanoseconds.</summary>
    private static double? ReadStart(FileHead head)
    {
        using var file = TextFile.Open(head.Path);
        using var table = CsvTable.Open(file, Elapsed);
        return table.MoveNext()
            && table.Number(table.Column("time")) / 1e9 - table.Number(table.Column(Elapsed)) is > 0 and var seconds
            ? seconds
            : null;
    }
}
