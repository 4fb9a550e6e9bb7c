using VipLive.Body;

namespace VipLive.Simulation.Sensing;

/// <summary>
/// How one sensor errs once its mounting and heading are known. The sizes are those measured on Xsens sensors against optical
/// capture.
/// </summary>
internal sealed class ImuErrors
{
    private const double Degree = Math.PI / 180;

    /// <summary>The deviation of each entry of the matrix by which flesh distorts the bone's acceleration.</summary>
    public const double UsualDistortion = 0.07;

    private readonly Noise noise;
    private readonly SoftTissue softTissue;
    private readonly Vector3D twistAxis;
    private readonly Vector3D wanderRadians;
    private readonly Vector3D slowShakeRadians;
    private readonly Vector3D fastShakeRadians;
    private readonly double swingSeconds;
    private readonly double twistSeconds;
    private readonly Vector3D accelerationBias;
    private readonly Matrix3 distortion;
    private readonly double slowAccelerationNoise;
    private readonly double whiteAccelerationNoise;

    /// <param name="segment">Null for a sensor on a camera, which no flesh shakes.</param>
    public ImuErrors(Noise noise, Segment? segment, ImuErrorScales scales)
    {
        this.noise = noise;
        twistAxis = segment?.Bone().TwistAxis() ?? Vector3D.UnitY;
        swingSeconds = noise["swing time"].Uniform(0.5, 3);
        twistSeconds = noise["twist time"].Uniform(1, 4);
        accelerationBias = noise["bias"].GaussianVector() * (0.05 * scales.AccelerationNoise);
        if (segment is not { } worn)
        {
            wanderRadians = ByAxis(0.5, 0.5) * scales.Wander;
            slowAccelerationNoise = whiteAccelerationNoise = 0.1 * scales.AccelerationNoise;
            return;
        }

        softTissue = new(noise["tissue"], worn, scales.SoftTissue);
        wanderRadians = WanderRadians(worn) * scales.Wander;
        (slowShakeRadians, fastShakeRadians) = ShakeRadians(worn, scales.Shake);
        distortion = noise["distortion"].GaussianMatrix() * (UsualDistortion * scales.AccelerationDistortion);
        slowAccelerationNoise = noise["wobble"].Uniform(0.4, 1.2) * scales.AccelerationNoise;
        whiteAccelerationNoise = scales.AccelerationNoise
            * (worn >= Segment.LeftThigh ? noise["rattle"].Uniform(2, 3.6) : noise["rattle"].Uniform(0.5, 1.1));
        AccelerationLagSeconds = noise["lag"].Uniform(0.7, 1.3) / 60 * scales.AccelerationLag;
    }

    /// <summary>How much older the acceleration in a sample is than its orientation.</summary>
    public double AccelerationLagSeconds { get; }

    /// <summary>The turn of the sensor against its bone, in the bone's frame.</summary>
    /// <param name="movingSeconds">See <see cref="IMotion.MovingSeconds"/>.</param>
    /// <param name="jointRadians">See <see cref="SoftTissue.TurnRadians"/>.</param>
    /// <param name="effort">About 1 on a walking leg, and a tenth at rest.</param>
    public Rotation Orientation(double movingSeconds, Vector3D jointRadians, double effort)
    {
        var wander = noise[0].WanderVector(movingSeconds, swingSeconds);
        wander += twistAxis * (noise[1].Wander(movingSeconds, twistSeconds) - wander.Dot(twistAxis));
        var shake = noise[4].BandVector(movingSeconds, lowHz: 2, highHz: 6).Scale(slowShakeRadians)
            + noise[5].BandVector(movingSeconds, lowHz: 6, highHz: 18).Scale(fastShakeRadians);
        var turn = wander.Scale(wanderRadians) + softTissue.TurnRadians(jointRadians) + shake * effort;

        // Flesh turns about the bone as it lies, so a large twist does not swing the sensor.
        var twist = twistAxis * turn.Dot(twistAxis);
        return Rotation.Exp(twist) * Rotation.Exp(turn - twist);
    }

    /// <summary>The error of the acceleration in m/s², in the bone's frame.</summary>
    /// <param name="acceleration">The true one without gravity, likewise.</param>
    /// <param name="agitation">1 in motion, less at rest.</param>
    public Vector3D Acceleration(double timeSeconds, long sampleIndex, Vector3D acceleration, double agitation)
    {
        var random = noise[2].WanderVector(timeSeconds, 0.06) * slowAccelerationNoise
            + noise[3][sampleIndex].GaussianVector() * whiteAccelerationNoise;
        return accelerationBias + distortion * acceleration + random * agitation;
    }

    /// <summary>On upper arms and thighs, <see cref="SoftTissue"/> makes up the rest of the measured twist.</summary>
    private Vector3D WanderRadians(Segment segment)
    {
        var swingDegrees = noise["swing"].Uniform(1.2, 3.2);
        return ByAxis(swingDegrees, segment switch
        {
            Segment.LeftForearm or Segment.RightForearm => noise["twist"].Uniform(9, 19),
            Segment.LeftShank or Segment.RightShank => noise["twist"].Uniform(6, 11),
            Segment.LeftUpperArm or Segment.RightUpperArm or Segment.LeftThigh or Segment.RightThigh => noise["twist"].Uniform(4, 8),
            _ => swingDegrees,
        });
    }

    /// <summary>From 2 to 6 Hz, and above.</summary>
    private (Vector3D Slow, Vector3D Fast) ShakeRadians(Segment segment, double scale)
    {
        // A loose strap shakes more in every way, so one draw places a sensor within all the measured ranges.
        var looseness = noise["looseness"].Uniform();
        double Between(double least, double most) => double.Lerp(least, most, looseness) * scale;
        var (slowTwist, fastTwist) = segment switch
        {
            Segment.LeftShank or Segment.RightShank => (Between(1.3, 1.7), Between(1.3, 2.1)),
            >= Segment.LeftUpperArm and <= Segment.RightThigh => (Between(1, 1.8), Between(0.4, 1.1)),
            _ => (Between(0.2, 0.6), Between(0.2, 0.5)),
        };
        return (ByAxis(Between(0.2, 0.6), slowTwist), ByAxis(Between(0.1, 0.7), fastTwist));
    }

    private Vector3D ByAxis(double swingDegrees, double twistDegrees) =>
        (new Vector3D(1, 1, 1) * swingDegrees + twistAxis * (twistDegrees - swingDegrees)) * Degree;
}
