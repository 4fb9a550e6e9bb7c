using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads an export of the phyphox app: its Orientation.csv or Gyroscope.csv, and the tables beside that.
/// </summary>
internal static class PhyphoxReader
{
    private const string Time = "time (s)";

    // About 8 degrees. A sensor that tilts less than that tells nothing.
    private const double LeastWander = 0.01;

    private static readonly string[] OrientationNames =
        ["time", "w", "x", "y", "z", "direct", "yaw", "pitch", "roll", ""];
    private static readonly string[] Tables =
        ["Accelerometer", "Gyroscope", "Magnetometer", "Linear Acceleration", "Gravity"];

    public static bool Recognizes(FileHead head) =>
        HoldsOrientation(head) || (head.HasAny(Time) && Tables.Any(name => SensorFolder.IsCalled(head.Path, name)));

    public static bool Leads(FileHead head) => SensorFolder.Leads(head.Path, HoldsOrientation(head));

    public static void Read(ImuReading reading)
    {
        var path = reading.Text.Path;
        using var table = CsvTable.Open(reading.Text, Time);
        var isGyroscope = SensorFolder.IsCalled(path, "Gyroscope");
        reading.Found.IsNamedByFolder = isGyroscope || SensorFolder.IsCalled(path, "Orientation");
        var folder = new SensorFolder(reading, Time);
        var force = folder.Track("Accelerometer");
        var meta = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, "meta");
        reading.Found.Clock = ReadClock(reading, Path.Combine(meta, "time.csv"));
        if (isGyroscope && force is not null && reading.Head.Mentions("rad/s"))
        {
            folder.ReadRaw(table, force);
            return;
        }

        var time = table.Column(Time);
        var rows = reading.Found.Rows();
        var quaternion = table.Has("w") ? SampleColumns.Find(table, "w", "x", "y", "z") : null;
        var angles = quaternion is null ? SampleColumns.FindBare(table, "roll", "pitch", "yaw") : null;
        new SampleColumns(table, quaternion, matrix: null, angles).ReadRows(
            rows, "Name the export's Orientation.csv, or a Gyroscope.csv with Accelerometer.csv beside it.",
            () => table.Number(time));
        if (quaternion is null && (Directory.Exists(meta) || SeemsExchanged(reading, rows.Rows)))
            rows.Revise(Exchange);
        rows.Revise(row => row with { SpecificForce = force?.Invoke(row.TimeSeconds) });
    }

    private static bool HoldsOrientation(FileHead head) => head.Row(Time) is { } row
        && row.Select(SampleColumns.Bare).ToList() is var names && names.TrueForAll(OrientationNames.Contains)
        && (names.Contains("w") || (names.Contains("yaw") && !head.Mentions("(rad")));

    /// <summary>The app calls the turn about x its yaw, and that about z its roll.</summary>
    private static ImuSample Exchange(ImuSample row)
    {
        var (w, x, y, z) = row.ZUpFromSensor;
        var aboutX = Math.Atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y));
        var aboutY = Math.Asin(Math.Clamp(2 * (w * y - x * z), -1, 1));
        var aboutZ = Math.Atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));
        return row with { ZUpFromSensor = Rotation.FromRollPitchYaw(new(aboutZ, aboutY, aboutX)) };
    }

    /// <summary>
    /// Others write the same header and mean the usual angles. People turn about the vertical, so the reading under
    /// which
    /// the sensor tilts far less is the right one.
    /// </summary>
    private static bool SeemsExchanged(ImuReading reading, IReadOnlyList<ImuSample> rows)
    {
        var asNamed = WorldUp.Wander(rows, Vector3D.UnitZ);
        var isExchanged =
            asNamed > LeastWander && WorldUp.Wander([.. rows.Select(Exchange)], Vector3D.UnitZ) < 0.5 * asNamed;
        reading.Found.Notes.Add(
            $"{Path.GetFileName(reading.Text.Path)} has only angles, "
                + "and phyphox calls the turn about the vertical its roll. Here "
                + (isExchanged
                    ? "the motion shows that, and it is read so. "
                    : "nothing shows that, so yaw is taken for it. ")
                + "Keep the export's meta folder beside it, or name its columns in the session.");
        return isExchanged;
    }

    /// <summary>The export tells when it was started. After a pause, its times no longer count from then.</summary>
    private static FileClock ReadClock(ImuReading reading, string path)
    {
        if (File.Exists(path) && FileHead.Read(path) is var events && events.Row("start") is [_, _, var stamp, ..]
            && events.Lines.Count(line => line.Contains("START", StringComparison.Ordinal)) == 1
            && CsvTable.TryParseNumber(stamp, out var seconds) && double.IsFinite(seconds))
        {
            reading.Found.Companions.Add(path);
            return FileClock.Unix with { OriginSeconds = seconds };
        }

        return new("phyphox", IsFreeRunning: true);
    }
}
