using VipLive.Body;
using VipLive.Simulation;
using VipLive.Simulation.Sensing;
using VipLive.Training.Motions;

namespace VipLive.Training.Predictor;

/// <summary>
/// One imperfectly calibrated IMU on a <see cref="Performance"/>. It errs as <see cref="ImuErrors"/> has it, but goes
/// frame by frame, which is many times quicker.
/// </summary>
internal sealed class NoisyImu
{
    private const double Degree = Math.PI / 180;
    private const double StepSeconds = 1.0 / Performance.RateHz;
    private const double HeadingDegrees = 5;
    private const double SwingDegrees = 2.3;

    private readonly Dice dice;
    private readonly Segment segment;
    private readonly Performance performance;
    private readonly double scale;
    private readonly Vector3D leverArm;
    private readonly SoftTissue softTissue;
    private readonly Vector3D usualJointRadians;
    private readonly Vector3D wanderRadians;
    private readonly Vector3D shakeRadians;
    private readonly double wanderSeconds;
    private readonly Matrix3 distortion;
    private readonly Vector3D biasInBone;
    private readonly double tiltRadians;
    private readonly double noiseDensity;

    // From 0 for an acceleration that is half a frame late, to a half for one that is on time.
    private readonly double promptness;

    // By frame: the reading before calibration errors, and the integral of the measured acceleration.
    private readonly (Rotation WorldFromBone, Vector3D Velocity)[] readings;
    private Vector3D wander;
    private Vector3D smoothWander;
    private Vector3D tilt;
    private Vector3D lastPosition;
    private Vector3D lastVelocity;
    private Vector3D measuredVelocity;
    private Vector3D mountingRadians;
    private double headingRadians;
    private Rotation mounting;
    private Rotation heading;

    /// <param name="scale">Of every error, against the usual.</param>
    public NoisyImu(Dice dice, Segment segment, Performance performance, double scale)
    {
        this.dice = dice;
        this.segment = segment;
        this.performance = performance;
        this.scale = scale;
        readings = new (Rotation, Vector3D)[performance.Capacity];
        leverArm = Strapping.LeverArm(segment, performance.Proportions, new(dice.Bits()));
        softTissue = new(new Noise(dice.Bits()), segment, Math.Min(scale, 1));

        // Calibration leaves a sensor right in its wearer's usual pose.
        if (segment != Segment.Pelvis)
        {
            usualJointRadians =
                Vector3D.Read(PosePrior.Learned.Mean.AsSpan(3 * PosePrior.Joints.IndexOf(segment.Bone())));
        }
        wanderRadians = SlowRadians(segment) * (scale * dice.Uniform(0.6, 1.4));
        shakeRadians = ShakeRadians(segment) * (scale * dice.Uniform(0.3, 1.5));
        wanderSeconds = dice.LogUniform(0.4, 4);
        distortion = new Matrix3(dice.GaussianVector(), dice.GaussianVector(), dice.GaussianVector())
            * (ImuErrors.UsualDistortion * scale);
        biasInBone = dice.GaussianVector() * (0.07 * scale);
        tiltRadians = dice.Uniform(0.2, 1.6) * scale * Degree;
        noiseDensity = scale * dice.Uniform(0.4, 1.5) * (segment >= Segment.LeftThigh ? 0.42 : 0.28);
        promptness = dice.Uniform(-0.1, 0.5);
        wander = smoothWander = dice.GaussianVector();
        Recalibrate(keptShare: 0);
    }

    /// <summary>
    /// The standard deviation of a sensor's orientation about each of its bone's axes, heading aside.
    /// </summary>
    public static Vector3D DeviationRadians(Segment segment)
    {
        var slow = SlowRadians(segment);
        var mounting = MountingRadians(segment);
        return new(double.Hypot(slow.X, mounting), double.Hypot(slow.Y, mounting), double.Hypot(slow.Z, mounting));
    }

    /// <summary>Changes the errors of mounting and heading for all frames at once, as self-calibration does.</summary>
    public void Recalibrate(double keptShare)
    {
        var fresh = scale * Math.Sqrt(1 - keptShare * keptShare);
        mountingRadians = mountingRadians * keptShare + dice.GaussianVector() * (MountingRadians(segment) * fresh);
        headingRadians = headingRadians * keptShare + dice.Gaussian() * HeadingDegrees * Degree * fresh;
        mounting = Rotation.Exp(mountingRadians);
        heading = Rotation.AboutY(headingRadians);
    }

    /// <summary>Measures the performance's newest frame.</summary>
    public void Measure()
    {
        var frame = performance.Count - 1;
        var pose = performance[frame];
        var worldFromBone = pose.WorldFrom(segment.Bone());
        var position = pose.Locate(segment.Bone(), leverArm);
        var velocity = (position - lastPosition) / StepSeconds;
        var change = frame < 2 ? default : velocity - lastVelocity;
        lastPosition = position;
        lastVelocity = velocity;

        // Flesh keeps still on someone who does.
        var effort = frame == 0 ? 1 : Math.Min(0.12 + 1.5 * velocity.Length, 1 + 0.1 * velocity.Length);
        wander = Wander(wander, StepSeconds * effort / wanderSeconds);
        smoothWander += (wander - smoothWander) * 0.2;
        tilt = Wander(tilt, StepSeconds / 2);
        var turn = smoothWander.Scale(wanderRadians) + dice.GaussianVector().Scale(shakeRadians) * effort
            + softTissue.TurnRadians(SoftTissue.JointRadians(pose, segment.Bone()) - usualJointRadians);

        // An error of tilt lets gravity into the horizontal acceleration.
        var bias = worldFromBone * biasInBone + tilt.Horizontal * (9.81 * tiltRadians);
        measuredVelocity += change + worldFromBone * (distortion * (worldFromBone.Inverse() * change))
            + bias * StepSeconds + dice.GaussianVector() * (noiseDensity * effort * Math.Sqrt(StepSeconds));
        readings[frame % readings.Length] = (worldFromBone * Rotation.Exp(turn), measuredVelocity);
    }

    public Rotation WorldFromBone(int frame) => heading * readings[frame % readings.Length].WorldFromBone * mounting;

    public Vector3D MeanAcceleration(int startFrame, int endFrame) =>
        heading * (Velocity(endFrame) - Velocity(startFrame)) / ((endFrame - startFrame) * StepSeconds);

    // Per axis, for 6 degrees in all. Arms are held worse than the rest in a calibration pose.
    private static double MountingRadians(Segment segment) => Degree * (segment.IsOnArm() ? 5 : 3.5);

    private static Vector3D SlowRadians(Segment segment) => Degree * segment switch
    {
        Segment.LeftForearm or Segment.RightForearm => new Vector3D(14, SwingDegrees, SwingDegrees),
        Segment.LeftUpperArm or Segment.RightUpperArm => new Vector3D(8, SwingDegrees, SwingDegrees),
        >= Segment.LeftThigh and <= Segment.RightShank => new Vector3D(SwingDegrees, 8, SwingDegrees),
        _ => new Vector3D(SwingDegrees, SwingDegrees, SwingDegrees),
    };

    private static Vector3D ShakeRadians(Segment segment) => Degree * segment switch
    {
        >= Segment.LeftUpperArm and <= Segment.RightForearm => new Vector3D(1.6, 0.6, 0.6),
        >= Segment.LeftThigh and <= Segment.RightShank => new Vector3D(0.6, 1.9, 0.6),
        _ => new Vector3D(0.6, 0.6, 0.6),
    };

    private Vector3D Velocity(int frame) => Vector3D.Lerp(
        readings[frame % readings.Length].Velocity, readings[(frame + 1) % readings.Length].Velocity, promptness);

    /// <summary>A step of a Gauss-Markov process of unit variance, as a small share of its correlation time.</summary>
    private Vector3D Wander(Vector3D value, double share) =>
        value * (1 - share) + dice.GaussianVector() * Math.Sqrt(share * (2 - share));
}
