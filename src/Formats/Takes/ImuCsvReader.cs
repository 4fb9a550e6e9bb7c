using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads VipLive's own IMU table: <c>time,qw,qx,qy,qz,ax,ay,az</c>.</summary>
internal static class ImuCsvReader
{
    private const double QuaternionNormTolerance = 0.1;

    // Far beyond any worn accelerometer, yet high enough to let a wrong unit through to the rest check, which names it.
    private const double LargestAcceleration = 1e5;

    private static readonly string[] Names = ["time", "qw", "qx", "qy", "qz", "ax", "ay", "az"];

    public static void Read(TextFile file, TimeSeries<ImuSample> samples)
    {
        using var table = CsvTable.Open(file, Names);

        // Only a table with nothing but orientations goes without acceleration: any other named column may be it, misnamed.
        var hasAcceleration = table.Columns.Count(name => name.Length > 0) > 5;
        var columns = Array.ConvertAll(hasAcceleration ? Names : Names[..5], table.Column);
        Span<double> values = stackalloc double[Names.Length];
        while (table.MoveNext())
        {
            for (var index = 0; index < columns.Length; index++)
                values[index] = table.Number(columns[index]);

            var orientation = new Rotation(values[1], values[2], values[3], values[4]);
            samples.AddChecked(table.Location, new(values[0], orientation, hasAcceleration ? Vector3D.Read(values[5..]) : null));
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
}
