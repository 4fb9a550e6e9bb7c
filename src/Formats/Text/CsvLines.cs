using System.Text.RegularExpressions;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Hands the rest of a file to the CSV parser, with comments blanked and line numbers intact.</summary>
/// <remarks>Spaces that separate are handed on as tabs.</remarks>
internal sealed partial class CsvLines(TextFile file, char separator, int columnCount) : TextReader
{
    private readonly CutRow cut = new(separator == ' ' ? '\t' : separator);
    private bool isAligned;
    private char[] pending = new char[1024];
    private int start;
    private int end;

    public static bool HasPairedQuotes(ReadOnlySpan<char> text) => text.Count('"') % 2 == 0;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && (start < end || TakeLine()))
        {
            var count = Math.Min(end - start, buffer.Length - written);
            pending.AsSpan(start, count).CopyTo(buffer[written..]);
            start += count;
            written += count;
        }

        return written;
    }

    // Each language has its own: #N/A and #NV, #VALUE!, #WERT! and #¡VALOR!. A column that is too narrow shows only the sign.
    [GeneratedRegex(@"^#(N/?[ABDV](?=[,;\t|]|$)|[\p{Lu}/0¡¿]+[!?](?=[,;\t|]|$)|#+[,;\t|]\s*[^\s,;|])")]
    private static partial Regex ErrorCell();

    /// <summary>
    /// A run of spaces either lines the columns up or stands for empty cells, which a row with every cell filled cannot
    /// have. A short row is taken as the rows above it were.
    /// </summary>
    private string WithTabs(ReadOnlySpan<char> line)
    {
        var text = line.ToString();
        var filled = CsvTable.SplitAtSpaces(text);
        isAligned |= filled.Length >= columnCount && line.Trim().Count(' ') >= filled.Length;
        return isAligned || filled.Length >= columnCount ? string.Join('\t', filled) : text.Replace(' ', '\t');
    }

    private bool TakeLine()
    {
        if (!file.ReadLine(out var line))
            return false;

        // DOS tools end a file with Ctrl-Z. A spreadsheet's error in the first cell is no comment.
        if (line is ['/', '/', ..] or ['\u001A'] || (line is ['#', ..] && !ErrorCell().IsMatch(line)))
            line = [];

        // An open quote would swallow the rows below it without a word.
        if (!HasPairedQuotes(line))
            throw new InputException(file.Location, "A quotation mark on this line is not closed.", "Keep each row on one line.");

        if (separator == ' ')
            line = WithTabs(line);
        line = cut.WholePart(line, file.IsLineUnfinished);
        if (pending.Length <= line.Length)
            pending = new char[2 * line.Length];
        line.CopyTo(pending);
        pending[line.Length] = '\n';
        start = 0;
        end = line.Length + 1;
        return true;
    }
}
