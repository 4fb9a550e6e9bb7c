using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Reads a line that an Arduino sketch prints, by the columns that the session names.</summary>
internal static partial class SketchLine
{
    private const int FewestNumbers = 3;
    private const int FewestLines = 2;

    private static readonly char[] SeparatorsBesideComma = [' ', ';', '|', '\u00A0'];
    private static readonly char[] Separators = [',', .. SeparatorsBesideComma];

    /// <summary>The line without the space around it, and with spaces for tabs, which messages cannot show.</summary>
    public static string Text(ReadOnlySpan<byte> line) =>
        Encoding.UTF8.GetString(line).Trim().TrimStart('\uFEFF').Replace('\t', ' ');

    /// <summary>The last of several lines of numbers, if that is what these bytes are.</summary>
    public static string? FindExample(ReadOnlySpan<byte> bytes)
    {
        // The first and the last may be cut.
        var lines = Text(bytes).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).Skip(1).SkipLast(1)
            .Where(line => Fields(line, Separators).Count(field => Number(field) is not null) >= FewestNumbers)
            .ToList();
        return lines.Count >= FewestLines && !NoiseWatch.IsNoise(NoiseWatch.CountOdd(bytes), bytes.Length)
            ? lines[^1]
            : null;
    }

    /// <summary>What follows the prefix, or null for a line without it.</summary>
    public static string? Body(string line, LineSettings settings) =>
        line.StartsWith(settings.Prefix, StringComparison.Ordinal) ? line[settings.Prefix.Length..] : null;

    /// <summary>
    /// A line's values without their labels. Commas part them, unless only decimal commas give the count.
    /// </summary>
    public static string[] Fields(string body, int expectedCount)
    {
        var fields = Fields(body, Separators);
        return fields.Length != expectedCount
            && Fields(body, SeparatorsBesideComma) is var whole && whole.Length == expectedCount
            ? whole
            : fields;
    }

    /// <summary>Null unless there is a field for each column, and a number in each that needs one.</summary>
    public static (string? Sensor, DeviceSample Sample)? Read(string body, LineSettings settings)
    {
        var fields = Fields(body, settings.ColumnCount);
        if (fields.Length != settings.ColumnCount)
            return null;

        var columns = settings.Columns;
        var values = new double[Enum.GetValues<Quantity>().Length];
        foreach (var (quantity, place) in columns.Places.Where(column => column.Key != Quantity.Sensor))
        {
            if (Number(fields[place]) is not { } number)
                return null;
            values[(int)quantity] = number;
        }

        var sensor = columns.Has(Quantity.Sensor) ? fields[columns.Places[Quantity.Sensor]] : null;
        return (sensor, Sample(columns, values));
    }

    private static DeviceSample Sample(ColumnSettings columns, double[] values)
    {
        double Value(Quantity quantity) => values[(int)quantity];
        Vector3D Vector(Quantity first) => new(Value(first), Value(first + 1), Value(first + 2));

        var units = columns.Units;
        double? seconds = columns.Has(Quantity.Time) ? Value(Quantity.Time) * units.Time : null;
        var force = Vector(Quantity.Ax) * units.Acceleration;
        if (!columns.Has(Quantity.Qw) && !columns.Has(Quantity.Roll))
        {
            Vector3D? field = columns.Has(Quantity.Mx) ? Vector(Quantity.Mx) : null;
            return DeviceSample.FromRaw(force, Vector(Quantity.Gx) * units.AngularVelocity, field, seconds);
        }

        var zUpFromSensor = columns.Has(Quantity.Qw)
            ? new(Value(Quantity.Qw), Value(Quantity.Qx), Value(Quantity.Qy), Value(Quantity.Qz))
            : Rotation.FromRollPitchYaw(Vector(Quantity.Roll) * units.Angles);
        return new(zUpFromSensor, columns.Has(Quantity.Ax) ? force : null, seconds);
    }

    private static string[] Fields(string body, char[] separators) =>
        Label().Replace(body, " ").Split(separators, StringSplitOptions.RemoveEmptyEntries);

    private static double? Number(string field) =>
        double.TryParse(
            field.TrimEnd(',').Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    [GeneratedRegex(@"\p{L}[^\s,;|:=]*\s*[:=]", RegexOptions.NonBacktracking)]
    private static partial Regex Label();
}
