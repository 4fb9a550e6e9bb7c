using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Priors.Anatomy;

/// <summary>
/// How far bodies keep to usual poses, to their limits and to the calibration pose. Deviations are standard deviations.
/// </summary>
internal sealed record AnatomyOptions
{
    /// <summary>How long a departure from the subject's usual pose lasts.</summary>
    public double PoseCorrelationSeconds { get; init; } = 1.3;

    /// <summary>
    /// The same while calibrating. People come back to the same poses, which is nothing new about their mountings.
    /// </summary>
    public double CalibratingPoseCorrelationSeconds { get; init; } = 5;

    /// <summary>Where the robust loss sets in.</summary>
    public double PoseOutlierDeviations { get; init; } = 3;

    public bool UsesJointLimits { get; init; } = true;

    /// <summary>How far a joint may pass a learned limit.</summary>
    public double LimitRadians { get; init; } = 3 * Degree;

    /// <summary>The flexion at which a knee or elbow stops.</summary>
    [MayBeNegative]
    public double StraightestRadians { get; init; } = -3 * Degree;

    /// <summary>How far it may pass that, which is far less than the clips' margins say.</summary>
    public double StopRadians { get; init; } = 0.75 * Degree;

    /// <summary>
    /// The same while calibrating. With a harder stop, the few who do overstretch would have all their angles shifted.
    /// </summary>
    public double CalibratingStopRadians { get; init; } = 2 * Degree;

    public double LimitCorrelationSeconds { get; init; } = 0.5;

    public double LimitOutlierDeviations { get; init; } = 3;

    /// <summary>
    /// The usual radians that a collar turns for each unit that its arm points that way. With this, a shoulder rises 3
    /// to 4 cm as its arm goes from hanging to level.
    /// </summary>
    [MayBeZero]
    public double CollarGain { get; init; } = 0.23;

    public double CollarGainDeviation { get; init; } = 0.1;

    /// <summary>The prior of how a subject carries their collars.</summary>
    public double CollarOffsetRadians { get; init; } = 2 * Degree;

    /// <summary>See <see cref="Gaussian.RepeatsPerSecond"/>.</summary>
    [MayBeZero]
    public double CollarRepeatsPerSecond { get; init; } = 0.2;

    /// <summary>How far a collar strays from that rule while its arm hangs.</summary>
    public double CollarRestingRadians { get; init; } = 3 * Degree;

    /// <summary>A raised arm pushes and pulls it about, by this much more for each radian that it is raised.</summary>
    [MayBeZero]
    public double CollarShareOfElevation { get; init; } = 0.07;

    public double CollarCorrelationSeconds { get; init; } = 0.45;

    public double CollarOutlierDeviations { get; init; } = 2;

    /// <summary>How much a trunk lengthens and shortens as its owner moves.</summary>
    public double TrunkVariationMeters { get; init; } = 0.01;

    /// <summary>The deviation of a trunk's length that follows from the height.</summary>
    public double GuessedTrunkMeters { get; init; } = 0.025;

    public double TrunkCorrelationSeconds { get; init; } = 1;

    /// <summary>Bending further than this is no evidence of the trunk's length at all.</summary>
    public double TrunkOutlierDeviations { get; init; } = 2;

    /// <summary>How badly the trunk and head hold the calibration pose.</summary>
    public double HeldTrunkRadians { get; init; } = 4 * Degree;

    /// <summary>The same for a thigh's or shank's swing.</summary>
    public double HeldLegRadians { get; init; } = 4 * Degree;

    /// <summary>The same for its twist, and for which way a foot points.</summary>
    public double HeldLegTwistRadians { get; init; } = 8 * Degree;

    /// <summary>The same for a foot's tilt.</summary>
    public double HeldFootRadians { get; init; } = 3 * Degree;

    /// <summary>Collars rise with the arms, each person's by their own amount.</summary>
    public double HeldCollarRadians { get; init; } = 10 * Degree;

    /// <summary>The same for an arm's swing.</summary>
    public double HeldArmRadians { get; init; } = 12 * Degree;

    /// <summary>Nobody is told which way their elbows should point.</summary>
    public double HeldUpperArmTwistRadians { get; init; } = 25 * Degree;

    public double HeldForearmTwistRadians { get; init; } = 15 * Degree;

    /// <summary>How much the right side errs as the left does. Below 1.</summary>
    [MayBeZero]
    public double HeldSideCorrelation { get; init; } = 0.6;

    /// <summary>
    /// A limb that is still on its way is this many times further from the pose than it is seen to move.
    /// </summary>
    [MayBeZero]
    public double HeldSwayWidening { get; init; } = 2;

    /// <summary>How closely a subject who fixes the world's origin is held to it during the pose.</summary>
    public double AnchorMeters { get; init; } = 0.01;
}
