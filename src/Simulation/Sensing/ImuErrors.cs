using VipLive.Body;

namespace VipLive.Simulation.Sensing;

/// <summary>
/// How one sensor errs once its mounting and heading are known. The sizes are those measured on Xsens sensors against optical
/// capture.
/// </summary>
internal sealed class ImuErrors
{
    private const double UsualTilt = 0.4;

    private readonly Noise noise;
    private readonly Vector3D twistAxis;
    private readonly Vector3D accelerationBias;
    private readonly double swingRadians, swingSeconds, twistRadians, twistSeconds, wobble, rattle;

    /// <param name="segment">Null for a sensor on a camera, which no flesh shakes.</param>
    public ImuErrors(Noise noise, Segment? segment, double scale)
    {
        this.noise = noise;
        twistAxis = segment?.Bone().TwistAxis() ?? Vector3D.UnitY;
        var swingDegrees = segment is null ? 0.5 : noise["swing"].Uniform(1.5, 3.5);
        var twistDegrees = segment switch
        {
            Segment.LeftForearm or Segment.RightForearm => noise["twist"].Uniform(9, 19),
            Segment.LeftUpperArm or Segment.RightUpperArm or (>= Segment.LeftThigh and <= Segment.RightShank) =>
                noise["twist"].Uniform(6, 11),
            _ => swingDegrees,
        };
        (swingRadians, twistRadians) = (scale * double.DegreesToRadians(swingDegrees), scale * double.DegreesToRadians(twistDegrees));
        (swingSeconds, twistSeconds) = (noise["swing time"].Uniform(0.5, 3), noise["twist time"].Uniform(1, 4));
        wobble = scale * (segment is null ? 0.1 : noise["wobble"].Uniform(0.4, 1.2));
        var (least, most) = segment >= Segment.LeftThigh ? (2, 3.6) : (0.5, 1.1);
        rattle = scale * (segment is null ? 0.1 : noise["rattle"].Uniform(least, most));
        accelerationBias = noise["bias"].GaussianVector() * (0.05 * scale);
    }

    /// <summary>The slow turn of the sensor against its bone, in the bone's frame.</summary>
    /// <param name="tilt">How far the up direction has moved in the bone's frame since the start.</param>
    /// <param name="tissueShare">See <see cref="ImuOptions.TissueShare"/>.</param>
    public Rotation Orientation(double timeSeconds, Vector3D tilt = default, double tissueShare = 0)
    {
        var (tied, free) = (tissueShare * tilt / double.Hypot(UsualTilt, 0.5 * tilt.Length), Math.Sqrt(1 - tissueShare * tissueShare));
        double Tissue(int axis) => tissueShare > 0 ? noise["tissue"][axis].GaussianVector().Dot(tied) : 0;
        var tissueSwing = new Vector3D(Tissue(0), Tissue(1), Tissue(2));
        var swing = (noise[0].WanderVector(timeSeconds, swingSeconds) * free + tissueSwing) * swingRadians;
        var twist = (noise[1].Wander(timeSeconds, twistSeconds) * free + Tissue(3)) * twistRadians;
        return Rotation.Exp(swing + twistAxis * (twist - swing.Dot(twistAxis)));
    }

    /// <summary>The error of the acceleration in m/s², in the sensor's axes.</summary>
    /// <param name="agitation">1 in motion, less at rest.</param>
    public Vector3D Acceleration(double timeSeconds, long sampleIndex, double agitation) => accelerationBias
        + (noise[2].WanderVector(timeSeconds, 0.06) * wobble + noise[3][sampleIndex].GaussianVector() * rattle) * agitation;
}
