using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// How far the motion predictor is trusted, and how smoothly bodies move. Deviations are standard deviations.
/// </summary>
internal sealed record MotionOptions
{
    public bool UsesPredictor { get; init; } = true;

    /// <summary>Whether the predictor recalls more than the last half second.</summary>
    public bool UsesMemory { get; init; } = true;

    /// <summary>How much of that memory live tracking keeps for calibration. </summary>
    public double KeptMemorySeconds { get; init; } = 12;

    /// <summary>What the predictor's deviations of bones are multiplied by.</summary>
    public double PredictionWidening { get; init; } = 1;

    /// <summary>
    /// The same while calibrating. In motion unlike the clips' the predictor is wrong for many seconds on end, and must
    /// not bend the sensors' mountings to be right.
    /// </summary>
    public double CalibratingPredictionWidening { get; init; } = 2.5;

    public double PredictionCorrelationSeconds { get; init; } = 0.5;

    /// <summary>
    /// Predictions shake more from frame to frame than their slow error implies, so their changes count only this much.
    /// </summary>
    public double PredictionChangeWeight { get; init; } = 0.3;

    /// <summary>The same on a limb without any sensor, which with hindsight a camera follows better.</summary>
    public double BareLimbChangeWeight { get; init; } = 0.01;

    /// <summary>Where the robust loss on a predicted bone sets in.</summary>
    public double PredictionOutlierDeviations { get; init; } = 2;

    /// <summary>Beyond this, a predicted change or velocity lets go.</summary>
    public double ChangeOutlierDeviations { get; init; } = 3;

    /// <summary>The prior of how far a subject's bare bone always differs from the predictor.</summary>
    public double PredictionBiasRadians { get; init; } = 6 * Degree;

    /// <summary>See <see cref="ConstantBlock.UnseenRepeatsPerSecond"/>.</summary>
    [MayBeZero]
    public double BiasRepeatsPerSecond { get; init; } = 0.05;

    /// <summary>
    /// The predicted velocity errs the same way for whole walks, so its deviation is multiplied by this.
    /// </summary>
    public double VelocityWidening { get; init; } = 3.5;

    /// <summary>Added to that deviation.</summary>
    public double LeastVelocityMetersPerSecond { get; init; } = 0.02;

    public double VelocityCorrelationSeconds { get; init; } = 0.3;

    /// <summary>How far refinement may stray from the path that joins both ends of an absence from view.</summary>
    public double BridgeMeters { get; init; } = 0.05;

    /// <summary>
    /// A silent sensor is taken to lie as it did, while the wearer's others have turned less than this.
    /// </summary>
    public double RestingRadians { get; init; } = 10 * Degree;

    /// <summary>A reading with more doubt than this from a gap says nothing of how fast joints move.</summary>
    public double StaleRadians { get; init; } = 6 * Degree;

    /// <summary>What the learned priors count for during a calibration pose, which is no natural one.</summary>
    public double HeldPoseShare { get; init; } = 0.1;

    public double JointSpeedCorrelationSeconds { get; init; } = 0.3;

    public double JointAccelerationCorrelationSeconds { get; init; } = 0.08;

    /// <summary>
    /// The priors on speed and pose already damp a swing. At its learned size, that on acceleration would count this
    /// again, and clip it.
    /// </summary>
    public double JointAccelerationWidening { get; init; } = 1.5;

    /// <summary>
    /// What the joints' learned rates are multiplied by while calibrating. See <see cref="JointSmoothnessFactor"/>.
    /// </summary>
    public double CalibratingWidening { get; init; } = 10;

    /// <summary>The same for a hinge's play across its axis.</summary>
    public double CalibratingHingeWidening { get; init; } = 0.9;

    /// <summary>Where the robust loss on speeds and accelerations sets in.</summary>
    public double SmoothnessOutlierDeviations { get; init; } = 1.5;

    public RootRates Pelvis { get; init; } = new(2, 10, 1.5, 25);

    public RootRates HandheldCamera { get; init; } = new(0.6, 1.5, 0.5, 3);

    public double RootSpeedCorrelationSeconds { get; init; } = 1;

    public double RootAccelerationCorrelationSeconds { get; init; } = 0.05;
}

/// <summary>How fast a body usually moves and turns as a whole.</summary>
internal sealed record RootRates(
    double MetersPerSecond, double MetersPerSecondSquared, double RadiansPerSecond, double RadiansPerSecondSquared);
