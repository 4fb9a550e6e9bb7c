using VipLive.Body;
using VipLive.Fusion.Priors.Ground;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Gives each pose that was sent a second time, one window later, as the smoother then has it. Every subject's leaves
/// at the same age, so the stream holds whole instants in order of time. A pose whose frame a restart has dropped goes
/// as it was first sent.
/// </summary>
internal sealed class SmoothedStream(LiveMotion motion, FootLockOptions options)
{
    private readonly LiveFeet[] feet = [.. Enumerable.Range(0, Limits.Subjects).Select(_ => new LiveFeet(options))];
    private readonly Queue<(SubjectPose Pose, FloorMove SpaceFromWorld)> sent = [];

    /// <summary>Takes a tick's newest poses, and gives those that have come of age.</summary>
    public List<SubjectPose> Advance(double timeSeconds, List<SubjectPose> newest, FloorMove spaceFromWorld)
    {
        foreach (var pose in newest)
            sent.Enqueue((pose, spaceFromWorld));
        var window = motion.SmootherOf(0).Window;
        return TakeUntil(timeSeconds - (window.Capacity - 1.5) * window.StepSeconds);
    }

    public List<SubjectPose> Flush() => TakeUntil(double.PositiveInfinity);

    private List<SubjectPose> TakeUntil(double timeSeconds)
    {
        List<SubjectPose> smoothed = [];
        while (sent.TryPeek(out var first) && first.Pose.TimeSeconds <= timeSeconds)
            smoothed.Add(Smoothed(sent.Dequeue().Pose, first.SpaceFromWorld));
        return smoothed;
    }

    private SubjectPose Smoothed(SubjectPose first, FloorMove spaceFromWorld)
    {
        var person = motion.Person(first.SubjectIndex);
        foreach (var frame in motion.SmootherOf(first.SubjectIndex).Window.Frames)
        {
            if (frame.TimeSeconds != first.TimeSeconds)
                continue;
            var body = frame.Constants.Proportions(person.Owner);
            var pose = feet[person.Owner].Place(frame.Bodies[person.Slot].ToPose(body), body, frame, person);
            return first with
            {
                Pose = spaceFromWorld * pose,
                Contacts = frame.FootContacts(person),
                State = first.State == TrackingState.Calibrating
                    ? first.State
                    : frame.People[person.Slot].State(first.IsInView),
            };
        }

        return first;
    }
}
