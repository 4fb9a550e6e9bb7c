using VipLive.Contracts;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Cuts a recording's take where somebody calibrated again, since the sensors may have been moved, and gives each part
/// the holds that were used live. What came before a subject's first calibration, such as strapping the sensors on, is
/// left out. Raw samples get their orientations again, with hindsight.
/// </summary>
internal static class RecordingParts
{
    // People who calibrate together do not finish together, and a sliver teaches nothing.
    private const double ShortestPartSeconds = 3;

    public static IReadOnlyList<Take> Split(Recording recording, Take take)
    {
        var session = take.Session;
        var parts = new List<Part> { new(double.NegativeInfinity, take.Session.Calibration.Saved) };
        foreach (var message in recording.Calibrations)
        {
            if (message.ToEvent() is not { Kind: not CalibrationKind.HeadingReset } done)
                continue;
            var part = parts[^1];
            var subject = done.SubjectIndex;
            var startSeconds = done.Times.StartSeconds;
            var isAgain = part.IsCalibrated(subject);
            var trackedSeconds = Math.Max(recording.Span.StartSeconds, part.StartOf(subject));
            if (isAgain && startSeconds - trackedSeconds >= ShortestPartSeconds)
                parts.Add(part = new(startSeconds, message.Calibration?.ToSaved(session)));
            if (!isAgain && !IsStated(done, take))
                part.Joined[subject] = startSeconds;
            part.Holds[subject] = done.Times;
            if (done.Kind == CalibrationKind.Pose)
                part.Saved = part.Saved?.Without(subject);
        }

        var ends =
            parts.Skip(1).Select(next => next.StartSeconds - 0.5 / session.RateHz).Append(double.PositiveInfinity);
        var oriented = RawSamples.WithHindsight(take);
        Take[] cut =
            [.. parts.Zip(ends, (part, endSeconds) => Cut(oriented, part, endSeconds)).Where(part => part.HasData())];
        if (cut.Length == 0)
            cut = [oriented];
        foreach (var part in cut)
            RawSamples.KeepHeadings(part, take, isThroughout: recording.Header.IsMidSession);
        var presence = PresenceIn(cut);
        return Array.ConvertAll(cut, part => part with { Presence = presence });
    }

    /// <summary>
    /// Somebody who wears sensors is there from the frame before the first sample that any part keeps.
    /// </summary>
    private static Presence PresenceIn(Take[] parts)
    {
        var session = parts[0].Session;
        var joinedSeconds = new Dictionary<int, double>();
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (HeldPose.Worn(session, subject) is not { Count: > 0 } worn)
                continue;
            var firstSeconds = double.PositiveInfinity;
            foreach (var part in parts)
            {
                foreach (var imu in worn)
                {
                    if (part.ImuSamples[imu] is [var first, ..])
                        firstSeconds = Math.Min(firstSeconds, first.TimeSeconds);
                }
            }

            joinedSeconds[subject] = firstSeconds - 1 / session.RateHz;
        }

        return new(joinedSeconds);
    }

    /// <summary>
    /// A session that states when the pose is held is a take from its first sample, as it is in files.
    /// </summary>
    private static bool IsStated(CalibrationEvent done, Take take) =>
        take.Session.Calibration.Held is { } stated
        && done.Times.EndSeconds <= take.Span().StartSeconds + stated.EndSeconds + Stamps.RoundingSeconds;

    private static Take Cut(Take take, Part part, double endSeconds)
    {
        var session = take.Session;
        var subjects = Enumerable.Range(0, session.Subjects.Count);

        // If nobody was tracked, the recording is like a take of files, and the pose is looked for in it.
        int[] absent = subjects.Any(part.IsCalibrated)
            ? [.. subjects.Where(subject => !part.IsCalibrated(subject) && HeldPose.Worn(session, subject).Count > 0)]
            : [];
        var startSeconds = subjects.Except(absent).Min(part.StartOf);
        double StartOf(ImuSettings imu) =>
            imu.SubjectIndex is not { } subject ? startSeconds
                : absent.Contains(subject) ? double.PositiveInfinity
                : part.StartOf(subject);
        T[] Between<T>(T[] items, double fromSeconds)
            where T : IStamped
        {
            var first = Stamps.CountUpTo<T>(items, fromSeconds - Stamps.RoundingSeconds);
            var end = Stamps.CountUpTo<T>(items, endSeconds);
            return end - first == items.Length ? items : items[first..Math.Max(first, end)];
        }

        var stated = part.Holds.Count > 0 ? null : session.Calibration.Held;
        return new(
            session with { Calibration = session.Calibration with { Saved = part.Saved, Held = stated } },
            [.. take.ImuSamples.Zip(session.Imus, (samples, imu) => Between(samples, StartOf(imu)))],
            [.. take.KeypointFrames.Select(frames => Between(frames, startSeconds))])
        {
            TrackerSamples = [.. take.TrackerSamples.Select(samples => Between(samples, startSeconds))],
            Notes = take.Notes,
            Holds = part.Holds,
            AbsentSubjects = absent,
        };
    }

    private sealed class Part(double startSeconds, SavedCalibration? saved)
    {
        public double StartSeconds => startSeconds;
        public SavedCalibration? Saved { get; set; } = saved;
        public Dictionary<int, TimeRange> Holds { get; } = [];

        /// <summary>By subject: when they were first calibrated, if that was in this part.</summary>
        public Dictionary<int, double> Joined { get; } = [];

        public bool IsCalibrated(int subject) =>
            Holds.ContainsKey(subject) || Saved?.Subjects[subject]?.Place is not null;

        public double StartOf(int subject) => Joined.GetValueOrDefault(subject, startSeconds);
    }
}
