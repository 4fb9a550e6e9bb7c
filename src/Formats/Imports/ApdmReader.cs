namespace VipLive.Formats;

/// <summary>Reads the CSV of APDM's Motion Studio, which has a block of columns for each Opal.</summary>
internal static class ApdmReader
{
    // No recording is this many seconds long, so such a time is Unix microseconds.
    private const double LeastMicroseconds = 1e12;

    public static bool Recognizes(FileHead head) =>
        head.HasAll("format=7", "accelerometer") || (head.Row("time") is { } row && row.Any(IsAcceleration));

    public static void Read(ImuReading reading)
    {
        var head = reading.Head;
        var isFormat7 = head.HasAny("format=7");
        using var table = isFormat7 ? CsvTable.Open(reading.Text, "x", "y", "z") : CsvTable.Open(reading.Text, "time");
        var time = isFormat7 ? 0 : table.Column("time");
        var sensors = (isFormat7 ? StackedNames(head, table) : JoinedNames(head))
            .GroupBy(column => column.Sensor)
            .Select(block => (Rows: reading.Found.Rows(block.Key), Columns: FindColumns(table, block)))
            .ToList();
        while (table.MoveNext())
        {
            var stamp = table.Number(time);
            if (stamp > LeastMicroseconds)
                reading.Found.Clock = FileClock.Unix;
            foreach (var (rows, columns) in sensors)
                columns.AddRow(rows, stamp > LeastMicroseconds ? stamp / 1e6 : stamp);
        }
    }

    private static bool IsAcceleration(string name) =>
        name.EndsWith("/Acceleration/X", StringComparison.OrdinalIgnoreCase);

    /// <summary>Names such as <c>Lumbar/Orientation/Scalar</c>.</summary>
    private static IEnumerable<Column> JoinedNames(FileHead head) =>
        from cell in head.Row("time")!.Index()
        let parts = cell.Item.Split('/')
        where parts.Length >= 3
        select new Column(cell.Index, string.Join('/', parts[..^2]), parts[^2], parts[^1]);

    /// <summary>
    /// One row has each sensor's number and then its label, the next each quantity once, and the third the axes.
    /// </summary>
    private static IEnumerable<Column> StackedNames(FileHead head, CsvTable table)
    {
        var labels = head.Row("format=7") ?? [];
        var quantities = head.Row("accelerometer") ?? [];
        int[] starts = [.. quantities.Index()
            .Where(cell => CsvTable.ColumnName(cell.Item) == "accelerometer").Select(cell => cell.Index)];
        return
            from block in starts.Zip([.. starts.Skip(1), table.Columns.Count])
            let label = labels.Take(block.First..block.Second).LastOrDefault(cell => cell.Length > 0, "")
            from place in Enumerable.Range(0, block.Second).Skip(block.First)
            select new Column(
                place, label, quantities.Take(place + 1).Last(cell => cell.Length > 0),
                table.Columns.ElementAtOrDefault(place) ?? "");
    }

    private static SampleColumns FindColumns(CsvTable table, IEnumerable<Column> block)
    {
        // Between the two layouts, only the first letters of the names agree: S is Scalar.
        int[]? Find(string axes, params string[] quantities)
        {
            var found =
                block.Where(column => quantities.Contains(column.Quantity, StringComparer.OrdinalIgnoreCase)).ToList();
            int[] places = [.. axes.SelectMany(axis => found
                .Where(column => column.Axis.StartsWith($"{axis}", StringComparison.OrdinalIgnoreCase))
                .Select(column => column.Place))];
            return places.Length == axes.Length ? places : null;
        }

        return new SampleColumns(table, Find("sxyz", "Orientation"), matrix: null, euler: null)
        {
            Acceleration = Find("xyz", "Acceleration", "Accelerometer"),
            AngularVelocity = Find("xyz", "Angular Velocity", "Gyroscope"),
            MagneticField = Find("xyz", "Magnetic Field", "Magnetometer"),
        }.Required("Export it again with the orientation, and give each sensor a label of its own.");
    }

    private readonly record struct Column(int Place, string Sensor, string Quantity, string Axis);
}
