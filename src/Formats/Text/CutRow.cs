using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Tells whether a table was cut within its last row. The front of a number is a number too, but the wrong one.</summary>
internal sealed class CutRow(char separator)
{
    private const int RowsToKnowDecimals = 10;

    private long rowCount;
    private int separatorCount;
    private int fewestDecimals = int.MaxValue;

    /// <summary>Null if the file ends with a line ending, in whichever encoding.</summary>
    public static CutRow? IfPossible(string path, char separator)
    {
        using var file = TextFile.OpenBytes(path);
        if (!file.CanSeek)
            return null;

        Span<byte> tail = stackalloc byte[sizeof(int)];
        file.Position = Math.Max(0, file.Length - tail.Length);
        tail = tail[..file.ReadAtLeast(tail, tail.Length, throwOnEndOfStream: false)];
        return tail.TrimEnd((byte)0) is [.., (byte)'\n' or (byte)'\r'] ? null : new(separator);
    }

    /// <summary>Takes a line above the last.</summary>
    public void Learn(ReadOnlySpan<char> line)
    {
        if (line.ContainsAnyInRange('0', '9'))
            (rowCount, separatorCount, fewestDecimals) = (rowCount + 1, line.Count(separator), Math.Min(fewestDecimals, Decimals(line)));
    }

    /// <summary>The length of the last line, without its last cell if it has fewer cells or fewer decimals than the rows above.</summary>
    public int WholeLength(ReadOnlySpan<char> line)
    {
        var isCut = line.Count(separator) < separatorCount || (rowCount >= RowsToKnowDecimals && Decimals(line) < fewestDecimals);
        return isCut && line is not [.., '"'] ? Math.Max(0, line.LastIndexOf(separator)) : line.Length;
    }

    private int Decimals(ReadOnlySpan<char> line)
    {
        var cell = line[(line.LastIndexOf(separator) + 1)..].TrimEnd();
        return cell.LastIndexOfAny('.', ',') is >= 0 and var mark ? cell.Length - 1 - mark : 0;
    }
}
