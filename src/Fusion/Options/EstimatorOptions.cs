using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Anatomy;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Options;

/// <summary>
/// The estimator's deviations and thresholds, in metres, seconds and radians. Each published method is a value of it,
/// and <see cref="OptionTable"/> reads, changes and checks it by name.
/// </summary>
internal sealed record EstimatorOptions
{
    private static readonly EstimatorOptions Default = new();

    // The baselines keep smoothness and the floor, so that their bodies stand on the ground.
    private static readonly EstimatorOptions VideoInertialPoser = Default with
    {
        SelfCalibration = SelfCalibration.Sensors,
        Motion = Default.Motion with { UsesPredictor = false },
        Ground = Default.Ground with { HoldsPlantedFeet = false, Lock = new() { IsUsed = false } },
    };

    private static readonly EstimatorOptions SparseInertialPoser = VideoInertialPoser with
    {
        SelfCalibration = SelfCalibration.None,
        Keypoints = Default.Keypoints with { IsUsed = false },
    };

    private static readonly EstimatorOptions InertialTracker = SparseInertialPoser with
    {
        Inertial = Default.Inertial with { UsesAcceleration = false },
        Anatomy = Default.Anatomy with { UsesJointLimits = false },
    };

    private static readonly EstimatorOptions ManifoldSampling = VideoInertialPoser with
    {
        Inertial = Default.Inertial with { UsesAcceleration = false },
        Recovery = Default.Recovery with { SearchesAlways = true },
    };

    public SelfCalibration SelfCalibration { get; init; } = SelfCalibration.Full;

    public BodyOptions Body { get; init; } = new();

    public InertialOptions Inertial { get; init; } = new();

    public KeypointOptions Keypoints { get; init; } = new();

    public TrackedOptions Tracked { get; init; } = new();

    public MotionOptions Motion { get; init; } = new();

    public AnatomyOptions Anatomy { get; init; } = new();

    public GroundOptions Ground { get; init; } = new();

    public LevellingOptions Levelling { get; init; } = new();

    public StartOptions Start { get; init; } = new();

    public AssociationOptions Association { get; init; } = new();

    public LocatingOptions Locating { get; init; } = new();

    public CameraMotionOptions CameraMotion { get; init; } = new();

    public DriftOptions Drift { get; init; } = new();

    public ClockOptions Clocks { get; init; } = new();

    public RecoveryOptions Recovery { get; init; } = new();

    public CalibrationOptions Calibration { get; init; } = new();

    public DiagnosisOptions Diagnosis { get; init; } = new();

    public SmoothingOptions Smoothing { get; init; } = new();

    public RefiningOptions Refining { get; init; } = new();

    public static EstimatorOptions Of(TrackingMethod method, bool repairs)
    {
        EstimatorOptions options = method;
        return options with { Diagnosis = options.Diagnosis with { Repairs = repairs } };
    }

    public static implicit operator EstimatorOptions(TrackingMethod method) => method switch
    {
        TrackingMethod.Default => Default,
        TrackingMethod.InertialTracker => InertialTracker,
        TrackingMethod.SparseInertialPoser => SparseInertialPoser,
        TrackingMethod.VideoInertialPoser => VideoInertialPoser,
        TrackingMethod.ManifoldSampling => ManifoldSampling,
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };
}
