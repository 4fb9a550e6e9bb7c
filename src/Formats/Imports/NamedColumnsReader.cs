using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>Reads a table of no known format, whose columns and units the session names.</summary>
internal static class NamedColumnsReader
{
    // An Arduino's micros() and millis().
    private const double CounterPeriod = 1L << 32;

    public static void Read(ImuReading reading, ColumnSettings named)
    {
        using var table = Open(reading.Text, reading.Head, named);
        int[]? Find(params Quantity[] group) =>
            named.Has(group[0]) ? Array.ConvertAll(group, quantity => Place(table, named, quantity)) : null;
        var columns =
            new SampleColumns(table, Find(ColumnSettings.Quaternion), matrix: null, Find(ColumnSettings.Angles))
            {
                Acceleration = Find(ColumnSettings.Acceleration),
                AngularVelocity = Find(ColumnSettings.AngularVelocity),
                MagneticField = Find(ColumnSettings.MagneticField),
                Units = named.Units,
            };
        var sensor = Find(Quantity.Sensor)?[0];
        var time = Find(Quantity.Time)?[0];
        Func<double>? readSeconds = null;
        while (table.MoveNext())
        {
            if (sensor is not null && table.IsCutShort && table.Cell(sensor.Value + 1).IsEmpty)
                continue;

            var rows = reading.Found.Rows(sensor is { } name ? table.Name(name) : "");
            columns.AddRow(rows, time is { } column
                ? (readSeconds ??= ChooseClock(reading, table, column, named.Units.Time))()
                : (rows.Rows.Count + (rows.Skipped?.Count ?? 0)) / reading.RequireRate());
        }
    }

    public static CsvTable Open(TextFile file, FileHead head, ColumnSettings named) => named.Headers.Count > 0
        ? CsvTable.Open(file, head, [.. named.Headers.Values.Select(CsvTable.ColumnName)])
        : CsvTable.OpenByPlace(file, head);

    public static int Place(CsvTable table, ColumnSettings named, Quantity quantity) =>
        named.Headers.TryGetValue(quantity, out var header) ? table.Column(CsvTable.ColumnName(header))
        : named.Places[quantity] is var place && place < table.Columns.Count ? place
        : throw new InputException(
            table.Location with { Line = table.Location.Line + 1 },
            Invariant($"The rows have {table.Columns.Count} cells, and columns has {quantity.Name()} in cell {place + 1}."),
            "Correct its columns.");

    /// <summary>Seconds are on the session's clock, as in our own tables. Any other time is a device's.</summary>
    private static Func<double> ChooseClock(ImuReading reading, CsvTable table, int column, double secondsPerUnit)
    {
        if (double.IsFinite(TimeOfDay.Parse(table.Cell(column))))
        {
            var days = new WrappingCounter(TimeOfDay.WrapSeconds);
            reading.Found.Clock = new("time of day") { WrapsSeconds = [TimeOfDay.WrapSeconds] };
            return () => days.Continue(TimeOfDay.Read(table, column));
        }

        var counter = new WrappingCounter(CounterPeriod);
        reading.Found.Clock =
            secondsPerUnit == 1 ? null : new("named columns") { WrapsSeconds = [CounterPeriod * secondsPerUnit] };
        return () => counter.Continue(table.Number(column)) * secondsPerUnit;
    }
}
