using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The first lines of a file, which tell its format and hold what its maker wrote above the table.</summary>
internal sealed class FileHead
{
    private readonly HashSet<string> cells;

    private FileHead(string path, List<string> lines)
    {
        Path = path;
        IsText = !lines.Exists(line => line.Contains('\0'));
        Lines = IsText ? lines : [];
        FirstNumbers = Lines
            .Select((line, index) => SeparatorOfNumbers(line) is { } separator
                ? (Index: index, Separator: separator, CellCount: Split(line, separator).Length)
                : default)
            .Where(row => row.CellCount > 0)
            .GroupBy(row => (row.Separator, row.CellCount))
            .MaxBy(alike => alike.Count())?.First();
        cells = new(Lines.SelectMany(line => line.Split(Separators)).Select(CsvTable.ColumnName));
    }

    public string Path { get; }
    public bool IsText { get; }

    /// <summary>Whether it is a table with spaces between its cells.</summary>
    public bool IsSpaced => FirstNumbers?.Separator == ' ';

    /// <summary>The last may be only the start of one: JSON and XML often have no line breaks.</summary>
    public IReadOnlyList<string> Lines { get; }

    /// <summary>The first character that is not white space, or zero.</summary>
    public char Opening => Lines.Select(line => line.TrimStart().FirstOrDefault()).FirstOrDefault(first => first != 0);

    private char[] Separators => IsSpaced ? [' '] : CsvTable.Separators;

    public static FileHead Read(string path, SourceLocation namedAt = default)
    {
        using var file = TextFile.Open(path, namedAt);
        var start = new char[32 * 1024];
        using var text = new StringReader(new(start, 0, file.Characters.ReadBlock(start)));
        var lines = new List<string>();
        while (lines.Count < CsvTable.LongestPreambleLines && text.ReadLine() is { } line)
            lines.Add(line.TrimStart('\uFEFF'));
        return new(path, lines);
    }

    /// <summary>Whether any cell is one of these names, given in lower case.</summary>
    public bool HasAny(params string[] names) => names.Any(cells.Contains);

    public bool HasAll(params string[] names) => names.All(cells.Contains);

    public bool Mentions(string text) => Lines.Any(line => line.Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// The first row that has a cell of this name, given in lower case, with its cells as they were written.
    /// </summary>
    public string[]? Row(string name) => Lines
        .SelectMany(line => Separators.Select(separator => Split(line, separator)))
        .FirstOrDefault(row => row.Length > 1 && row.Any(cell => CsvTable.ColumnName(cell) == name)) is { } found
        ? Unquote(found)
        : null;

    /// <summary>
    /// Where the rows of numbers begin. A title may have numbers too, but not the cells that most rows have.
    /// </summary>
    public (int LinesAbove, char Separator, int CellCount)? FirstNumbers { get; }

    /// <summary>
    /// The cells of the row that names the columns: the last above the numbers that suits the caller.
    /// </summary>
    public string[]? Header(Func<string[], bool> suits) => FirstNumbers is var (linesAbove, separator, _)
        ? Lines.Take(linesAbove).Select(line => Unquote(Split(line.TrimStart('#'), separator))).LastOrDefault(suits)
        : null;

    /// <summary>What follows a label, as in <c>// Update Rate: 100.0Hz</c>, <c>DeviceTag:,hips</c> or <c>DataType=Quaternion</c>.</summary>
    public string? Value(string label) => Lines
        .Select(line => Regex.Match(
            line, $"""^[\s/"]*{Regex.Escape(label)}\s*[:=][\s,;|"]*(.*)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
        .FirstOrDefault(match => match.Success)?.Groups[1].Value.TrimEnd(' ', '\t', ',', ';', '|', '"');

    private static string[] Split(string line, char separator) =>
        separator == ' ' ? CsvTable.SplitAtSpaces(line) : line.Split(separator);

    /// <summary>Null unless the line is mostly numbers, and enough of them for an orientation.</summary>
    private static char? SeparatorOfNumbers(string line)
    {
        // A comma may be a decimal mark beside any other separator, and a space may follow any.
        foreach (var separator in line is ['#' or '/', ..] ? "" : "\t;|, ")
        {
            var row = Unquote(Split(line, separator)).Where(cell => cell.Length > 0).ToList();
            var numbers = row.Count(cell => CsvTable.TryParseNumber(cell, out _));
            if (numbers >= 3 && 2 * numbers > row.Count && !(separator == ',' && HasDecimalCommas(line)))
                return separator;
        }

        return null;
    }

    private static string[] Unquote(string[] row) => Array.ConvertAll(row, cell => cell.Trim().Trim('"'));

    private static bool HasDecimalCommas(string line) =>
        CsvTable.SplitAtSpaces(line) is { Length: > 2 } row && row.All(cell => cell.Count(',') < 2 && cell[^1] != ',');
}
