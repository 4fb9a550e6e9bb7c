using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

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
    private readonly ChainImu imu;
    private readonly SmoothError smooth;
    private readonly Vector3D usualRadians;
    private readonly Vector3D wobbleRadians;
    private readonly double firstShakeGain;
    private readonly double secondShakeGain;

    public OrientationNoise(ChainImu imu, double stepSeconds, FrameUse use, InertialOptions options)
    {
        this.imu = imu;
        smooth = new(options.OrientationCorrelationSeconds, stepSeconds);
        usualRadians = UsualRadians(imu, options);
        wobbleRadians = Wobble(imu, options) * Math.Pow(stepSeconds, 1.5);

        // Differencing at most doubles an amplitude, at half the frame rate.
        var gain = Math.Min(2, options.ShakeRadiansPerSecond * stepSeconds);
        var widening = use == FrameUse.Refinement ? 1 : options.ShakeWidening;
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
        var swing = levels[imu.Places.SwingNoise];
        var scales = new Vector3D(swing, swing, swing) + TwistAxis * (levels[imu.Places.TwistNoise] - swing);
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

    private static Vector3D Wobble(ChainImu imu, InertialOptions options) => imu.Bone switch
    {
        Joint.LeftHip or Joint.RightHip => Deviations.ByAxis(imu.Bone, options.ThighSwingWobble, options.LegWobble),
        Joint.LeftKnee or Joint.RightKnee or Joint.LeftAnkle or Joint.RightAnkle =>
            new Vector3D(1, 1, 1) * options.LegWobble,
        _ => new Vector3D(1, 1, 1) * options.Wobble,
    };

    private static Vector3D UsualRadians(ChainImu imu, InertialOptions options)
    {
        if (!imu.Body.IsPerson)
            return new Vector3D(1, 1, 1) * options.OnCameraRadians;
        var twistRadians = imu.Bone switch
        {
            Joint.LeftElbow or Joint.RightElbow => options.ForearmTwistRadians,
            Joint.LeftKnee or Joint.RightKnee => options.LimbTwistRadians,
            _ => ImuConstants.IsFleshy(imu.Bone) ? options.LimbTwistRadians : options.TrunkTwistRadians,
        };
        return Deviations.ByAxis(imu.Bone, options.SwingRadians, twistRadians);
    }
}
