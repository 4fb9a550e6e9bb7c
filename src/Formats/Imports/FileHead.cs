using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The first lines of a file, which tell its format and hold what its maker wrote above the table.</summary>
internal sealed class FileHead
{
    private readonly HashSet<string> cells;

    private FileHead(List<string> lines)
    {
        Lines = lines;
        cells = new(lines.SelectMany(line => line.Split(CsvTable.Separators)).Select(CsvTable.ColumnName));
    }

    public IReadOnlyList<string> Lines { get; }

    public static FileHead Read(string path, SourceLocation namedAt = default)
    {
        using var file = TextFile.Open(path, namedAt);
        var lines = new List<string>();
        while (lines.Count < CsvTable.LongestPreambleLines && file.ReadLine(out var line))
            lines.Add(line.ToString());
        return new(lines);
    }

    /// <summary>Whether any cell is one of these names, given in lower case.</summary>
    public bool HasAny(params string[] names) => names.Any(cells.Contains);

    /// <summary>What follows a label, as in <c>// Update Rate: 100.0Hz</c>, <c>DeviceTag:,hips</c> or <c>DataType=Quaternion</c>.</summary>
    public string? Value(string label) => Lines
        .Select(line => Regex.Match(
            line, $"""^[\s/"]*{Regex.Escape(label)}\s*[:=][\s,;|"]*(.*)""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant))
        .FirstOrDefault(match => match.Success)?.Groups[1].Value.TrimEnd(' ', '\t', ',', ';', '|', '"');
}
