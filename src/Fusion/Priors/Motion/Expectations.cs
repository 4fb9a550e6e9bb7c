using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// Runs the motion predictor on each person's calibrated readings, and writes what it expects into a frame.
/// </summary>
internal sealed class Expectations(Chain chain, TrackingMethod method, FrameUse use) : ISensorHistory
{
    private const double RestingRadians = 10 * Angles.Degree;
    private const double StaleRadians = 6 * Angles.Degree;

    // The predictor states its deviations a little cautiously. Its velocity errs the same way for whole walks, so it
    // counts less.
    private const double Widening = 0.8;
    private const double VelocityWidening = 2.5;

    private readonly MotionPredictor? predictor = method.IsFull() ? new() : null;
    private readonly int[] imuOfSegment = new int[Segments.Count];
    private Evidence? evidence;
    private Constants? constants;

    public void Fill(Frame frame, Evidence measured)
    {
        evidence = measured;
        constants = frame.Constants;
        foreach (var body in chain.People)
        {
            Array.Fill(imuOfSegment, -1);
            foreach (var imu in chain.Imus)
            {
                if (imu.Body == body)
                    imuOfSegment[(int)chain.Session.Imus[imu.Index].Segment] = imu.Index;
            }

            var person = frame.People[body.Slot];
            var offsets = constants.Offsets(body.Owner);
            var legMeters = offsets[(int)Joint.LeftKnee].Length + offsets[(int)Joint.LeftAnkle].Length;
            Array.Clear(person.Guesses);
            Array.Clear(person.Contacts);
            Array.Clear(person.ArmElevationsRadians);
            person.ExpectedVelocity = default;
            person.InverseVelocityDeviation = default;
            var mode = use == FrameUse.Live ? PredictionMode.Causal : PredictionMode.Centered;
            if (predictor?.Predict(this, frame.TimeSeconds, legMeters, mode) is { } prediction)
            {
                StandingLegs.Straighten(this, frame.TimeSeconds, mode, prediction);
                Take(prediction, frame, body);
            }

            // While calibrating, only the hinges' play counts, and that must weigh the same at every speed.
            if (predictor is not null && use != FrameUse.Calibration && !HasStaleReading(frame, body))
                JointSpeeds.Measure(this, frame.TimeSeconds, mode, person.SpeedScales);
            else
                Array.Fill(person.SpeedScales, 1);
            if (use == FrameUse.Calibration)
                Novelty.Measure(this, frame.TimeSeconds, person.Novelties);
        }
    }

    bool ISensorHistory.TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
    {
        worldFromBone = default;
        var imu = imuOfSegment[(int)segment];
        if (imu < 0 || !(evidence!.Imus[imu].TryGetOrientation(timeSeconds, out var reading, out _)
            || TryHold(imu, timeSeconds, out reading)))
        {
            return false;
        }

        worldFromBone = constants!.MeasuredBone(imu, timeSeconds, reading);
        return true;
    }

    bool ISensorHistory.TryGetMeanAcceleration(
        Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
    {
        var imu = imuOfSegment[(int)segment];
        var samples =
            evidence!.Imus[imu].Between(startSeconds + Stamps.RoundingSeconds, endSeconds + Stamps.RoundingSeconds);
        var mean = samples.MeanAcceleration();
        acceleration = Rotation.AboutY(constants!.HeadingRadians(imu, endSeconds)) * mean.GetValueOrDefault();
        return mean is not null;
    }

    /// <summary>A sensor whose samples are overdue is held where it was, and would pass for one at rest.</summary>
    private bool HasStaleReading(Frame frame, ChainBody body)
    {
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            if (chain.Imus[slot].Body == body && frame.Readings[slot].GapRadians > StaleRadians)
                return true;
        }

        return false;
    }

    /// <summary>
    /// A silent sensor's last reading, if the wearer's others lie as they did then. At rest that beats a guess.
    /// </summary>
    private bool TryHold(int silentImu, double timeSeconds, out Rotation reading)
    {
        reading = default;
        if (evidence!.Imus[silentImu].Between(double.NegativeInfinity, timeSeconds).Samples is not [.., var last])
            return false;
        var isResting = false;
        foreach (var imu in imuOfSegment)
        {
            if (imu < 0
                || !evidence.Imus[imu].TryGetOrientation(timeSeconds, out var now, out _)
                || !evidence.Imus[imu].TryGetOrientation(last.TimeSeconds, out var then, out _))
            {
                continue;
            }

            if (now.AngleTo(then) > RestingRadians)
                return false;
            isResting = true;
        }

        reading = Rotation.YUpFromZUp * last.ZUpFromSensor;
        return isResting;
    }

    private void Take(MotionPrediction prediction, Frame frame, ChainBody body)
    {
        var person = frame.People[body.Slot];
        prediction.Contacts.CopyTo(person.Contacts, 0);
        person.ExpectedVelocity = prediction.PelvisVelocity;
        var down = prediction.WorldFromBone[(int)Joint.Spine3] * -Vector3D.UnitY;
        person.ArmElevationsRadians[0] =
            down.AngleTo(prediction.WorldFromBone[(int)Joint.LeftShoulder] * Vector3D.UnitX);
        person.ArmElevationsRadians[1] =
            down.AngleTo(prediction.WorldFromBone[(int)Joint.RightShoulder] * -Vector3D.UnitX);
        person.InverseVelocityDeviation =
            Deviations.Inverse(Deviations.Widen(prediction.VelocityDeviation * VelocityWidening, 0.02));

        // A prediction follows the sensors' mountings, but no Jacobian says so, and for the spine that lets calibration
        // run away. Wrists, collars and a spine below a measured chest follow well enough from their neighbours by the
        // pose prior.
        var predictsSpine = use != FrameUse.Calibration && imuOfSegment[(int)Segment.Chest] < 0;
        foreach (var bone in frame.Bodies[body.Slot].Bones)
        {
            var isSpine = bone is Joint.Spine1 or Joint.Spine2 or Joint.Neck;
            if ((isSpine && !predictsSpine)
                || bone is Joint.LeftWrist or Joint.RightWrist or Joint.LeftCollar or Joint.RightCollar)
            {
                continue;
            }
            ref var guess = ref person.Guesses[(int)bone];
            guess.IsPresent = true;
            guess.WorldFromBone = prediction.WorldFromBone[(int)bone];
            guess.InverseDeviation = Deviations.Inverse(prediction.DeviationRadians[(int)bone] * Widening);
        }

        // A measured bone's prediction is mostly its own reading, which would then count twice.
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            if (chain.Imus[slot].Body == body && frame.Readings[slot].IsPresent)
                person.Guesses[(int)chain.Imus[slot].Bone].IsPresent = false;
        }
    }
}
