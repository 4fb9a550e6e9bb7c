using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Holds smoothed poses back until all subjects of their instant have one. A subject whose window restarts gives up its
/// poses at once, a window ahead of the others', and a stream must not go back in time for theirs.
/// </summary>
internal sealed class WholeInstants
{
    // Far longer than a window. A pose that never comes must not stop the stream.
    private const double PatienceSeconds = 2;

    private readonly List<(double TimeSeconds, int SubjectCount, List<SubjectPose> Poses)> waiting = [];

    /// <summary>
    /// Takes each tick's result, and returns the smoothed poses that are now due, in order of time and subject.
    /// </summary>
    public List<SubjectPose> Take(TickResult result, bool isLast = false)
    {
        if (result.Newest is [var newest, ..])
            waiting.Add((newest.TimeSeconds, result.Newest.Count, []));
        foreach (var pose in result.Smoothed)
            waiting.Find(instant => instant.TimeSeconds == pose.TimeSeconds).Poses?.Add(pose);

        List<SubjectPose> due = [];
        while (waiting is [var (timeSeconds, subjectCount, poses), ..]
            && (isLast || poses.Count == subjectCount || waiting[^1].TimeSeconds - timeSeconds > PatienceSeconds))
        {
            due.AddRange(poses.OrderBy(pose => pose.SubjectIndex));
            waiting.RemoveAt(0);
        }

        return due;
    }
}
