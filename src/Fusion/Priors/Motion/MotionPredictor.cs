namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// A small learned model of how the whole body moves, given about a second of any subset of its IMUs. It keeps nothing
/// between calls and allocates nothing in them. Use one instance a thread; all share the weights.
/// </summary>
internal sealed class MotionPredictor
{
    private static readonly Lazy<Perceptron> Learned =
        new(() => Perceptron.Read(typeof(MotionPredictor).Assembly.GetManifestResourceStream("motion-predictor.bin")!));

    private readonly MotionFeatures features = new();
    private readonly MotionPrediction prediction = new();
    private readonly MotionPrediction mirrored = new();
    private readonly SensorTaps taps = new();
    private readonly Perceptron network;
    private readonly FloatMatrix[] units;

    /// <param name="weights">Null for those that <c>Training predictor</c> wrote.</param>
    public MotionPredictor(Perceptron? weights = null)
    {
        network = weights ?? Learned.Value;
        if (network.Layers[0].Rows != MotionFeatures.Count + 1)
            throw new InvalidDataException("The motion predictor's weights were trained on other features.");
        units = network.CreateUnits(1);
    }

    /// <summary>
    /// The prediction, good until the next call. Null if none of <see cref="MotionFeatures.Sensors"/> has a rotation at
    /// this time.
    /// </summary>
    /// <param name="legMeters">Thigh plus shank.</param>
    public MotionPrediction? Predict(ISensorHistory history, double timeSeconds, double legMeters, PredictionMode mode)
    {
        taps.Read(history, timeSeconds, mode);
        if (!features.Encode(taps, legMeters, units[0].Row(0)))
            return null;
        MotionOutputs.Decode(network.Evaluate(units), features, legMeters, prediction);

        // A second opinion on the mirror image averages out some error, and treats left and right exactly alike.
        taps.IsMirrored = true;
        features.Encode(taps, legMeters, units[0].Row(0));
        MotionOutputs.Decode(network.Evaluate(units), features, legMeters, mirrored);
        prediction.AverageWithMirrorOf(mirrored);
        return prediction;
    }
}
