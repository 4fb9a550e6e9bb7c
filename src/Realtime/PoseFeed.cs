using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>Every calibrated subject at one instant.</summary>
/// <param name="Sequence">Counts the frames of its feed from 1, so a subscriber can tell what it has lost.</param>
internal sealed record PoseFrame(long Sequence, double TimeSeconds, IReadOnlyList<SubjectPose> Poses);

/// <summary>
/// One stream of poses, the newest or the smoothed, as numbered frames for any number of subscribers.
/// </summary>
internal sealed class PoseFeed(double rateHz)
{
    // Long enough for the burst after a hiccup, short enough that a slow subscriber is never far behind.
    private const double QueueSeconds = 0.5;
    private const int ShortestQueue = 8;

    private readonly Broadcast<PoseFrame> frames = new();
    private readonly Broadcast<PoseFrame> latest = new();
    private readonly RecentPoses[] recent = [.. Enumerable.Range(0, Limits.Subjects).Select(_ => new RecentPoses())];

    public long FrameCount { get; private set; }
    public int SubscriberCount => frames.SubscriberCount;
    public long DroppedCount => frames.DroppedCount;

    public Broadcast<PoseFrame>.Subscription Subscribe() =>
        frames.Subscribe(Math.Max(ShortestQueue, (int)(QueueSeconds * rateHz)));

    /// <summary>
    /// For a rig, which has no use for a frame once there is a newer one. It does not count as a subscriber.
    /// </summary>
    public Broadcast<PoseFrame>.Subscription SubscribeToLatest() => latest.Subscribe(1);

    public void Publish(IReadOnlyList<SubjectPose> poses)
    {
        if (poses.Count == 0)
            return;
        foreach (var instant in poses.GroupBy(pose => pose.TimeSeconds).OrderBy(instant => instant.Key))
        {
            var frame = new PoseFrame(++FrameCount, instant.Key, [.. instant.Select(WithVelocity)]);
            latest.Publish(frame);
            frames.Publish(frame);
        }
    }

    public void Complete(Exception? error)
    {
        latest.Complete();
        frames.Complete(error);
    }

    private SubjectPose WithVelocity(SubjectPose pose)
    {
        recent[pose.SubjectIndex].Add(pose.TimeSeconds, pose.Pose, pose.JumpCount);
        return pose with { PelvisVelocity = recent[pose.SubjectIndex].PelvisVelocity };
    }
}
