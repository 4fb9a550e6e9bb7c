using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>Reads a chain's IMUs into its frames.</summary>
internal sealed class InertialWindow(Chain chain, double stepSeconds, FrameUse use, InertialOptions options)
    : IWindowModule
{
    private readonly ChainImu[] imus = chain.Imus;

    public IEnumerable<IFactor> Factors
    {
        get
        {
            yield return new OrientationFactor(chain, stepSeconds, use, options);
            if (options.UsesAcceleration)
                yield return new AccelerationFactor(chain, stepSeconds, use, options);
        }
    }

    public void AddSlots(Frame frame) => frame.Slots.Add(new ImuReading[imus.Length]);

    public void Read(Frame frame, Evidence evidence)
    {
        Array.Clear(frame.Readings);
        Reread(frame, evidence);
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var track = evidence.Imus[imus[slot].Index];
            ref var reading = ref frame.Readings[slot];
            reading.ShakeDensity =
                Shake.Density(track, frame.TimeSeconds, isCausal: use == FrameUse.Live, reading.BoneFromSensor);
            if (use == FrameUse.Calibration)
                reading.Jerk = track.JerkAround(frame.TimeSeconds + reading.AccelerationDelaySeconds, stepSeconds);
        }
    }

    public void Reread(Frame frame, Evidence evidence)
    {
        var constants = frame.Constants;
        var readings = frame.Readings;
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var imu = imus[slot];
            ref var reading = ref readings[slot];
            reading.BoneFromSensor = constants.Rotation(imu.Places.Mounting);
            if (!reading.IsComplete)
            {
                evidence.Imus[imu.Index].Read(
                    frame.TimeSeconds, stepSeconds, constants.Values[imu.Places.AccelerationDelay], ref reading);
            }
            reading.WorldFromOwn = Rotation.AboutY(imu.Places.HeadingRadians(constants, frame.TimeSeconds));
            if (!imu.Body.IsPerson)
                continue;

            var person = frame.People[imu.Body.Slot];
            person.MeasuredBones = reading.IsPresent ? person.MeasuredBones.With(imu.Bone) : person.MeasuredBones;
            person.HasSilentSensor |= !reading.IsPresent;
        }
    }

    /// <summary>A sensor that is absent has been silent for longer than the window, and is not waited for.</summary>
    public bool IsComplete(Frame frame)
    {
        foreach (ref var reading in frame.Readings.AsSpan())
        {
            if (reading.IsPresent && !reading.IsComplete)
                return false;
        }

        return true;
    }

    public void Guess(Frame frame, ChainBody body, ref BoneSet known)
    {
        // Going backwards, the sensor that the session lists first has the last word on an unmeasured pelvis.
        var rotations = frame.Bodies[body.Slot].WorldFromBone;
        for (var slot = imus.Length - 1; slot >= 0; slot--)
        {
            var bone = imus[slot].Bone;
            if (imus[slot].Body != body || !frame.Readings[slot].IsPresent || known.Has(bone))
                continue;
            rotations[(int)bone] = frame.Readings[slot].WorldFromBone;
            known = known.With(bone);
            if (!known.Has(Joint.Pelvis) && bone < Joint.LeftShoulder)
                rotations[(int)Joint.Pelvis] = Rotation.AboutY(rotations[(int)bone].YawRadians);
        }
    }

    /// <summary>
    /// A measured bone starts as far from its reading as it was a frame ago, which is what the slow error expects.
    /// </summary>
    public void WarmStart(ReadOnlySpan<Frame> frames)
    {
        for (var slot = 0; slot < imus.Length; slot++)
        {
            var imu = imus[slot];
            if (!frames[^1].Readings[slot].IsPresent || (frames.Length > 1 && !frames[^2].Readings[slot].IsPresent))
                continue;
            var error = frames.Length > 1
                ? frames[^2].Readings[slot].WorldFromBone.Inverse()
                    * frames[^2].Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone]
                : Rotation.Identity;
            frames[^1].Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone] =
                (frames[^1].Readings[slot].WorldFromBone * error).Normalized();
        }
    }

    public void AddFit(ReadOnlySpan<Frame> frames, FitTotals totals)
    {
        for (var index = 0; index < frames.Length; index++)
        {
            // A method that ignores accelerations leaves them unexplained through no fault of a sensor.
            var hasAcceleration = options.UsesAcceleration && index > 0 && index + 1 < frames.Length;
            for (var slot = 0; slot < imus.Length; slot++)
            {
                var places = imus[slot].Places;
                ref var reading = ref frames[index].Readings[slot];
                if (reading.IsPresent)
                    totals.Add(places.SquaredRadiansFit, reading.Error.Radians.LengthSquared);
                if (hasAcceleration && reading.AccelerationCoverage > 0.5)
                {
                    var unexplained = AccelerationFactor.Unexplained(imus[slot], slot, frames.Slice(index - 1, 3));
                    totals.Add(places.SquaredAccelerationFit, unexplained.LengthSquared);
                }
            }
        }
    }
}
