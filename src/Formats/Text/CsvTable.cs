using System.Globalization;
using nietras.SeparatedValues;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// A table as people save it: with commas, semicolons or tabs, decimal commas, a title above the header, blank rows and comments, and
/// columns in any order and letter case. Rows are read one at a time.
/// </summary>
internal sealed class CsvTable : IDisposable
{
    public const int LongestPreambleLines = 100;

    public static readonly char[] Separators = [',', ';', '\t', '|'];

    private static readonly string[] MissingValues = ["", "na", "n/a", "#n/a", "#num!", "null", "none", "inf", "-inf", "+inf", "-nan"];

    private readonly SepReader rows;
    private readonly SourceLocation header;
    private readonly char separator;
    private long linesBelowHeader;

    private CsvTable(TextFile file, char separator, string[] columns)
    {
        header = file.Location;
        this.separator = separator;
        Columns = columns;
        var options = new SepReaderOptions(new Sep(separator == ' ' ? '\t' : separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        rows = options.From(new CsvLines(file, separator, columns.Length));
    }

    /// <summary>The header's names, in lower case.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The current row.</summary>
    public SourceLocation Location => header with { Line = header.Line + linesBelowHeader };

    /// <summary>Whether the row stops before the header does, as when a recorder is switched off in mid-line.</summary>
    public bool IsCutShort => rows.Current.ColCount < Columns.Count;

    /// <summary>Finds the header: the first line that has most of the expected columns. The caller still owns the file.</summary>
    public static CsvTable Open(TextFile file, params string[] expected) => Open(file, Separators, expected);

    /// <summary>
    /// As <see cref="Open(TextFile, string[])"/>, and with spaces between cells if the first lines show that.
    /// </summary>
    public static CsvTable Open(TextFile file, FileHead head, params string[] expected) =>
        Open(file, head.IsSpaced ? [' '] : Separators, expected);

    /// <summary>
    /// Begins at the first row of numbers, for columns that go by place. They are named by it, from 1.
    /// </summary>
    public static CsvTable OpenByPlace(TextFile file, FileHead head)
    {
        var (linesAbove, separator, count) = head.FirstNumbers ?? throw new InputException(
            new(file.Path), "No row of numbers was found.", "Check that it is the right file.");
        while (file.LineNumber < linesAbove && file.ReadLine(out _))
        {
        }

        return new(file, separator, [.. Enumerable.Range(1, count).Select(place => Invariant($"{place}"))]);
    }

    public static string[] SplitAtSpaces(string line) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static CsvTable Open(TextFile file, char[] separators, string[] expected)
    {
        var firstLine = "";
        var firstNumber = 0L;
        while (file.LineNumber < LongestPreambleLines && file.ReadLine(out var span))
        {
            var line = span.ToString();
            if (firstNumber == 0 && !string.IsNullOrWhiteSpace(line))
            {
                firstLine = line.Trim();
                firstNumber = file.LineNumber;
            }
            foreach (var separator in separators)
            {
                if (separator == ' ')
                    line = string.Join(' ', SplitAtSpaces(line.TrimStart('#')));
                var names = Array.ConvertAll(line.Split(separator), ColumnName);
                if (2 * expected.Count(names.Contains) > expected.Length && CsvLines.HasPairedQuotes(line))
                    return new(file, separator, Rejoin(line, separator, names));
            }
        }

        throw new InputException(
            new(file.Path, firstNumber),
            firstNumber == 0 ? "The file is empty." : $"No header was found. The file begins {Spelling.Quote(firstLine)}.",
            $"It needs a line with the columns {string.Join(',', expected)}, and rows below it.");
    }

    /// <summary>A header's cell as <see cref="Columns"/> has it.</summary>
    public static string ColumnName(string cell) => cell.Trim().Trim('"', '#', ' ').ToLowerInvariant();

    /// <summary>Reads a number with a decimal point or a decimal comma.</summary>
    public static bool TryParseNumber(ReadOnlySpan<char> text, out double number)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
            return true;

        // A comma is a decimal mark. Were it a thousands mark, the value would have a point too, and fail.
        Span<char> plain = stackalloc char[64];
        if (!text.TryCopyTo(plain))
            return false;

        plain = plain[..text.Length];
        plain.Replace(',', '.');
        plain.Replace('\u2212', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number);
    }

    public bool Has(string name) => Columns.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The place of a column that must be there exactly once.</summary>
    public int Column(string name) =>
        Enumerable.Range(0, Columns.Count).Where(index => Columns[index].Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [var only] => only,
            [] => throw new InputException(
                header,
                $"The column \"{name}\" is missing from {Spelling.Quote(string.Join(',', Columns))}.",
                "Add it, or rename the column that holds it."),
            _ => throw new InputException(header, $"The column \"{name}\" appears twice.", "Remove or rename one of them."),
        };

    /// <summary>Moves to the next row that holds data.</summary>
    public bool MoveNext()
    {
        while (rows.MoveNext())
        {
            linesBelowHeader++;
            var filled = rows.Current.ColCount;
            while (filled > 0 && Cell(filled - 1).IsEmpty)
                filled--;

            // The line below the header may name the units.
            if (filled == 0 || (HasNoNumber(filled) && (RepeatsHeader(filled) || linesBelowHeader == 1)))
                continue;

            if (filled > Columns.Count)
            {
                throw new InputException(
                    Location,
                    Invariant($"This row has {filled} values, and the header {Columns.Count}."),
                    "Make them agree. With decimal commas, separate the values by semicolons.");
            }

            return true;
        }

        return false;
    }

    public ReadOnlySpan<char> Cell(int column) => column < rows.Current.ColCount ? rows.Current[column].Span.Trim() : [];

    /// <summary>A cell that names something, and so must be there and be legible.</summary>
    public string Name(int column) => Cell(column) switch
    {
        [] => throw new InputException(Location, $"The column {Spelling.Quote(Columns[column])} is empty in this row.", "Fill it in."),
        var cell when cell.Contains(TextFile.Undecodable) =>
            throw new InputException(Location, $"{Spelling.Quote(cell)} is in a legacy code page.", "Save the file as UTF-8."),
        var cell => cell.ToString(),
    };

    /// <summary>A cell's number, or NaN where it is empty or marked as missing. Other text is refused.</summary>
    public double Number(int column)
    {
        var cell = Cell(column);
        if (TryParseNumber(cell, out var number))
            return number;

        return MissingValues.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase) || (IsCutShort && cell is "-")
            ? double.NaN
            : throw new InputException(
                Location,
                $"{Spelling.Quote(cell)} in the column {Spelling.Quote(Columns[column])} is not a number.",
                $"Write plain numbers without units or thousands marks, separated by {(separator == '\t' ? "tabs" : $"\"{separator}\"")}.");
    }

    public void Dispose() => rows.Dispose();

    private bool HasNoNumber(int cellCount)
    {
        for (var column = 0; column < cellCount; column++)
        {
            if (Cell(column).TrimStart("+-.") is [>= '0' and <= '9', ..])
                return false;
        }

        return true;
    }

    /// <summary>Files that were joined have a header where each part began. One that differs would change what the cells mean.</summary>
    private bool RepeatsHeader(int cellCount)
    {
        string[] names = [.. Enumerable.Range(0, cellCount).Select(column => ColumnName(Cell(column).ToString()))];
        if (names.SequenceEqual(Columns))
            return true;

        if (2 * names.Intersect(Columns).Count(name => name.Length > 0) <= names.Length)
            return false;

        throw new InputException(
            Location,
            Invariant($"This is a second header, and its columns differ from those on line {header.Line}."),
            "Keep one header, and put every row's values in its order.");
    }

    /// <summary>A quoted name may hold the separator, which the plain split that found the header cut in two.</summary>
    private static string[] Rejoin(string line, char separator, string[] names)
    {
        var columns = new List<string>();
        var pieces = line.Split(separator);
        var isQuoted = false;
        for (var piece = 0; piece < pieces.Length; piece++)
        {
            if (isQuoted)
                columns[^1] += separator + names[piece];
            else
                columns.Add(names[piece]);
            isQuoted ^= !CsvLines.HasPairedQuotes(pieces[piece]);
        }

        while (columns[^1].Length == 0)
            columns.RemoveAt(columns.Count - 1);
        return [.. columns];
    }
}
