using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// Moves a sensor to a segment in a session file. Only values are replaced, so comments, order and line ends stay.
/// </summary>
internal static class SensorAssignment
{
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
        Session? saved = null;
        EditedFile.Change(path, text =>
        {
            var edited = Edit(text, path, sensor, subjectId, segment);
            saved = SessionFile.Parse(edited, path);
            return edited;
        });
        return saved!;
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

        var editor = new TomlEditor(original);
        if (displaced < 0)
        {
            editor.Set("imus", moved, "segment", TomlFile.Quote(segment.Name()));
            if (session.Imus[moved].SubjectIndex != subject)
                editor.Set("imus", moved, "subject", TomlFile.Quote(subjectId));
            return editor.Text;
        }

        // An id and a forward axis are mostly chosen for the segment. Where it can, only the device changes tables.
        var areAlike = AreAlike(session.Imus[moved], session.Imus[displaced]);
        foreach (var key in areAlike ? ["address"] : (string[])["subject", "segment", "forward"])
        {
            if (editor.Get("imus", moved, key) is { } first && editor.Get("imus", displaced, key) is { } second)
            {
                editor.Set("imus", moved, key, second);
                editor.Set("imus", displaced, key, first);
            }
        }

        return editor.Text;
    }

    /// <summary>Whether all that two tables say about their devices is the same, but for the address.</summary>
    private static bool AreAlike(ImuSettings first, ImuSettings second) => first.Heading == second.Heading
        && first.Device is { Address.Length: > 0 } device && second.Device is { } other
        && device == other with { Address = device.Address };
}
