using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The columns of a vendor's table that make a sample. Each is null where the table lacks it.</summary>
/// <param name="quaternion">W first.</param>
/// <param name="matrix">Row by row.</param>
/// <param name="euler">Roll, pitch and yaw.</param>
internal sealed class SampleColumns(CsvTable table, int[]? quaternion, int[]? matrix, int[]? euler)
{
    private const double DeterminantTolerance = 0.1;

    /// <summary>In the sensor's axes, with gravity.</summary>
    public int[]? Acceleration { get; init; }

    /// <summary>In m/s² in the world's axes, without gravity.</summary>
    public int[]? FreeAcceleration { get; init; }

    /// <summary>With the acceleration and any field, it stands in for an orientation that the table lacks.</summary>
    public int[]? AngularVelocity { get; init; }

    public int[]? MagneticField { get; init; }
    public ColumnUnits Units { get; init; } = new();
    public Rotation ZUpFromWorld { get; init; } = Rotation.Identity;

    private bool HasOrientation => (quaternion ?? matrix ?? euler) is not null;

    /// <summary>The places of columns that come together or not at all.</summary>
    public static int[]? Find(CsvTable table, params string[] names) => names.Any(table.Has) ? Array.ConvertAll(names, table.Column) : null;

    /// <summary>A column's name without spaces or its unit, whose signs a legacy code page garbles.</summary>
    public static string Bare(string name) =>
        CsvTable.ColumnName(name.Split('(', '[')[0]).Replace(" ", "", StringComparison.Ordinal);

    /// <summary>As <see cref="Find"/>, by <see cref="Bare"/> names.</summary>
    public static int[]? FindBare(CsvTable table, params string[] names) => Find(
        table, Array.ConvertAll(names, name => table.Columns.FirstOrDefault(column => Bare(column) == name, name)));

    /// <summary>What an accelerometer reads, from the acceleration without gravity in the world's axes.</summary>
    public static Vector3D WithGravity(Rotation zUpFromSensor, Vector3D free) =>
        zUpFromSensor.Normalized().Inverse() * (free + Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared);

    public static Vector3D? ReadVector(CsvTable table, int[]? columns) =>
        columns is not null
        && new Vector3D(table.Number(columns[0]), table.Number(columns[1]), table.Number(columns[2])) is { IsFinite: true } vector
            ? vector
            : null;

    /// <summary>Refuses a table from which no orientation can be had.</summary>
    /// <param name="remedy">How to get a better one from the vendor's software.</param>
    public SampleColumns Required(string remedy) =>
        HasOrientation || (Acceleration is not null && AngularVelocity is not null)
            ? this
            : throw new InputException(
                table.Location, "This table has no orientation, nor both acceleration and rate of turn.", remedy);

    /// <summary>Adds every row of the table.</summary>
    /// <param name="remedy">As for <see cref="Required"/>.</param>
    /// <param name="readSeconds">Gives the time of the current row.</param>
    public void ReadRows(TimeSeries<ImuSample> samples, string remedy, Func<double> readSeconds)
    {
        Required(remedy);
        while (table.MoveNext())
            AddRow(samples, readSeconds());
    }

    public void AddRow(TimeSeries<ImuSample> samples, double seconds)
    {
        var cause = HasOrientation ? "the orientation is missing or is not a rotation" : "a value is missing";
        if (Read(seconds) is { } sample)
            samples.AddChecked(table.Location, sample);
        else
            samples.Skip(table.Location, cause);
    }

    /// <summary>The current row, unchecked. Null if it lacks what a sample needs.</summary>
    public ImuSample? Read(double seconds)
    {
        // An on-board recording begins with a row of zeros, which is not free fall.
        var force = ReadVector(table, Acceleration) is { LengthSquared: > 0 } read
            ? read * Units.Acceleration
            : (Vector3D?)null;
        if (!HasOrientation)
        {
            return (force, ReadVector(table, AngularVelocity)) is ({ } measured, { } turning)
                ? ImuSample.FromRaw(
                    seconds, measured, turning * Units.AngularVelocity, ReadVector(table, MagneticField))
                : null;
        }

        if (ZUpFromWorld * ReadOrientation() is not { } zUpFromSensor)
            return null;
        if (force is null && ReadVector(table, FreeAcceleration) is { } free)
            force = WithGravity(zUpFromSensor, ZUpFromWorld * free);
        return new(seconds, zUpFromSensor, force);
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

        return ReadVector(table, euler) is { } angles ? Rotation.FromRollPitchYaw(angles * Units.Angles) : null;
    }
}
