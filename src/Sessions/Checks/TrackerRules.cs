using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>The rules that tie a session's trackers to its other tables.</summary>
internal static class TrackerRules
{
    public static void Check(Session session)
    {
        Ids.RequireDistinct(session.Trackers.Select(tracker => (tracker.Id, tracker.Location)));
        RequireDistinct(session, tracker => (tracker.SubjectIndex, tracker.Segment), "are on the same segment");
        RequireDistinct(session, tracker => tracker.File, "read the same file");
        RequireDistinct(
            session,
            tracker => tracker.Driver is null or TrackerDriver.Grpc
                ? null
                : (tracker.Driver, tracker.Serial?.ToUpperInvariant() ?? tracker.Segment.Name()),
            "are the same device");

        foreach (var (index, subject) in session.Subjects.Index())
        {
            if (session.HeadsetOf(index) is null)
            {
                CheckWithoutHeadset(session, index, subject);
            }
            else if (!session.Imus.Any(imu => imu.SubjectIndex == index))
            {
                throw new InputException(
                    subject.Location,
                    $"The subject {Spelling.Quote(subject.Id)} wears trackers but no IMU.",
                    "Add [[imus]] for this subject: one on the pelvis or the chest at least.");
            }
        }

        if (session.Trackers.Count > 0 && session.Cameras.FirstOrDefault(camera => camera.Pose is not null) is { } posed)
        {
            throw new InputException(
                posed.Location,
                "This camera's calibration file and the headset each have a world of their own.",
                "Give the camera its size and intrinsics in place of calibration. It is then found in the headset's.");
        }
    }

    public static IEnumerable<string> OutputWarnings(Session session) => session.Outputs
        .Where(output => output.Protocol == OutputProtocol.SteamVR && session.HeadsetOf(output.SubjectIndex) is null)
        .Select(output => $"{output.Location}: Without a headset, these trackers do not line up with SteamVR's space. "
            + "Add [[trackers]] with segment = \"head\" and driver = \"steamvr\".");

    private static void CheckWithoutHeadset(Session session, int index, SubjectSettings subject)
    {
        if (session.Trackers.FirstOrDefault(tracker => tracker.SubjectIndex == index) is { } lone)
        {
            throw new InputException(
                lone.Location,
                $"{Spelling.Quote(lone.Id)} is of no use without a headset, which says where the subject faces.",
                "Add a [[trackers]] table with segment = \"head\".");
        }

        if (!subject.IsHeightGiven)
        {
            throw new InputException(
                subject.Location, "[[subjects]] has no height_m.", "Add a line such as height_m = 1.75.");
        }
    }

    private static void RequireDistinct(Session session, Func<TrackerSettings, object?> key, string fault)
    {
        var alike = session.Trackers.GroupBy(key).FirstOrDefault(group => group.Key is not null && group.Count() > 1);
        if (alike?.ToArray() is [var first, var second, ..])
        {
            throw new InputException(
                second.Location,
                $"The trackers {Spelling.Quote(first.Id)} and {Spelling.Quote(second.Id)} {fault}.",
                "Change or remove one of them.");
        }
    }
}
