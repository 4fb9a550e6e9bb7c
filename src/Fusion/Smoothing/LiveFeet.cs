using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Fusion.Smoothing;

/// <summary>Locks the feet of one live stream of one person.</summary>
internal sealed class LiveFeet(FootLockOptions options)
{
    private readonly FootLock footLock = new(options);
    private FootCorrection correction;
    private double lastSeconds = double.NegativeInfinity;

    /// <param name="frame">The one that the pose is of.</param>
    public Pose Place(Pose pose, Proportions body, Frame frame, ChainBody person)
    {
        if (!options.IsUsed)
            return pose;

        var footing = Footing.Of(frame, person);
        var offsets =
            footLock.Advance(frame.TimeSeconds, pose, footing, frame.Expectations[person.Slot].GroundVelocity);
        var wanted = FootPlacement.Wanted(pose, body, footing, offsets, options);
        correction = correction.Follow(wanted, Math.Abs(frame.TimeSeconds - lastSeconds), options, isLive: true);
        lastSeconds = frame.TimeSeconds;
        return FootPlacement.Apply(pose, body, footing, correction, options);
    }
}
