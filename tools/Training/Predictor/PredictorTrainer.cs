using VipLive.Body;
using VipLive.Fusion.Priors.Motion;
using VipLive.Training.Clips;

namespace VipLive.Training.Predictor;

/// <summary>
/// Trains the motion predictor on one core. No case is seen twice: tracks are renewed, and sensors and errors drawn
/// afresh.
/// </summary>
internal sealed class PredictorTrainer
{
    private const int BatchSize = 256;
    private const int PoolSize = 1024;
    private const int HiddenWidth = 256;
    private const double Dropout = 0.07;
    private const double PeakLearningRate = 1.5e-3;
    private const float WeightDecay = 0.1f;
    private const int WarmUpSteps = 200;

    private readonly Dice dice = new(1);
    private readonly TrackMaker maker;
    private readonly (Track Track, int FirstFrame, int FrameCount)[] pool;
    private readonly Backpropagation batch;
    private readonly NoisyHistory history;
    private readonly SensorTaps taps = new();
    private readonly MotionFeatures features = new();
    private readonly Rotation[][] trueRotations =
        [.. Enumerable.Range(0, BatchSize).Select(_ => new Rotation[MotionOutputs.Bones.Length])];
    private readonly (Vector3D Velocity, bool[] Contacts)[] truths = new (Vector3D, bool[])[BatchSize];

    public PredictorTrainer(IReadOnlyList<Clip> clips)
    {
        var outputWidth =
            (MotionOutputs.Count + FloatMatrix.BlockColumns - 1) / FloatMatrix.BlockColumns * FloatMatrix.BlockColumns;
        Network =
            Backpropagation.Initial([MotionFeatures.Count, HiddenWidth, HiddenWidth, HiddenWidth, outputWidth], dice);
        maker = new(clips, dice);
        history = new(dice);
        batch = new(Network, BatchSize, Dropout, dice);
        pool = [.. Enumerable.Range(0, PoolSize).Select(_ => maker.Make())];
    }

    public Perceptron Network { get; }

    /// <summary>One batch. The learning rate falls in a line to 0 at the last step.</summary>
    public void Step(int step, int stepCount)
    {
        pool[step % PoolSize] = maker.Make();
        for (var row = 0; row < BatchSize; row++)
            DrawCase(row);
        batch.Forward();
        for (var row = 0; row < BatchSize; row++)
        {
            var (velocity, contacts) = truths[row];
            MotionLoss.Gradient(
                batch.Outputs.Row(row), trueRotations[row], velocity, contacts, batch.OutputSlopes.Row(row));
        }

        batch.Descend(
            (float)(PeakLearningRate * Math.Min((step + 1.0) / WarmUpSteps, 1 - (double)step / stepCount)),
            WeightDecay);
    }

    private void DrawCase(int row)
    {
        var (track, first, count) = pool[dice.Below(PoolSize)];
        var frame = first + dice.Below(count);
        history.Reset(track, frame, RigMix.Draw(dice), dice.Uniform(0.3, 1.4));
        history.HasAcceleration = dice.Chance(0.92);

        // As at the ends of a take. It also keeps a short history from being a sign of the short trials, which are
        // runs.
        if (dice.Chance(0.12))
            history.Seconds = (-dice.Uniform(0, 1), dice.Uniform(0, 1));

        var mode = dice.Chance(0.5) ? PredictionMode.Causal : PredictionMode.Centered;
        taps.Read(history, 0, mode);
        features.Encode(taps, track.LegMeters, batch.Inputs.Row(row));
        for (var index = 0; index < MotionOutputs.Bones.Length; index++)
        {
            var bone = MotionOutputs.Bones[index];
            trueRotations[row][index] =
                features.WorldFromReference(bone).Inverse() * track.Poses[frame].WorldFrom(bone);
        }

        truths[row] =
            (features.WorldFromFacing.Inverse() * track.PelvisVelocity(frame) / track.LegMeters, track.Contacts[frame]);
    }
}
