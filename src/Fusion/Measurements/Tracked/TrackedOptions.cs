using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>
/// Headsets, controllers and other trackers. Their poses are all but exact, so most of these deviations are the
/// skeleton's: a real neck or wrist is no ball joint at a fixed place.
/// </summary>
internal sealed record TrackedOptions
{
    /// <summary>How far the head's joint strays from where a headset has it.</summary>
    public double HeadMeters { get; init; } = 0.012;

    public double HeadRadians { get; init; } = 2 * Degree;

    /// <summary>The same for any other tracker. A controller shifts in the hand.</summary>
    public double OtherMeters { get; init; } = 0.02;

    public double OtherRadians { get; init; } = 6 * Degree;

    public double CorrelationSeconds { get; init; } = 0.5;

    /// <summary>What is new in every sample.</summary>
    public double JitterMeters { get; init; } = 0.001;

    public double JitterRadians { get; init; } = 0.2 * Degree;

    /// <summary>
    /// How fast a worn device usually gathers speed, which is what a pose between or after samples misses.
    /// </summary>
    public double UsualMetersPerSecondSquared { get; init; } = 3;

    public double UsualRadiansPerSecondSquared { get; init; } = 15;

    public double OutlierDeviations { get; init; } = 3;

    /// <summary>The prior of the offset from a headset or controller to its joint.</summary>
    public double OffsetMeters { get; init; } = 0.03;

    /// <summary>That of any other tracker, or where a source does not say which point it gives.</summary>
    public double UnknownOffsetMeters { get; init; } = 0.08;

    /// <summary>See <see cref="Gaussian.RepeatsPerSecond"/>.</summary>
    [MayBeZero]
    public double OffsetRepeatsPerSecond { get; init; } = 0.05;

    /// <summary>How far a headset may be pitched on the face.</summary>
    public double HeadsetPitchRadians { get; init; } = 10 * Degree;

    /// <summary>How far it may be turned or rolled there.</summary>
    public double HeadsetSkewRadians { get; init; } = 2 * Degree;

    /// <summary>The prior of any other tracker's mounting.</summary>
    public double MountingRadians { get; init; } = 20 * Degree;

    /// <summary>
    /// A controller that the calibration pose has further than this from its usual mounting has other axes.
    /// </summary>
    public double UnusualMountingRadians { get; init; } = 70 * Degree;

    /// <summary>The prior of the delay that one subject's trackers share.</summary>
    public double DelaySeconds { get; init; } = 0.02;

    /// <summary>That of each one's own, on top of it.</summary>
    public double OwnDelaySeconds { get; init; } = 0.003;

    /// <summary>How well a room set-up knows the floor.</summary>
    public double FloorMeters { get; init; } = 0.015;

    /// <summary>
    /// If someone who stands has their headset further than this from its height, the floor is elsewhere.
    /// </summary>
    public double WrongFloorMeters { get; init; } = 0.08;

    /// <summary>The same for someone who may be sitting.</summary>
    public double RawSpaceMeters { get; init; } = 0.7;

    /// <summary>How well one look at the headset tells which way the body faces.</summary>
    public double FacingRadians { get; init; } = 20 * Degree;

    /// <summary>A headset that comes back turned this far from the tracked head has a new space.</summary>
    public double NewSpaceRadians { get; init; } = 75 * Degree;

    /// <summary>Live, a body this far from its headset is put under it at once.</summary>
    public double StrayMeters { get; init; } = 0.2;

    /// <summary>A step of a headset this much beyond what its speed allows is a recentring.</summary>
    public double JumpMeters { get; init; } = 0.05;

    public double JumpRadians { get; init; } = 8 * Degree;

    /// <summary>A head's greatest acceleration, as a multiple of the usual. A hand's is three times that.</summary>
    public double GreatestAccelerationRatio { get; init; } = 10;

    /// <summary>A device lies still while it stays within this of one pose.</summary>
    public double StillMeters { get; init; } = 0.005;

    public double StillRadians { get; init; } = 1.5 * Degree;

    /// <summary>It has been put down if meanwhile its wearer's head moves this far.</summary>
    public double WearerMeters { get; init; } = 0.12;

    /// <summary>Or if their trunk turns this far.</summary>
    public double WearerRadians { get; init; } = 25 * Degree;

    /// <summary>A controller further than this share of the stature from the headset is in nobody's hand.</summary>
    public double ReachShare { get; init; } = 0.75;
}
