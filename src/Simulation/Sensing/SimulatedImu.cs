using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Sensing;

/// <summary>An IMU on a carrier: a bone or a camera.</summary>
internal sealed class SimulatedImu
{
    private const double DifferenceSeconds = 1.0 / 60;

    private readonly ImuOptions options;
    private readonly Noise noise;
    private readonly Func<double, (Rotation WorldFromCarrier, Vector3D Position)> carrier;
    private readonly ImuErrors errors;
    private readonly Rotation carrierFromSensor;
    private readonly Vector3D leverArmMeters;

    private readonly double firstHeadingRadians;
    private readonly double driftRadiansPerSecond;

    /// <param name="segment">Null on a camera.</param>
    /// <param name="northRadians">The heading that magnetic sensors roughly share.</param>
    public SimulatedImu(
        ImuOptions options, Noise noise, Segment? segment, Func<double, (Rotation, Vector3D)> carrier, Vector3D leverArmMeters,
            double northRadians)
    {
        this.options = options;
        this.noise = noise;
        this.carrier = carrier;
        this.leverArmMeters = leverArmMeters;
        errors = new(noise["errors"], segment, options.Errors.Times(options.ErrorScale));
        carrierFromSensor = Strapping.BoneFromSensor(noise["strap"], options.ErrorScale * (segment is null ? 0.15 : 1));
        firstHeadingRadians = options.Heading == HeadingKind.Free
            ? noise["heading"].Uniform(-Math.PI, Math.PI)
            : northRadians + noise["heading"].Gaussian() * double.DegreesToRadians(7 * options.ErrorScale * options.Errors.North);
        driftRadiansPerSecond = double.DegreesToRadians(options.DriftDegreesPerMinute) / 60
            * noise["drift"].Uniform(1.0 / 3, 1) * (noise["drift sign"].Chance(0.5) ? 1 : -1);
    }

    /// <summary>See <see cref="IMotion.MovingSeconds"/>.</summary>
    public Func<double, double> MovingSeconds { get; init; } = time => time;

    /// <summary>By time. See <see cref="SoftTissue.TurnRadians"/>.</summary>
    public Func<double, Vector3D> JointRadians { get; init; } = _ => default;

    /// <summary>The sensor's axis that is nearest to a direction in the world at that time.</summary>
    public Vector3D AxisNearest(Vector3D worldDirection, double timeSeconds) =>
        Strapping.NearestAxis((carrier(timeSeconds).WorldFromCarrier * carrierFromSensor).Inverse() * worldDirection);

    public ImuCalibration TrueCalibration(double timeSeconds) =>
        new(MountingAt(timeSeconds), LeverArmAt(timeSeconds), HeadingAt(timeSeconds), driftRadiansPerSecond * timeSeconds, 0, 0, 0, null);

    /// <summary>Its samples from time 0. They end only if it falls silent for good.</summary>
    public IEnumerable<ImuSample> Samples()
    {
        var silentFromSeconds = options.Dropouts.Where(dropout => double.IsPositiveInfinity(dropout.EndSeconds))
            .Select(dropout => dropout.StartSeconds).Append(options.LossFraction >= 1 ? 0 : double.PositiveInfinity).Min();
        for (var index = 0L; index / options.RateHz < silentFromSeconds; index++)
        {
            var time = index / options.RateHz;
            if (!noise["loss"][index].Chance(options.LossFraction) && !options.Dropouts.Any(dropout => dropout.Contains(time)))
                yield return Measure(index, time);
        }
    }

    private double HeadingAt(double time) => firstHeadingRadians + driftRadiansPerSecond * time;

    private Rotation MountingAt(double time) =>
        time >= options.Slip?.TimeSeconds ? carrierFromSensor * options.Slip.Turn : carrierFromSensor;

    private Vector3D LeverArmAt(double time) =>
        time >= options.Slip?.TimeSeconds ? leverArmMeters + carrierFromSensor * options.Slip.ShiftMeters : leverArmMeters;

    private ImuSample Measure(long index, double time)
    {
        var worldFromCarrier = carrier(time).WorldFromCarrier;
        var motion = MotionAt(time);
        var worldFromSensor =
            worldFromCarrier * errors.Orientation(MovingSeconds(time), JointRadians(time), motion.Effort) * MountingAt(time);
        var reading = Rotation.YUpFromZUp.Inverse() * Rotation.AboutY(-HeadingAt(time)) * worldFromSensor;
        if (options.FlipsSign && noise["sign"][index / 40].Chance(0.5))
            reading = new(-reading.W, -reading.X, -reading.Y, -reading.Z);
        var stamp = time + noise["stamp"][index].Uniform() * Math.Min(options.StampJitterSeconds, 0.9 / options.RateHz);
        return new(stamp, reading, options.HasAcceleration ? SpecificForce(index, time, worldFromCarrier, worldFromSensor, motion) : null);
    }

    private Vector3D SpecificForce(long index, double time, Rotation worldFromCarrier, Rotation worldFromSensor, SensorMotion motion)
    {
        // Between frames, so that the poses which the sensors share are the only ones needed.
        var lagFrames = errors.AccelerationLagSeconds / DifferenceSeconds;
        var laterSeconds = time - Math.Floor(lagFrames) * DifferenceSeconds;
        var acceleration = Vector3D.Lerp(
            MotionAt(laterSeconds).Acceleration, MotionAt(laterSeconds - DifferenceSeconds).Acceleration, lagFrames % 1);
        var error = errors.Acceleration(time, index, worldFromCarrier.Inverse() * acceleration, motion.Agitation);
        return worldFromSensor.Inverse()
            * (acceleration + worldFromCarrier * error + Vector3D.UnitY * ImuSample.GravityMetersPerSecondSquared);
    }

    private SensorMotion MotionAt(double time)
    {
        Vector3D Place(double at)
        {
            var (worldFromCarrier, position) = carrier(at);
            return position + worldFromCarrier * LeverArmAt(time);
        }

        var before = Place(time - DifferenceSeconds);
        var after = Place(time + DifferenceSeconds);
        return new(
            (after - before).Length / (2 * DifferenceSeconds),
            (before + after - Place(time) * 2) / (DifferenceSeconds * DifferenceSeconds));
    }

    /// <summary>Flesh and straps shake only when the limb moves.</summary>
    private readonly record struct SensorMotion(double MetersPerSecond, Vector3D Acceleration)
    {
        public double Agitation => Math.Min(0.1 + MetersPerSecond / 0.5 + Acceleration.Length / 5, 1);

        public double Effort => Math.Min(0.1 + Math.Sqrt(MetersPerSecond * MetersPerSecond / 4 + Acceleration.Length / 8), 2.5);
    }
}
