using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads VipLive's own IMU tables: <c>time,qw,qx,qy,qz,ax,ay,az</c>, or raw, <c>time,ax,ay,az,gx,gy,gz,mx,my,mz</c>.
/// </summary>
internal static partial class ImuCsvReader
{
    private const double QuaternionNormTolerance = 0.1;

    // Far beyond any worn accelerometer, yet high enough to let a wrong unit through to the rest check, which names it.
    private const double LargestAcceleration = 1e5;

    private static readonly string[] Quaternion = ["qw", "qx", "qy", "qz"];
    private static readonly string[] Force = ["ax", "ay", "az"];
    private static readonly string[] Rate = ["gx", "gy", "gz"];
    private static readonly string[] Field = ["mx", "my", "mz"];

    /// <summary>Whether a file has the columns of raw samples, with an orientation or without.</summary>
    public static bool HasRawColumns(FileHead head) => head.HasAny("time") && head.HasAny(Force) && head.HasAny(Rate);

    public static void Read(ImuReading reading)
    {
        if (reading.Head.HasAny(Rate) && !reading.Head.HasAny(Quaternion))
            ReadRaw(reading.Text, reading.Found.Rows());
        else
            ReadOriented(reading.Text, reading.Found.Rows());
    }

    private static void ReadOriented(TextFile file, TimeSeries<ImuSample> samples)
    {
        using var table = CsvTable.Open(file, ["time", .. Quaternion, .. Force]);
        var time = table.Column("time");
        var turn = Array.ConvertAll(Quaternion, table.Column);
        var force = Find(table, Force, AccelerationName());
        while (table.MoveNext())
        {
            var seconds = table.Number(time);
            var orientation = new Rotation(
                table.Number(turn[0]), table.Number(turn[1]), table.Number(turn[2]), table.Number(turn[3]));
            samples.AddChecked(table.Location, new(seconds, orientation, force is null ? null : Vector(table, force)));
        }
    }

    /// <summary>The samples' orientations are yet to be filled in.</summary>
    public static void ReadRaw(TextFile file, TimeSeries<ImuSample> samples)
    {
        using var table = CsvTable.Open(file, ["time", .. Force, .. Rate]);
        var time = table.Column("time");
        var force = Array.ConvertAll(Force, table.Column);
        var rate = Array.ConvertAll(Rate, table.Column);
        var field = Find(table, Field, FieldName());
        while (table.MoveNext())
        {
            var read = field is null ? (Vector3D?)null : Vector(table, field);
            var sample = ImuSample.FromRaw(table.Number(time), Vector(table, force), Vector(table, rate), read);
            samples.AddChecked(table.Location, sample);
        }
    }

    /// <summary>Adds a sample as a file gave it, normalised, or counts it as skipped if it cannot be a reading.</summary>
    public static void AddChecked(this TimeSeries<ImuSample> samples, SourceLocation location, ImuSample sample)
    {
        var force = sample.SpecificForce ?? Vector3D.Zero;
        var isFinite = double.IsFinite(sample.TimeSeconds) && sample.ZUpFromSensor.IsFinite && force.IsFinite;
        if (!isFinite || sample.Raw?.IsSound == false)
            samples.Skip(location, "a value is missing or not finite");
        else if (Math.Abs(sample.ZUpFromSensor.Norm - 1) > QuaternionNormTolerance)
            samples.Skip(location, "the quaternion's length is not 1");
        else if (force.Length > LargestAcceleration)
            samples.Skip(location, "the acceleration is beyond any sensor's range");
        else
            samples.Add(location, sample with { ZUpFromSensor = sample.ZUpFromSensor.Normalized() });
    }

    /// <summary>Columns that may be absent. What seems to be one of them, misnamed, is not lost in silence.</summary>
    private static int[]? Find(CsvTable table, string[] names, Regex alike) =>
        table.Columns.Any(alike.IsMatch) ? Array.ConvertAll(names, table.Column) : null;

    private static Vector3D Vector(CsvTable table, int[] columns) =>
        new(table.Number(columns[0]), table.Number(columns[1]), table.Number(columns[2]));

    [GeneratedRegex(@"^a[\W_]?[xyz]\b|acc(?!ura)")]
    private static partial Regex AccelerationName();

    [GeneratedRegex(@"^m[\W_]?[xyz]\b|^mag.*[xyz]\b")]
    private static partial Regex FieldName();
}
