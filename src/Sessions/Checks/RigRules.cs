using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>The rules that span several tables of a session.</summary>
internal static class RigRules
{
    public static void Check(Session session)
    {
        Ids.RequireDistinct(session.Imus.Select(imu => (imu.Id, imu.Location)));
        if (FirstPair(session.Imus, imu => (imu.SubjectIndex, imu.CameraIndex, imu.Segment)) is [var first, var second])
        {
            var place = second.CameraIndex is null ? $"the segment {second.Segment.Name()}" : "one camera";
            throw new InputException(
                second.Location, $"{Names(first, second)} are both on {place}.", "Move or remove one of them.");
        }

        var played = session.Imus.Where(imu => imu.File is not null);
        if (FirstPair(played, imu => (imu.File, imu.Sensor?.ToUpperInvariant(), imu.Columns?.FirstMotionColumn))
            is [var owner, var copy])
        {
            throw new InputException(
                copy.Location, $"{Names(owner, copy)} both read {copy.File}.", "Give each its own file or sensor.");
        }

        foreach (var sharers in session.Imus.Where(imu => imu.Device?.Address.Length > 0).GroupBy(imu => imu.Device!.Address))
            CheckSharing([.. sharers]);

        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            var worn = session.Imus.Where(imu => imu.SubjectIndex == subject).ToList();
            if (worn.Count == 0 && session.Cameras.Count(camera => camera.Pose is not null) < 2)
            {
                throw new InputException(
                    session.Subjects[subject].Location,
                    $"Nothing measures the subject {Spelling.Quote(session.Subjects[subject].Id)} in three dimensions.",
                    "Add [[imus]] for this subject, or at least two [[cameras]] with a calibration file.");
            }

            if (session.Subjects.Count > 1)
                CheckForward(worn);
        }
    }

    /// <summary>Only a board that prints text serves several IMUs at one address.</summary>
    private static void CheckSharing(List<ImuSettings> sharers)
    {
        var arePrinted = sharers.TrueForAll(imu => imu.Device!.Lines is not null);
        if (FirstPair(sharers, imu => arePrinted ? imu.Device!.Identity : "") is [var user, var rival])
        {
            throw new InputException(
                rival.Location,
                $"{Names(user, rival)} both have the address {rival.Device!.Address}.",
                arePrinted ? "Give each its own sensor, prefix or columns." : "Give each IMU its own device.");
        }

        if (sharers.Where(imu => imu.Device!.BaudRate is not null).DistinctBy(imu => imu.Device!.BaudRate).ToList()
            is [var first, var second, ..])
        {
            throw new InputException(
                second.Location, $"{Names(first, second)} give one port different baud rates.", "Give it once.");
        }
    }

    private static void CheckForward(List<ImuSettings> worn)
    {
        const string Remedy = "Only someone who is tracked alone can do without. Add forward = \"+z\", or whichever "
            + "sensor axis points where the subject faces in the calibration pose.";
        if (worn.Find(imu => imu is { Heading: HeadingKind.Free, Forward: null }) is { } free)
        {
            throw new InputException(
                free.Location, $"{Spelling.Quote(free.Id)} has a free heading, so it needs forward.", Remedy);
        }

        var magnetic = worn.FindAll(imu => imu.Heading == HeadingKind.Magnetic);
        if (magnetic.Count > 0 && magnetic.TrueForAll(imu => imu.Forward is null))
        {
            throw new InputException(
                magnetic[0].Location, "At least one of a subject's magnetic IMUs needs forward.", Remedy);
        }
    }

    private static ImuSettings[] FirstPair<TKey>(IEnumerable<ImuSettings> imus, Func<ImuSettings, TKey> key) =>
        [.. imus.GroupBy(key).FirstOrDefault(group => group.Count() > 1)?.Take(2) ?? []];

    private static string Names(ImuSettings first, ImuSettings second) =>
        FormattableString.Invariant(
            $"{Spelling.Quote(first.Id)} (line {first.Location.Line}) and {Spelling.Quote(second.Id)}");
}
