namespace VipLive.Fusion.Priors.Motion.Network;

/// <summary>The motion predictor's weights. <c>tools/Training/python/network.py</c> is the same network.</summary>
internal sealed class MotionNetwork(Safetensors file)
{
    private static readonly Lazy<MotionNetwork> Embedded = new(() =>
        new(new(typeof(MotionNetwork).Assembly.GetManifestResourceStream("motion-predictor.safetensors")!)));

    public static MotionNetwork Learned => Embedded.Value;

    /// <summary>From the readings up to an instant to the first hidden units.</summary>
    public Layer Past { get; } = file.Layer("past");

    /// <summary>What later readings and both memories add to those.</summary>
    public Layer Context { get; } = file.Layer("context");

    public Layer[] Hidden { get; } = [file.Layer("hidden.0"), file.Layer("hidden.1")];

    public Layer Output { get; } = file.Layer("output");

    /// <summary>Reads the first hidden units, forwards in time.</summary>
    public GatedUnit Memory { get; } = new(file, "memory");

    /// <summary>Reads the memory's summaries backwards in time, as a smoother reads a filter's estimates.</summary>
    public GatedUnit Hindsight { get; } = new(file, "hindsight");
}
