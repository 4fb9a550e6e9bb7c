namespace VipLive.Formats;

/// <summary>Tells whether a table was cut within its last row. The front of a number is a number too, but the wrong one.</summary>
internal sealed class CutRow(char separator)
{
    private const int RowsToKnowDecimals = 10;

    private long rowCount;
    private int separatorCount;
    private int fewestDecimals = int.MaxValue;

    /// <summary>Takes each line. An unfinished one loses its last cell if it has fewer cells or decimals than the rows above.</summary>
    public ReadOnlySpan<char> WholePart(ReadOnlySpan<char> line, bool isUnfinished)
    {
        if (isUnfinished)
        {
            var isCut = line.Count(separator) < separatorCount || (rowCount >= RowsToKnowDecimals && Decimals(line) < fewestDecimals);
            return isCut && EndsInNumber(line) ? line[..Math.Max(0, line.LastIndexOf(separator))] : line;
        }

        if (line.ContainsAnyInRange('0', '9'))
        {
            rowCount++;
            separatorCount = line.Count(separator);
            fewestDecimals = Math.Min(fewestDecimals, Decimals(line));
        }
        return line;
    }

    /// <summary>Words are no cut number, and are left for the reader to refuse.</summary>
    private bool EndsInNumber(ReadOnlySpan<char> line) => line[(line.LastIndexOf(separator) + 1)..].Trim(" +-.,eE0123456789").IsEmpty;

    private int Decimals(ReadOnlySpan<char> line)
    {
        var cell = line[(line.LastIndexOf(separator) + 1)..].TrimEnd();
        return cell.LastIndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - 1 - mark : 0;
    }
}
