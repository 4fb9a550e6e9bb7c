using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Factors;

/// <summary>Fills a chain's frames with what was measured at their times. It allocates nothing.</summary>
internal sealed class FrameAssembler(Chain chain, TrackingMethod method, double stepSeconds, FrameUse use)
{
    private readonly Expectations expectations = new(chain, method, use);

    /// <summary>Everything but the variables.</summary>
    public void Assemble(Frame frame, Evidence evidence)
    {
        Array.Clear(frame.Readings);
        ReadImus(frame, evidence);
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            var track = evidence.Imus[chain.Imus[slot].Index];
            ref var reading = ref frame.Readings[slot];
            reading.ShakeDensity =
                Shake.Density(track, frame.TimeSeconds, isCausal: use == FrameUse.Live, reading.BoneFromSensor);
            if (use == FrameUse.Calibration)
                reading.Jerk = track.JerkAround(frame.TimeSeconds + reading.AccelerationDelaySeconds, stepSeconds);
        }

        ReadCameras(frame, evidence);
        expectations.Fill(frame, evidence);
        foreach (var body in chain.People)
        {
            var hold = evidence.Holds[body.Owner];
            var times = hold?.Times ?? default;
            var isHeld = frame.TimeSeconds > times.StartSeconds - stepSeconds / 2
                && frame.TimeSeconds < times.EndSeconds + stepSeconds / 2;
            frame.People[body.Slot].Hold = isHeld ? hold : null;
        }
    }

    /// <summary>Reads the sensors whose samples for this frame were not all there before.</summary>
    public void ReadImus(Frame frame, Evidence evidence)
    {
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            var imu = chain.Imus[slot].Index;
            ref var reading = ref frame.Readings[slot];
            reading.BoneFromSensor = frame.Constants.BoneFromSensor(imu);
            if (!reading.IsComplete)
            {
                evidence.Imus[imu].Read(
                    frame.TimeSeconds, stepSeconds, frame.Constants.AccelerationDelaySeconds(imu), ref reading);
            }
        }
    }

    public void ReadCameras(Frame frame, Evidence evidence)
    {
        for (var slot = 0; slot < chain.Views.Length; slot++)
        {
            var view = chain.Views[slot];
            var delaySeconds = frame.Constants.DelaySeconds(view.Camera, frame.TimeSeconds);
            evidence.Sightings(view.Person.Owner, view.Camera)
                .Read(frame.TimeSeconds, delaySeconds, stepSeconds, frame.Views[slot]);
        }
    }

    /// <summary>Sets an assembled frame's rotations from nothing but its readings, as a start for the solver.</summary>
    public void GuessRotations(Frame frame)
    {
        Span<bool> isKnown = stackalloc bool[Skeleton.JointCount];
        foreach (var body in chain.Bodies)
        {
            var rotations = frame.Bodies[body.Slot].WorldFromBone;
            isKnown.Clear();
            for (var bone = 0; body.IsPerson && bone < Skeleton.JointCount; bone++)
            {
                if (frame.People[body.Slot].Guesses[bone] is { IsPresent: true } guess)
                {
                    rotations[bone] = guess.WorldFromBone;
                    isKnown[bone] = true;
                }
            }

            // Going backwards, the sensor that the session lists first has the last word on an unmeasured pelvis.
            for (var slot = chain.Imus.Length - 1; slot >= 0; slot--)
            {
                var imu = chain.Imus[slot];
                if (imu.Body != body || !frame.Readings[slot].IsPresent)
                    continue;
                var measured =
                    frame.Constants.MeasuredBone(imu.Index, frame.TimeSeconds, frame.Readings[slot].YUpFromSensor);
                rotations[(int)imu.Bone] = measured;
                isKnown[(int)imu.Bone] = true;
                if (!isKnown[0] && imu.Bone < Joint.LeftShoulder)
                    rotations[0] = Rotation.AboutY(measured.YawRadians);
            }

            for (var index = 0; body.IsPerson && index < PoseModel.JointCount; index++)
            {
                var joint = PoseModel.Joints[index];
                if (!isKnown[(int)joint])
                {
                    rotations[(int)joint] =
                        rotations[(int)joint.Parent()] * JointCoordinates.ToRotation(joint, PoseModel.Mean[index]);
                }
            }
        }
    }

    /// <summary>
    /// For people whose contacts the predictor cannot tell: a sole is planted if the solved frames have it low and
    /// slow.
    /// </summary>
    public void InferContacts(Window window, int firstFrame = 0)
    {
        var frames = window.Frames;
        var reach = (int)Math.Ceiling(0.05 / stepSeconds);
        foreach (var body in chain.People)
        {
            for (var index = firstFrame; index < frames.Length; index++)
            {
                var person = frames[index].People[body.Slot];
                if (person.InverseVelocityDeviation != Vector3D.Zero)
                    continue;
                var before = frames[Math.Max(0, index - reach)];
                var after = frames[Math.Min(frames.Length - 1, index + reach)];
                window.Place(before);
                window.Place(after);
                for (var sole = 0; sole < PersonFrame.SolePoints; sole++)
                {
                    var from = Soles.Locate(before, body, sole);
                    var to = Soles.Locate(after, body, sole);
                    var speed = (to - from).Length / Math.Max(stepSeconds, after.TimeSeconds - before.TimeSeconds);
                    person.Contacts[sole] = Below((from.Y + to.Y) / 2, 0.06) * Below(speed, 0.4);
                }
            }
        }
    }

    /// <summary>Near 1 well below a threshold, a half at it, and near 0 well above.</summary>
    private static double Below(double value, double threshold) => 1 / (1 + Math.Exp(5 * (value / threshold - 1)));
}
