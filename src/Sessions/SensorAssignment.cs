using System.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// Moves a sensor to a segment in a session file. Only values are replaced, so comments, order and line ends stay.
/// </summary>
internal static class SensorAssignment
{
    private static readonly UTF8Encoding StrictUtf8 =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>
    /// The place among a session's IMUs of a sensor from another reading of the file, or -1. An address tells it best.
    /// </summary>
    public static int IndexOf(Session session, ImuSettings sensor) =>
        session.Imus.ToList()
            .FindIndex(imu => sensor.Device?.Identity is { Length: > 0 } identity
                ? imu.Device?.Identity == identity
                : imu.Id == sensor.Id);

    /// <summary>
    /// Replaces the file in one step, and returns what it now says. A sensor already there changes places with this
    /// one.
    /// </summary>
    /// <exception cref="InputException">
    /// The file is not valid, would not be, or cannot be written. It is then unchanged.
    /// </exception>
    public static Session Save(string path, ImuSettings sensor, string subjectId, Segment segment)
    {
        try
        {
            var text = Edit(StrictUtf8.GetString(File.ReadAllBytes(path)), path, sensor, subjectId, segment);
            var session = SessionFile.Parse(text, path);
            Replace(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path, text);
            return session;
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException(
                new(path),
                "This file is not UTF-8, and changing it could damage its text.",
                "Save it as UTF-8.",
                error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new(path), $"This file cannot be changed: {error.Message}", "Check its permissions.", error);
        }
    }

    private static string Edit(string original, string path, ImuSettings sensor, string subjectId, Segment segment)
    {
        var session = SessionFile.Parse(original, path);
        var moved = IndexOf(session, sensor);
        var subject = session.Subjects.ToList().FindIndex(entry => entry.Id == subjectId);
        if (moved < 0 || subject < 0 || session.Imus[moved].SubjectIndex is null)
        {
            throw new InputException(
                new(path), "This file no longer has that sensor or subject.", "Restart, so that it is read again.");
        }
        var displaced = session.Imus.ToList().FindIndex(imu => imu.SubjectIndex == subject && imu.Segment == segment);
        if (displaced == moved)
            return original;

        var text = original.TrimStart('\uFEFF');
        var tables = ImuTables(SyntaxParser.Parse(text, path, validate: false));
        var edits = new List<(Range Place, string Value)>();
        if (displaced < 0)
        {
            edits.Add((tables[moved]["segment"], $"\"{segment.Name()}\""));
            if (session.Imus[moved].SubjectIndex != subject)
                edits.Add((tables[moved]["subject"], TomlFile.Quote(subjectId)));
        }
        else
        {
            // An id and a forward axis are mostly chosen for the segment. Where it can, only the device changes tables.
            var areAlike = AreAlike(session.Imus[moved], session.Imus[displaced]);
            foreach (var key in areAlike ? ["address"] : (string[])["subject", "segment", "forward"])
            {
                if (tables[moved].TryGetValue(key, out var first) && tables[displaced].TryGetValue(key, out var second))
                    edits.AddRange((first, text[second]), (second, text[first]));
            }
        }

        var mark = original[..^text.Length];
        foreach (var (place, value) in edits.OrderByDescending(edit => edit.Place.Start.Value))
            text = text[..place.Start] + value + text[place.End..];
        return mark + text;
    }

    /// <summary>Whether all that two tables say about their devices is the same, but for the address.</summary>
    private static bool AreAlike(ImuSettings first, ImuSettings second) => first.Heading == second.Heading
        && first.Device is { Address.Length: > 0 } device && second.Device is { } other
        && device == other with { Address = device.Address };

    /// <summary>Where each value of each IMU lies in the text, in [[imus]] or in a list of inline tables.</summary>
    private static List<Dictionary<string, Range>> ImuTables(DocumentSyntax document)
    {
        static Range Place(SourceSpan span) => span.Start.Offset..(span.End.Offset + 1);
        static string Name(KeySyntax? key) => string.Join('.', TomlFile.Parts(key!)).ToLowerInvariant();
        var sections =
            document.Tables.Where(table => Name(table.Name) == "imus").Select(table => table.Items.AsEnumerable());
        var inline = document.KeyValues
            .Where(pair => Name(pair.Key) == "imus")
            .SelectMany(pair => ((ArraySyntax)pair.Value!).Items)
            .Select(item => ((InlineTableSyntax)item.Value!).Items.Select(entry => entry.KeyValue!));
        return [.. inline.Concat(sections).Select(pairs => pairs.Where(pair => pair.Value is StringValueSyntax)
            .ToDictionary(pair => Name(pair.Key), pair => Place(((StringValueSyntax)pair.Value!).Token!.Span)))];
    }

    private static void Replace(string path, string text)
    {
        if (new FileInfo(path).IsReadOnly)
            throw new UnauthorizedAccessException("It is read-only.");
        var draft = $"{path}.{Guid.NewGuid():N}.tmp";
        try
        {
            // The copy has the file's permissions.
            File.Copy(path, draft);
            using (var file = new FileStream(draft, FileMode.Truncate))
            {
                file.Write(StrictUtf8.GetBytes(text));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
