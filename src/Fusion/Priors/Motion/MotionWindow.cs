using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// Runs the motion predictor on each person's calibrated readings, and writes what it expects into a frame.
/// </summary>
/// <param name="biases">See <see cref="PredictionFactor"/>.</param>
internal sealed class MotionWindow(
    Chain chain, double stepSeconds, FrameUse use, MotionOptions options, int?[][] biases) : IWindowModule
{
    // Catching up on more than this would hold up a tick.
    private const double LongestPauseSeconds = 2;

    private readonly MotionPredictor? predictor = options.UsesPredictor ? new() : null;
    private readonly WornHistory[] histories =
        Array.ConvertAll(chain.People, person => new WornHistory(chain, person, options));
    private readonly PredictionMode mode = use == FrameUse.Live ? PredictionMode.Causal : PredictionMode.Centered;
    private readonly SwingSpeeds speeds = new();

    // Live frames come in order, and keep the memories going. Any other window finds them made.
    private readonly MemoryKeeper[]? keepers = use == FrameUse.Live && options.UsesPredictor && options.UsesMemory
        ? Array.ConvertAll(chain.People, person => new MemoryKeeper(chain, person, options))
        : null;

    public IEnumerable<IFactor> Factors
    {
        get
        {
            yield return new JointSmoothnessFactor(chain, stepSeconds, use, options);
            yield return new RootSmoothnessFactor(chain, stepSeconds, options);
            if (options.UsesPredictor)
                yield return new PredictionFactor(chain, stepSeconds, use, options, biases);
        }
    }

    public void AddSlots(Frame frame) => frame.Slots.Add(Array.ConvertAll(chain.People, _ => new Expectation()));

    public void Read(Frame frame, Evidence evidence)
    {
        foreach (var body in chain.People)
        {
            var expectation = frame.Expectations[body.Slot];
            histories[body.Slot].Use(evidence, frame.Constants);
            speeds.Read(histories[body.Slot], frame.TimeSeconds, mode);
            if (keepers is not null)
                Remember(frame, evidence, body);
            Predict(frame, body, evidence.Memories[body.Owner]);

            // While calibrating, only the hinges' play counts, and that must weigh the same at every speed.
            if (predictor is not null && use != FrameUse.Calibration && !HasStaleReading(frame, body))
                JointSpeeds.Measure(speeds, expectation.SpeedScales);
            else
                Array.Fill(expectation.SpeedScales, 1);

            if (use == FrameUse.Calibration)
                Novelty.Measure(speeds, expectation.Novelties);
            else
                Array.Fill(expectation.Novelties, 1);

            var largestShare = frame.People[body.Slot].Hold is null ? 1 : options.HeldPoseShare;
            for (var joint = 0; joint < Skeleton.JointCount; joint++)
                expectation.NaturalShares[joint] = Math.Min(largestShare, expectation.Novelties[joint]);
        }
    }

    public void Guess(Frame frame, ChainBody body, ref BoneSet known)
    {
        for (var bone = 0; body.IsPerson && bone < Skeleton.JointCount; bone++)
        {
            if (frame.Expectations[body.Slot].Guesses[bone] is not { IsPresent: true } guess || known.Has((Joint)bone))
                continue;
            frame.Bodies[body.Slot].WorldFromBone[bone] = guess.WorldFromBone;
            known = known.With((Joint)bone);
        }
    }

    /// <summary>A sensor whose samples are overdue is held where it was, and would pass for one at rest.</summary>
    private bool HasStaleReading(Frame frame, ChainBody body)
    {
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            if (chain.Imus[slot].Body == body && frame.Readings[slot].GapRadians > options.StaleRadians)
                return true;
        }

        return false;
    }

    private void Remember(Frame frame, Evidence evidence, ChainBody body)
    {
        var memory = evidence.Memories[body.Owner];
        if (memory.IsEmpty || Math.Abs(frame.TimeSeconds - memory.NextSeconds) > LongestPauseSeconds)
            keepers![body.Slot].Start(evidence, frame.TimeSeconds);
        keepers![body.Slot].Advance(evidence, frame.Constants, frame.TimeSeconds);
        memory.Trim(options.KeptMemorySeconds);
    }

    private void Predict(Frame frame, ChainBody body, MotionMemory memory)
    {
        var expectation = frame.Expectations[body.Slot];
        Array.Clear(expectation.Guesses);
        expectation.Predicted = null;
        var size = BodySize.Of(frame.Constants.Offsets(body.Owner));
        if (predictor?.Predict(histories[body.Slot], frame.TimeSeconds, size, mode, memory) is not { } prediction)
            return;

        StandingLegs.Straighten(speeds, prediction);
        ContactValues contacts = default;
        prediction.Contacts.CopyTo(contacts);
        var down = prediction.WorldFromBone[(int)Joint.Spine3] * -Vector3D.UnitY;
        expectation.Predicted = new(
            prediction.PelvisVelocity,
            Deviations.Inverse(
                Deviations.Widen(
                    prediction.VelocityDeviation * options.VelocityWidening, options.LeastVelocityMetersPerSecond)),
            contacts,
            down.AngleTo(prediction.WorldFromBone[(int)Joint.LeftShoulder] * Vector3D.UnitX),
            down.AngleTo(prediction.WorldFromBone[(int)Joint.RightShoulder] * -Vector3D.UnitX));

        // A prediction follows the sensors' mountings, but no Jacobian says so, and for the spine that lets calibration
        // run away. Wrists, collars and a spine below a measured chest follow well enough from their neighbours by the
        // pose prior.
        var predictsSpine = use != FrameUse.Calibration && !histories[body.Slot].Wears(Segment.Chest);
        var widening = use == FrameUse.Calibration ? options.CalibratingPredictionWidening : options.PredictionWidening;
        foreach (var bone in frame.Bodies[body.Slot].Bones)
        {
            var isSpine = bone is Joint.Spine1 or Joint.Spine2 or Joint.Neck;
            if ((isSpine && !predictsSpine) || bone is Joint.LeftWrist or Joint.RightWrist || PoseModel.IsCollar(bone))
                continue;

            // A measured bone's prediction is mostly its own reading, which would then count twice.
            ref var guess = ref expectation.Guesses[(int)bone];
            guess.IsPresent = !frame.People[body.Slot].MeasuredBones.Has(bone);
            guess.WorldFromBone = prediction.WorldFromBone[(int)bone];
            guess.InverseDeviation =
                Deviations.Inverse(prediction.DeviationRadians[(int)bone] * widening);
        }
    }
}
