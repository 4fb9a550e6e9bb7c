using VipLive.Body;
using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>
/// How IMUs err, and what is believed of their constants. Each error is a standard deviation, which is learned for each
/// sensor from there.
/// </summary>
internal sealed record InertialOptions
{
    public bool UsesAcceleration { get; init; } = true;

    /// <summary>The slow error of orientation across a bone.</summary>
    public double SwingRadians { get; init; } = 2.5 * Degree;

    /// <summary>The slow error about the bone, for the trunk, head, hands and feet.</summary>
    public double TrunkTwistRadians { get; init; } = 3.5 * Degree;

    /// <summary>Likewise for upper arms, thighs and shanks, where flesh turns far more than it swings.</summary>
    public double LimbTwistRadians { get; init; } = 8 * Degree;

    /// <summary>Likewise for forearms, whose two bones roll about each other.</summary>
    public double ForearmTwistRadians { get; init; } = 13 * Degree;

    /// <summary>The slow error of a sensor that is fixed to a camera.</summary>
    public double OnCameraRadians { get; init; } = 1.5 * Degree;

    public double OrientationCorrelationSeconds { get; init; } = 0.85;

    /// <summary>Where the robust loss sets in.</summary>
    public double OrientationOutlierDeviations { get; init; } = 3;

    /// <summary>
    /// Between wander and shake a sensor wobbles: a white angular acceleration of this density, in rad/s^1.5.
    /// </summary>
    public double Wobble { get; init; } = 1.2;

    /// <summary>The same on the legs.</summary>
    public double LegWobble { get; init; } = 1.6;

    /// <summary>The same across the thigh, which has the most flesh to shake.</summary>
    public double ThighSwingWobble { get; init; } = 4.8;

    /// <summary>The highest frequency of shake that a difference between frames is given room for.</summary>
    public double ShakeRadiansPerSecond { get; init; } = 75;

    /// <summary>
    /// Shake is measured above 8 Hz, and real sensors have more of it a little below. Refinement's frames on both sides
    /// average that out, and do without this.
    /// </summary>
    public double ShakeWidening { get; init; } = 1.5;

    /// <summary>The error of acceleration that there is even at rest.</summary>
    public double RestingMetersPerSecondSquared { get; init; } = 0.65;

    /// <summary>What it grows by with the reading, as the sensor shakes on the flesh under it.</summary>
    [MayBeZero]
    public double ShareOfAcceleration { get; init; } = 0.08;

    /// <summary>
    /// Noise is learned on motion that the constants were fitted to. Live, each new motion shows errors of theirs that
    /// none has yet. Sparse rigs do without this, since their bare bones have little else to go by.
    /// </summary>
    public double LiveAccelerationWidening { get; init; } = 1.75;

    public double AccelerationCorrelationSeconds { get; init; } = 0.04;

    /// <summary>Where the robust loss sets in.</summary>
    public double AccelerationOutlierDeviations { get; init; } = 2.5;

    /// <summary>The prior of how far a sensor's acceleration lags its orientation.</summary>
    public double AccelerationDelaySeconds { get; init; } = 0.015;

    /// <summary>The prior of how fast a heading without a magnetometer drifts.</summary>
    public double DriftRadiansPerSecond { get; init; } = 4 * Degree / 60;

    /// <summary>The same for a raw gyroscope, whose bias about the vertical shows only in a long rest.</summary>
    public double RawDriftRadiansPerSecond { get; init; } = 20 * Degree / 60;

    /// <summary>How far such a heading wanders in a second, besides.</summary>
    [MayBeZero]
    public double FreeWanderRadians { get; init; } = 0.2 * Degree;

    /// <summary>Likewise with a magnetometer, since north shifts a little from place to place in a room.</summary>
    [MayBeZero]
    public double MagneticWanderRadians { get; init; } = 0.05 * Degree;

    /// <summary>How far the rate of drift wanders in a second.</summary>
    [MayBeZero]
    public double DriftWanderRadiansPerSecond { get; init; } = 0.05 * Degree / 60;

    /// <summary>The prior of where a sensor sits on the trunk or the head.</summary>
    public double TrunkLeverArmMeters { get; init; } = 0.08;

    /// <summary>The prior of how far from a limb's axis a sensor sits.</summary>
    public double LimbLeverArmMeters { get; init; } = 0.045;

    /// <summary>See <see cref="Gaussian.RepeatsPerSecond"/>.</summary>
    [MayBeZero]
    public double LeverArmRepeatsPerSecond { get; init; } = 0.2;

    /// <summary>
    /// The same for constants that the data must be free to set. It only keeps them from creeping off over hours.
    /// </summary>
    [MayBeZero]
    public double SeldomRepeatsPerSecond { get; init; } = 0.03;

    /// <summary>The prior of an elbow's pivot. See <see cref="AccelerationFactor"/>.</summary>
    public double ArmPivotMeters { get; init; } = 0.01;

    /// <summary>
    /// Likewise for knees and ankles. Forwards, it lets accelerations set a thigh's or shank's mean angle about as well
    /// as the calibration pose does, and no better.
    /// </summary>
    public Vector3D LegPivotMeters { get; init; } = new(0.01, 0.005, 0.025);

    /// <summary>
    /// The share of the shoulder's twist that a sensor misses. Against optical capture it is 25 to 56%, and less on a
    /// rigid plate.
    /// </summary>
    [MayBeZero]
    public double UpperArmMissedShare { get; init; } = 0.3;

    /// <summary>Likewise for the hip, where 40 to 90% has been measured.</summary>
    [MayBeZero]
    public double ThighMissedShare { get; init; } = 0.4;

    public double MissedShareDeviation { get; init; } = 0.2;

    /// <summary>How far a sensor's twist follows its joint's other angles.</summary>
    public double TwistCouplingDeviation { get; init; } = 0.1;

    /// <summary>How far a sensor's swing follows its joint's angles.</summary>
    public double SwingCouplingDeviation { get; init; } = 0.05;
}
