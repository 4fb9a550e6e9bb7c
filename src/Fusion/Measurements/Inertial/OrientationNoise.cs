using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>
/// The deviations of one sensor's orientation error and of its first two differences, about each of the bone's axes.
/// </summary>
/// <remarks>
/// The error is a slow one (<see cref="SmoothError"/>) plus shake. A sum of two noises has no energy that three frames
/// can hold, so each difference is widened by what the shake adds to it at the highest frequency ω that both it and the
/// frames have: a density S adds (ω Δt)²ᵏ S / Δt to the variance of the k-th difference. Slower shake is thereby given
/// more room than it needs, which is the safe side. Given too little, the bones shake with the straps, and calibration
/// bends the mountings to calm them.
/// </remarks>
internal sealed class OrientationNoise
{
    private const double ShakeRadiansPerSecond = 75;

    // Shake is measured above 8 Hz, and real sensors have more of it a little below. Refinement's frames on both sides
    // average that out.
    private const double ShakeWidening = 1.5;

    private readonly ChainImu imu;
    private readonly SmoothError smooth;
    private readonly Vector3D usualRadians;
    private readonly Vector3D wobbleRadians;
    private readonly double firstShakeGain;
    private readonly double secondShakeGain;

    public OrientationNoise(ChainImu imu, double stepSeconds, FrameUse use)
    {
        this.imu = imu;
        smooth = new(correlationSeconds: 0.85, stepSeconds);
        usualRadians = UsualRadians(imu);
        wobbleRadians = Wobble(imu) * Math.Pow(stepSeconds, 1.5);

        // Differencing at most doubles an amplitude, at half the frame rate.
        var gain = Math.Min(2, ShakeRadiansPerSecond * stepSeconds);
        var widening = use == FrameUse.Refinement ? 1 : ShakeWidening;
        firstShakeGain = Math.Pow(widening * gain, 2) / stepSeconds;
        secondShakeGain = firstShakeGain * gain * gain;
    }

    /// <summary>The share of an independent measurement that each of the three terms amounts to in a frame.</summary>
    public double Weight => smooth.Weight;

    /// <summary>The rows that are twist. A sensor on a camera has none.</summary>
    public Vector3D TwistAxis => imu.Body.IsPerson ? imu.Bone.TwistAxis() : default;

    /// <param name="order">0 for the error itself, 1 and 2 for its differences.</param>
    /// <param name="shakeDensity">See <see cref="ImuReading.ShakeDensity"/>.</param>
    /// <param name="gapRadians">See <see cref="ImuReading.GapRadians"/>.</param>
    public Vector3D DeviationRadians(int order, NoiseLevels levels, Vector3D shakeDensity, double gapRadians)
    {
        var swing = levels.Of(imu.Index, ImuNoise.Swing);
        var scales = new Vector3D(swing, swing, swing) + TwistAxis * (levels.Of(imu.Index, ImuNoise.Twist) - swing);
        var slow = usualRadians.Scale(scales) * smooth.Ratio(order);
        var gap = new Vector3D(1, 1, 1) * (gapRadians * gapRadians);
        if (order == 2)
            slow += wobbleRadians * Math.Sqrt(Weight);
        var variance = slow.Scale(slow) + order switch
        {
            0 => gap,
            1 => gap + shakeDensity * (firstShakeGain * Weight),
            _ => (4 * gap + shakeDensity * secondShakeGain) * Weight,
        };
        return new(Math.Sqrt(variance.X), Math.Sqrt(variance.Y), Math.Sqrt(variance.Z));
    }

    /// <summary>
    /// The variance that the three terms together allow the error, over the square of its own deviation.
    /// </summary>
    public Vector3D RelativeVariance(NoiseLevels levels, Vector3D shakeDensity, double gapRadians)
    {
        var level = DeviationRadians(0, levels, shakeDensity, gapRadians);
        var first = DeviationRadians(1, levels, shakeDensity, gapRadians);
        var second = DeviationRadians(2, levels, shakeDensity, gapRadians);
        double Variance(int axis) => SmoothError.Variance(
            Weight, Weight * Math.Pow(level[axis] / first[axis], 2), Weight * Math.Pow(level[axis] / second[axis], 2));
        return new(Variance(0), Variance(1), Variance(2));
    }

    /// <summary>
    /// Between wander and shake, a sensor wobbles: a white angular acceleration of this density, in rad/s^1.5.
    /// </summary>
    private static Vector3D Wobble(ChainImu imu) => imu.Bone switch
    {
        // The thigh has the most flesh to shake.
        Joint.LeftHip or Joint.RightHip => Deviations.ByAxis(imu.Bone, swing: 4.8, twist: 1.6),
        Joint.LeftKnee or Joint.RightKnee or Joint.LeftAnkle or Joint.RightAnkle => new(1.6, 1.6, 1.6),
        _ => new(1.2, 1.2, 1.2),
    };

    /// <summary>Flesh turns about a limb far more than it swings across it.</summary>
    private static Vector3D UsualRadians(ChainImu imu) => !imu.Body.IsPerson
        ? new Vector3D(1, 1, 1) * (1.5 * Degree)
        : Deviations.ByAxis(imu.Bone, 2.5, imu.Bone switch
        {
            Joint.LeftElbow or Joint.RightElbow => 13,
            Joint.LeftShoulder or Joint.RightShoulder or Joint.LeftHip or Joint.RightHip or Joint.LeftKnee
                or Joint.RightKnee => 8,
            _ => 3.5,
        }) * Degree;
}
