using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads an OpenSim .sto table of orientations: a column for each sensor, and <c>w,x,y,z</c> in each cell.</summary>
internal static class OpenSenseReader
{
    private const string Remedy = "Name the file of orientations, which OpenSense calls *_orientations.sto.";

    public static bool Recognizes(FileHead head) => head.HasAny("endheader");

    /// <summary>OpenSim keeps joint angles, forces and accelerations in the same kind of file.</summary>
    public static bool HoldsOrientation(FileHead head) => "Quaternion".Equals(head.Value("DataType"), StringComparison.OrdinalIgnoreCase);

    public static void Read(ImuReading reading)
    {
        if (!HoldsOrientation(reading.Head))
            throw new InputException(new(reading.Text.Path), "This OpenSim table does not say DataType=Quaternion.", Remedy);

        using var table = CsvTable.Open(reading.Text, "time");
        var time = table.Column("time");
        var sensors = table.Columns
            .Where(name => name is not ("time" or ""))
            .Select(name => (Column: table.Column(name), Rows: reading.Found.Rows(name)))
            .ToList();
        if (sensors.Count == 0)
            throw new InputException(table.Location, "This table has no column but time.", Remedy);

        while (table.MoveNext())
        {
            foreach (var (column, rows) in sensors)
                rows.AddChecked(table.Location, new(table.Number(time), ReadQuaternion(table, column), null));
        }

        reading.Found.IsYUp = WorldUp.IsYByMotion(reading.Found.AllRows);
    }

    private static Rotation ReadQuaternion(CsvTable table, int column)
    {
        var cell = table.Cell(column).Trim("~[]()");
        Span<double> values = [double.NaN, double.NaN, double.NaN, double.NaN];
        var count = 0;
        foreach (var part in cell.Split(','))
        {
            if (count < values.Length && !CsvTable.TryParseNumber(cell[part], out values[count]))
                values[count] = double.NaN;
            count++;
        }

        // Too few parts are a row that was cut short, and leave a NaN that has it skipped.
        return count <= values.Length
            ? new(values[0], values[1], values[2], values[3])
            : throw new InputException(
                table.Location, $"{Spelling.Quote(cell)} is not four numbers.", "Write each cell as w,x,y,z, with decimal points.");
    }
}
