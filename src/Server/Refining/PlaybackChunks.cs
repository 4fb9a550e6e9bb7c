using VipLive.Body;
using VipLive.Contracts;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Reads a recording's live and refined poses from the disk, thinned so that a browser can hold them.</summary>
internal static class PlaybackChunks
{
    private const int MostFrames = 18_000;
    private const int ChunkFrames = 120;
    private const double HighestRateHz = 60;

    /// <summary>An import has refined poses alone.</summary>
    public static IEnumerable<V1.PlaybackChunk> Read(string takePath)
    {
        var recording = ImportedFolder.IsOne(takePath) ? null : Recording.TryOpen(takePath)
            ?? throw new InputException(new(Path.GetFileName(takePath)), "This is not a recording.", "Record again.");
        var results = RecordingResults.Subjects(takePath).ToDictionary();
        string[] subjectIds = [.. recording?.Session.Subjects.Select(subject => subject.Id) ?? results.Keys];
        var durationSeconds = recording?.Span.DurationSeconds ?? RecordingResults.DurationSeconds(takePath) ?? 0;
        var rateHz = Math.Min(HighestRateHz, MostFrames / (subjectIds.Length * durationSeconds));
        foreach (var (index, id) in subjectIds.Index())
        {
            var live = (recording?.Messages() ?? []).OfType<V1.RecordedTick>().SelectMany(tick => tick.Subjects
                .Where(pose => pose.SubjectIndex == index && IsWhole(pose))
                .Select(pose => new V1.PlaybackFrame { TimeSeconds = tick.TimeSeconds, Pose = pose }));
            var refined = (results.TryGetValue(id, out var path) ? ResultReader.ReadPoses(path) : [])
                .Select(timed => new V1.PlaybackFrame { TimeSeconds = timed.TimeSeconds, Pose = timed.Pose.ToRecorded(index) });
            foreach (var frames in Chunks(live, rateHz))
                yield return new() { SubjectId = id, Kind = V1.PlaybackKind.Live, Frames = { frames } };
            foreach (var frames in Chunks(refined, rateHz))
                yield return new() { SubjectId = id, Kind = V1.PlaybackKind.Refined, Frames = { frames } };
        }
    }

    private static IEnumerable<V1.PlaybackFrame[]> Chunks(IEnumerable<V1.PlaybackFrame> frames, double rateHz)
    {
        var thinner = new FrameThinner(rateHz);
        return frames.Where(frame => thinner.Keeps(frame.TimeSeconds)).Select(WithAngles).Chunk(ChunkFrames);
    }

    private static bool IsWhole(V1.RecordedPose pose) =>
        pose.Positions.Count == 3 * Skeleton.JointCount && pose.Rotations.Count == 4 * Skeleton.JointCount;

    private static V1.PlaybackFrame WithAngles(V1.PlaybackFrame frame)
    {
        var pose = new Pose(
            [.. frame.Pose.Rotations.Chunk(4).Select(turn => new Rotation(turn[0], turn[1], turn[2], turn[3]))],
            [.. frame.Pose.Positions.Chunk(3).Select(at => new Vector3D(at[0], at[1], at[2]))]);
        frame.Angles = new JointAngles(pose).ToMessage();
        return frame;
    }
}
