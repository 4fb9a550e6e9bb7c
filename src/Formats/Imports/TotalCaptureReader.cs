using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads a TotalCapture .sensors file: each frame's number on a line, then a line for each sensor.</summary>
internal static class TotalCaptureReader
{
    private const double UsualRateHz = 60;
    private const int SampleCells = 8;

    public static bool Recognizes(FileHead head)
    {
        var rows = head.Lines.Select(Split).Where(cells => cells.Length > 0).ToList();
        return rows.Zip(rows.Skip(1)).Any(pair => FrameNumber(pair.First) is not null && IsSample(pair.Second));
    }

    public static void Read(ImuReading reading)
    {
        var file = reading.Text;
        var rateHz = reading.RateHz ?? UsualRateHz;
        var cut = new CutRow('\t');
        double? frame = null;
        TimeSeries<ImuSample>? latest = null;
        bool IsWhole(string[] cells) =>
            string.Join('\t', cells) is var row && cut.WholePart(row, file.IsLineUnfinished).Length == row.Length;
        while (file.ReadLine(out var line))
        {
            var cells = Split(line.ToString());
            if (FrameNumber(cells) is { } number)
            {
                frame = number;
            }
            else if (frame is not null && IsSample(cells) && IsWhole(cells))
            {
                var values = Array.ConvertAll(
                    cells[1..SampleCells], cell => CsvTable.TryParseNumber(cell, out var value) ? value : double.NaN);
                var orientation = new Rotation(values[0], values[1], values[2], values[3]);
                latest = reading.Found.Rows(cells[0]);
                latest.AddChecked(file.Location, new((frame.Value - 1) / rateHz, orientation, Vector3D.Read(values.AsSpan(4))));
            }
            else if (cells is [[not ('#' or '/' or '\u001A'), ..], ..])
            {
                // Above the first sample stand the counts of sensors and frames, which the lines themselves tell.
                latest?.Skip(file.Location, "the line is neither a frame's number nor a name, a quaternion and an acceleration");
            }
        }

        reading.Found.IsYUp = WorldUp.IsYByGravity(reading.Found.AllRows);
    }

    private static string[] Split(string line) =>
        line.Split(line.AsSpan().ContainsAny("\t;") ? [' ', '\t', ';', '"'] : [' ', ',', '"'], StringSplitOptions.RemoveEmptyEntries);

    private static double? FrameNumber(string[] cells) =>
        cells is [var only] && CsvTable.TryParseNumber(only, out var number) && double.IsInteger(number) ? number : null;

    // The _AuxFields files add a gyroscope and a magnetometer.
    private static bool IsSample(string[] cells) =>
        cells.Length is SampleCells or SampleCells + 6 && char.IsLetter(cells[0][0]) && CsvTable.TryParseNumber(cells[1], out _);
}
