using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The columns of a vendor's table that make a sample. Each is null where the table lacks it.</summary>
/// <param name="quaternion">W first.</param>
/// <param name="matrix">Row by row.</param>
/// <param name="euler">Roll, pitch and yaw in degrees.</param>
internal sealed class SampleColumns(CsvTable table, int[]? quaternion, int[]? matrix, int[]? euler)
{
    private const double DeterminantTolerance = 0.1;

    /// <summary>In m/s² in the sensor's axes, with gravity.</summary>
    public int[]? Acceleration { get; init; }

    /// <summary>In m/s² in the world's axes, without gravity.</summary>
    public int[]? FreeAcceleration { get; init; }

    public Rotation ZUpFromWorld { get; init; } = Rotation.Identity;

    /// <summary>The places of columns that come together or not at all.</summary>
    public static int[]? Find(CsvTable table, params string[] names) => names.Any(table.Has) ? Array.ConvertAll(names, table.Column) : null;

    public static Vector3D? ReadVector(CsvTable table, int[]? columns) =>
        columns is not null
        && new Vector3D(table.Number(columns[0]), table.Number(columns[1]), table.Number(columns[2])) is { IsFinite: true } vector
            ? vector
            : null;

    /// <summary>Adds every row of the table.</summary>
    /// <param name="remedy">How to get a file with orientations from the vendor's software.</param>
    /// <param name="readSeconds">Gives the time of the current row.</param>
    public void ReadRows(TimeSeries<ImuSample> samples, string remedy, Func<double> readSeconds)
    {
        if ((quaternion ?? matrix ?? euler) is null)
            throw new InputException(table.Location, "This table has no orientation, and VipLive does not work one out.", remedy);

        while (table.MoveNext())
        {
            var seconds = readSeconds();
            if (ReadOrientation() is not { } worldFromSensor)
            {
                samples.Skip(table.Location, "the orientation is missing or is not a rotation");
                continue;
            }

            var zUpFromSensor = ZUpFromWorld * worldFromSensor;
            samples.AddChecked(table.Location, new(seconds, zUpFromSensor, ReadSpecificForce(zUpFromSensor.Normalized())));
        }
    }

    // Exporters write the columns that were ticked, and leave empty those that were not recorded.
    private Rotation? ReadOrientation()
    {
        if (quaternion is [var w, var x, var y, var z]
            && new Rotation(table.Number(w), table.Number(x), table.Number(y), table.Number(z)) is { IsFinite: true } rotation)
        {
            return rotation;
        }

        if (ReadVector(table, matrix?[..3]) is { } first && ReadVector(table, matrix?[3..6]) is { } second
            && ReadVector(table, matrix?[6..]) is { } third)
        {
            var whole = new Matrix3(first, second, third);
            return Math.Abs(whole.Determinant() - 1) < DeterminantTolerance ? Rotation.FromMatrix(whole) : null;
        }

        return ReadVector(table, euler) is { } degrees ? Rotation.FromRollPitchYaw(degrees * (Math.PI / 180)) : null;
    }

    private Vector3D? ReadSpecificForce(Rotation zUpFromSensor)
    {
        // An on-board recording begins with a row of zeros, which is not free fall.
        if (ReadVector(table, Acceleration) is { } force && force != Vector3D.Zero)
            return force;
        return ReadVector(table, FreeAcceleration) is { } free
            ? zUpFromSensor.Inverse() * (ZUpFromWorld * free + Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared)
            : null;
    }
}
