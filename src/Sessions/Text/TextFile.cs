using System.Text;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>
/// The one place that turns a user's file into lines of text: UTF-8, UTF-16 or UTF-32, with any line ending. Bytes of a
/// legacy code page become <see cref="Undecodable"/>, which does no harm in a title or a comment. A reader that keeps
/// text must refuse it.
/// </summary>
internal sealed class TextFile : IDisposable
{
    public const char Undecodable = '\uFFFD';

    private readonly StreamReader reader;
    private char[] buffer = new char[16 * 1024];
    private int start;
    private int end;
    private bool followsCarriageReturn;

    private TextFile(string path, StreamReader reader)
    {
        Path = path;
        this.reader = reader;
    }

    public string Path { get; }

    /// <summary>The line last read, from 1.</summary>
    public long LineNumber { get; private set; }

    /// <summary>Whether the file ends within the line last read, which may then have been cut short.</summary>
    public bool IsLineUnfinished { get; private set; }

    public SourceLocation Location => new(Path, LineNumber);

    /// <summary>
    /// The text as it comes, for formats that are not made of lines. Use it or <see cref="ReadLine"/>, not both.
    /// </summary>
    public TextReader Characters => reader;

    /// <param name="namedAt">Where the user gave this path, for the message if it cannot be opened.</param>
    public static TextFile Open(string path, SourceLocation namedAt = default)
    {
        var stream = OpenBytes(path, namedAt);
        try
        {
            // Encodings without a mark are told by the first bytes, and a pipe cannot be wound back to read them again.
            var encoding = stream.CanSeek ? UnmarkedEncoding(stream, path) : Encoding.UTF8;
            return new(
                path,
                new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 64 * 1024));
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Opens any file of the user's for reading, or says why it cannot be opened.</summary>
    public static FileStream OpenBytes(string path, SourceLocation namedAt = default)
    {
        var (location, file) = namedAt.Path is null ? (new SourceLocation(path), "This") : (namedAt, path);
        if (Directory.Exists(path))
            throw new InputException(location, $"{file} is a folder, not a file.", "Name a file in it.");

        try
        {
            // On Windows, anything less would keep others from writing, replacing or deleting it meanwhile.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(location, $"{file} does not exist.", RemedyForMissing(path), error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                location, $"{file} cannot be opened: {error.Message}", "Check its permissions.", error);
        }
    }

    /// <summary>A whole settings file, with line feeds.</summary>
    public static string ReadAll(string path, SourceLocation namedAt = default)
    {
        using var file = Open(path, namedAt);
        var text = new StringBuilder();
        while (file.ReadLine(out var line))
        {
            if (text.Append(line).Append('\n').Length > Limits.SettingsFileCharacters)
            {
                throw new InputException(
                    new(path),
                    Invariant(
                        $"A settings file may hold {Limits.SettingsFileCharacters} characters, and this one holds more."),
                    "Check that it is the TOML file you meant, and not a data file.");
            }
        }

        return text.ToString();
    }

    /// <summary>Reads the next line, without its ending. It is valid until the next call.</summary>
    public bool ReadLine(out ReadOnlySpan<char> line)
    {
        if (followsCarriageReturn && (start < end || Fill()) && buffer[start] == '\n')
            start++;

        int length;
        while ((length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n')) < 0
            && end - start <= Limits.LineCharacters && Fill())
        {
        }

        line = buffer.AsSpan(start, length < 0 ? end - start : length);
        followsCarriageReturn = length >= 0 && buffer[start + length] == '\r';
        if (start == end)
            return false;

        start = length < 0 ? end : start + length + 1;
        LineNumber++;
        IsLineUnfinished = length < 0;
        if (line.Contains('\0'))
        {
            throw new InputException(
                Location, "This is not text: it holds zero bytes.", "Check that it is the right file, and undamaged.");
        }
        if (line.Length > Limits.LineCharacters)
        {
            throw new InputException(
                Location,
                Invariant($"This line is longer than the limit of {Limits.LineCharacters} characters."),
                "Write one record a line.");
        }

        // Files that were joined carry a byte-order mark where each part began.
        line = line.TrimStart('\uFEFF');
        return true;
    }

    public void Dispose() => reader.Dispose();

    private static Encoding UnmarkedEncoding(FileStream stream, string path)
    {
        Span<byte> head = stackalloc byte[4];
        head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        stream.Position = 0;
        return head switch
        {
            [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0] => throw new InputException(
                new(path), "This is a workbook or an archive, not text.", "Save it as CSV, or unpack it."),
            [0x1F, 0x8B, ..] =>
                throw new InputException(new(path), "This file is compressed with gzip.", "Unpack it first."),
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
    }

    private static string RemedyForMissing(string path)
    {
        var folder = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var neighbours = Directory.Exists(folder)
            ? new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions()).Take(1000)
            : [];
        return Spelling.Nearest(System.IO.Path.GetFileName(path), neighbours.Select(file => file.Name)) is { } nearest
            ? $"Did you mean {Spelling.Quote(nearest)}?"
            : "Check the path. In a session file, paths are relative to that file.";
    }

    private bool Fill()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end = end - start;
        start = 0;
        if (end == buffer.Length)
            Array.Resize(ref buffer, 2 * end);

        var count = reader.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
