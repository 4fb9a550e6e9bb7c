using System.Numerics.Tensors;
using VipLive.Fusion.Priors.Motion.Network;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// A learned model of how the whole body moves, given any subset of its sensors: their readings around an instant, and
/// a <see cref="MotionMemory"/> of the rest. It keeps nothing between calls and allocates nothing in them. Use one
/// instance a thread; all share the weights.
/// </summary>
/// <remarks>
/// Everything is done for the mirror image too. That averages out some error, and treats left and right exactly alike.
/// </remarks>
internal sealed class MotionPredictor
{
    private readonly MotionNetwork network;
    private readonly MotionFeatures[] features = [new(), new()];
    private readonly MotionPrediction[] predictions = [new(), new()];
    private readonly SensorTaps taps = new();

    // Each holds the case as it is, and then its mirror image.
    private readonly float[] past;
    private readonly float[] context;
    private readonly float[] units;
    private readonly float[] nextUnits;
    private readonly float[] outputs;

    /// <param name="weights">Null for those that ship.</param>
    public MotionPredictor(MotionNetwork? weights = null)
    {
        network = weights ?? MotionNetwork.Learned;
        if (network.Past.InputCount != MotionFeatures.PastCount)
            throw new InvalidDataException("The motion predictor's weights were trained on other features.");
        past = new float[2 * network.Past.InputCount];
        context = new float[2 * network.Context.InputCount];
        units = new float[2 * network.Past.OutputCount];
        nextUnits = new float[units.Length];
        outputs = new float[2 * network.Output.OutputCount];
    }

    /// <summary>The prediction, good until the next call. Null if no sensor has a reading at this time.</summary>
    /// <param name="memory">Without it, or where it does not reach, only the readings nearby count.</param>
    public MotionPrediction? Predict(
        ISensorHistory history, double timeSeconds, in BodySize size, PredictionMode mode, MotionMemory? memory = null)
    {
        if (!Encode(history, timeSeconds, size, mode))
            return null;
        var recallCount = network.Memory.Summary.OutputCount;
        for (var side = 0; side < 2; side++)
        {
            var summaries = Side(context, side)[MotionFeatures.FutureCount..];
            memory?.Read(timeSeconds, isMirrored: side == 1, summaries[..recallCount], summaries[recallCount..]);
            summaries[(memory is null ? 0 : mode == PredictionMode.Causal ? recallCount : summaries.Length)..].Clear();
        }

        network.Context.Apply(context, nextUnits);
        TensorPrimitives.Add(units, nextUnits, units);
        Rectify(units, units);
        foreach (var layer in network.Hidden)
        {
            layer.Apply(units, nextUnits);
            Rectify(nextUnits, units);
        }

        network.Output.Apply(units, outputs);
        for (var side = 0; side < 2; side++)
            MotionOutputs.Decode(Side(outputs, side), features[side], size.Leg, predictions[side]);
        predictions[0].AverageWithMirrorOf(predictions[1]);
        return predictions[0];
    }

    /// <summary>Has a memory take its next step.</summary>
    public void Remember(ISensorHistory history, in BodySize size, MotionMemory memory)
    {
        if (!Encode(history, memory.NextSeconds, size, PredictionMode.Causal))
        {
            memory.Repeat();
            return;
        }

        Rectify(units, units);
        memory.Step(units);
    }

    private static Span<float> Side(float[] both, int side) => both.AsSpan(side * both.Length / 2, both.Length / 2);

    private static void Rectify(float[] sums, float[] units) => TensorPrimitives.MaxNumber<float>(sums, 0, units);

    private bool Encode(ISensorHistory history, double timeSeconds, in BodySize size, PredictionMode mode)
    {
        if (!taps.Read(history, timeSeconds, mode))
            return false;
        for (var side = 0; side < 2; side++)
        {
            taps.IsMirrored = side == 1;
            features[side].Encode(taps, size, Side(past, side), Side(context, side)[..MotionFeatures.FutureCount]);
        }

        network.Past.Apply(past, units);
        return true;
    }
}
