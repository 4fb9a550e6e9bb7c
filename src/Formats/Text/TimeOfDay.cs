using System.Globalization;
using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Reads the time of day at the end of a cell, in seconds. A take is far shorter than a day, so the date before it is
/// not
/// needed, and may be written as any country does.
/// </summary>
internal static partial class TimeOfDay
{
    public const double WrapSeconds = 86_400;

    /// <summary>NaN if there is none.</summary>
    public static double Parse(ReadOnlySpan<char> cell)
    {
        if (!cell.Contains(':') || Pattern().Match(cell.ToString()) is not { Success: true } match)
            return double.NaN;

        double Part(string name) => double.Parse("0" + match.Groups[name].Value, CultureInfo.InvariantCulture);
        var hour = match.Groups["half"].Value switch
        {
            "" => Part("hour"),
            "a" or "A" => Part("hour") % 12,
            _ => Part("hour") % 12 + 12,
        };
        return 3600 * hour + 60 * Part("minute") + Part("second") + Part("milliseconds") / 1000
            + Part("decimals") / Math.Pow(10, match.Groups["decimals"].Length);
    }

    /// <summary>
    /// The time in a column of the current row, or NaN where the cell is empty. Other text is refused.
    /// </summary>
    public static double Read(CsvTable table, int column) =>
        Parse(table.Cell(column)) is var seconds
            && (double.IsFinite(seconds) || table.Cell(column).IsEmpty || table.IsCutShort)
            ? seconds
            : throw new InputException(
                table.Location,
                $"{Spelling.Quote(table.Cell(column))} is not a time such as 14:05:09.250.",
                "Use the file as it was exported: spreadsheets drop a time's hours or decimals.");

    // WitMotion puts a colon before the milliseconds, and does not pad them.
    [GeneratedRegex(
        @"(^|[T\s])(?<hour>[0-9]{1,2}):(?<minute>[0-9]{1,2}):(?<second>[0-9]{1,2})"
            + @"([.,](?<decimals>[0-9]{1,9})|:(?<milliseconds>[0-9]{1,3}))?"
            + @"\s*((?<half>[AaPp])[Mm])?\s*(Z|[+-][0-9:]{2,5})?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
