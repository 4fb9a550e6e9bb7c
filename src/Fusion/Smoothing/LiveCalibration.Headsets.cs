using VipLive.Body;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Starting;

namespace VipLive.Fusion.Smoothing;

// The way into a headset's space, and back out of the world into that space as it is now.
internal sealed partial class LiveCalibration
{
    // By subject: when their headset was last there. Null until they have been brought into its space.
    private readonly double?[] headsetSeconds;
    private int alignmentCount;

    /// <summary>How often a subject has been put somewhere new by their headset, or its space has moved.</summary>
    public int HeadsetJumpCount => alignmentCount + inputs.Screen.RecentringCount;

    /// <summary>Takes poses along with the trackers' space when that is recentred. The floor stays at 0.</summary>
    public FloorMove SpaceFromWorld
    {
        get
        {
            var move = inputs.Screen.WorldFromSpace.Inverse();
            return move with { Shift = move.Shift.Horizontal };
        }
    }

    /// <summary>The height of the floor in the space of a subject's headset, as that is now.</summary>
    public double SpaceFloorMeters(int subject) => session.HeadsetOf(subject) is { } headset
        ? Constants.Values[problem.Layout.Tracker(headset).Space.Floor] - inputs.Screen.WorldFromSpace.Shift.Y
        : 0;

    /// <summary>
    /// Brings a subject into their headset's space when it first comes, and again if it comes back facing elsewhere.
    /// </summary>
    private void NoticeHeadset(int subject, double timeSeconds)
    {
        if (session.HeadsetOf(subject) is not { } headset || !IsCalibrated(subject)
            || !inputs.Live.Trackers[headset].TryRead(timeSeconds, out var pose, out _))
        {
            return;
        }

        var body = Motion.SmootherOf(subject).Latest(Motion.Person(subject));
        var isNew = headsetSeconds[subject] is not { } lastSeconds
            || (timeSeconds - lastSeconds > TrackerTrack.SilenceSeconds
                && Math.Abs(HeadsetStart.TurnRadians(problem.Layout.Tracker(headset), pose, body))
                    > problem.Options.Tracked.NewSpaceRadians);
        headsetSeconds[subject] = timeSeconds;
        if (isNew)
            Restart(timeSeconds, [.. Align(subject, timeSeconds, isStanding: false)]);
    }

    /// <summary>See <see cref="HeadsetStart.Align"/>.</summary>
    private List<ConstantPrior> Align(int subject, double timeSeconds, bool isStanding)
    {
        var smoother = Motion.SmootherOf(subject);
        var body = smoother.Latest(Motion.Person(subject));
        var restarts =
            HeadsetStart.Align(problem, Constants, subject, inputs.Live.Trackers, timeSeconds, body, isStanding);
        headsetSeconds[subject] = restarts is null ? null : timeSeconds;
        if (restarts is null)
            return [];

        alignmentCount++;
        smoother.Restart();
        return restarts;
    }
}
