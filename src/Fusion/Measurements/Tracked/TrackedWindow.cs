using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>Reads a chain's trackers into its frames.</summary>
internal sealed class TrackedWindow(Chain chain, double stepSeconds, FrameUse use, TrackedOptions options)
    : IWindowModule
{
    private readonly ChainTracker[] trackers = chain.Trackers;

    public IEnumerable<IFactor> Factors =>
        trackers.Length == 0 ? [] : [new TrackerFactor(chain, stepSeconds, options)];

    public void AddSlots(Frame frame) => frame.Slots.Add(new TrackerReading[trackers.Length]);

    public void Read(Frame frame, Evidence evidence)
    {
        Array.Clear(frame.TrackerReadings);
        Reread(frame, evidence);
    }

    public void Reread(Frame frame, Evidence evidence)
    {
        for (var slot = 0; slot < trackers.Length; slot++)
        {
            var tracker = trackers[slot];
            ref var reading = ref frame.TrackerReadings[slot];
            if (!reading.IsComplete)
            {
                var delaySeconds = tracker.Places.DelaySeconds(frame.Constants);
                Read(evidence.Trackers[tracker.Index], frame.TimeSeconds, delaySeconds, ref reading);
            }

            var person = frame.People[tracker.Body.Slot];
            person.HasSilentSensor |= !reading.IsPresent;
            if (!reading.IsPresent)
                continue;

            person.MeasuredBones = person.MeasuredBones.With(tracker.Bone);
            if (tracker.IsHeadset)
            {
                person.MeasuredHead =
                    tracker.Places.MeasuredJoint(frame.Constants, reading.Pose.Position, reading.Pose.WorldFromDevice);
            }
        }
    }

    public bool IsComplete(Frame frame)
    {
        foreach (ref var reading in frame.TrackerReadings.AsSpan())
        {
            if (reading.IsPresent && !reading.IsComplete)
                return false;
        }

        return true;
    }

    public void Guess(Frame frame, ChainBody body, ref BoneSet known)
    {
        for (var slot = 0; slot < trackers.Length; slot++)
        {
            var tracker = trackers[slot];
            if (tracker.Body != body || !frame.TrackerReadings[slot].IsPresent || known.Has(tracker.Bone))
                continue;

            frame.Bodies[body.Slot].WorldFromBone[(int)tracker.Bone] =
                frame.TrackerReadings[slot].Pose.WorldFromDevice * tracker.Places.DeviceFromBone(frame.Constants);
            known = known.With(tracker.Bone);
        }
    }

    /// <summary>
    /// A body drifts while its headset is lost. Live, the past would hold it there for seconds, so it is moved whole.
    /// </summary>
    public void Infer(Window window, int firstFrame)
    {
        if (use != FrameUse.Live || window.Frames is not [.., var before, var newest])
            return;

        foreach (var body in chain.People)
        {
            if (newest.People[body.Slot].MeasuredHead is not { } head
                || before.People[body.Slot].MeasuredHead is not null)
            {
                continue;
            }

            window.Place(newest);
            var missed = (head - newest.Bodies[body.Slot].Positions[(int)Joint.Head]).Horizontal;
            if (missed.Length > options.StrayMeters)
                window.Shift(body, missed);
        }
    }

    public void AddFit(ReadOnlySpan<Frame> frames, FitTotals totals)
    {
        foreach (var frame in frames)
        {
            for (var slot = 0; slot < trackers.Length; slot++)
            {
                if (frame.TrackerReadings[slot] is not { IsPresent: true } reading)
                    continue;

                totals.Add(trackers[slot].Places.SquaredMetersFit, reading.ErrorMeters.LengthSquared);
                totals.Add(trackers[slot].Places.SquaredRadiansFit, reading.Error.Radians.LengthSquared);
            }
        }
    }

    private void Read(TrackerTrack track, double timeSeconds, double delaySeconds, ref TrackerReading reading)
    {
        var stampSeconds = timeSeconds + delaySeconds;
        reading.DelaySeconds = delaySeconds;
        reading.IsPresent = track.TryRead(stampSeconds, out reading.Pose, out reading.GapSecondsSquared);
        reading.IsComplete =
            track.Samples is [.., var last] && last.TimeSeconds >= stampSeconds - Stamps.RoundingSeconds;
        if (use == FrameUse.Calibration)
            (reading.Velocity, reading.AngularVelocity) = track.VelocityAround(stampSeconds);
    }
}
