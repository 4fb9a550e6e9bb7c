using VipLive.Body;
using static VipLive.Sessions.ErrorState;

namespace VipLive.Sessions;

/// <summary>
/// How a cheap gyroscope and accelerometer err, and what is known of a worn sensor's motion. With the true orientation
/// Exp(θ) R, a rate ω + S ω - b and a force f - a that comes τ late, the errors grow as
/// <code>
/// θ' = R (δS ω - δb)
/// δv' = θ × g - R δa - (R ω × R f) δτ
/// </code>
/// Gravity stands where the measured force might, which is the invariant form: its noise then cannot seem to tell the
/// heading. Two things hold these errors down. A worn sensor's velocity stays near zero, which shows the tilt. And
/// one that hardly moves is not turning steadily, which shows the bias. Each counts for less the more the sensor has
/// lately moved, so that there is no threshold between rest and motion.
/// </summary>
internal struct InertialModel()
{
    private const double Gravity = ImuSample.GravityMetersPerSecondSquared;

    // Deviations at the start.
    private const double TiltRadians = 0.3;
    private const double SpeedMetersPerSecond = 0.3;
    private const double BiasRadiansPerSecond = 0.04;
    private const double ScaleError = 0.005;
    private const double ForceBiasMetersPerSecondSquared = 0.07;
    private const double ForceDelaySeconds = 0.002;

    // Densities of noise, in their quantity's unit times √s. A share is of the motion's own size.
    private const double RateNoise = 1.5e-4;
    private const double ShareOfRate = 2e-4;
    private const double ShareOfRateChange = 1e-3;
    private const double ForceNoise = 0.005;
    private const double ShareOfAcceleration = 0.03;

    // Random walks, per √s.
    private const double RateBiasWander = 4e-5;
    private const double ForceBiasWander = 1e-4;

    // The velocity as a noise about zero: its density at rest, and what each m/s² and each rad/s of motion adds.
    private const double RestingVelocityNoise = 0.01;
    private const double VelocityNoisePerAcceleration = 0.35;
    private const double VelocityNoisePerRate = 0.2;

    /// <summary>For how long a body's sway keeps its direction.</summary>
    private const double SwaySeconds = 0.1;

    /// <summary>For how long an acceleration keeps its direction.</summary>
    private const double StrideSeconds = 0.3;

    // No sprinter's acceleration tips the mean force this far.
    private const double LostRadians = Math.PI / 6;

    private RunningSpread readings = new(MemorySeconds: 1);
    private RunningSpread jitter = new(MemorySeconds: 1);
    private RunningSpread forces = new(MemorySeconds: 2);
    private RunningSpread gravity = Upright();

    /// <summary>The mean square rate of turn of the last second.</summary>
    public double RatePower { get; private set; }

    /// <summary>The mean square acceleration of the last seconds.</summary>
    public readonly double AccelerationPower => forces.Variance + Square(forces.Mean.Length - Gravity);

    /// <summary>Whether the tilt is too far off for a linear correction.</summary>
    public readonly bool IsLost => gravity.Mean.Z < gravity.Mean.Length * Math.Cos(LostRadians);

    /// <summary>Forgets what was learned of the two sensors.</summary>
    public static void DoubtCalibration(ErrorState state)
    {
        state.Decay(RateBias, EarthField - RateBias, 0);
        state.AddVariance(RateBias, 3, Square(BiasRadiansPerSecond));
        state.AddVariance(RateScale, 9, Square(ScaleError));
        state.AddVariance(ForceBias, 3, Square(ForceBiasMetersPerSecondSquared));
        state.AddVariance(ForceDelay, 1, Square(ForceDelaySeconds));
    }

    public void Begin(ErrorState state)
    {
        state.Decay(Attitude, 3, 0);
        state.Decay(Velocity, 3, 0);
        state.AddVariance(Attitude, 2, Square(TiltRadians));
        state.AddVariance(Velocity, 3, Square(SpeedMetersPerSecond) + AccelerationPower * Square(StrideSeconds));
        gravity = Upright();
    }

    /// <summary>Lets the errors grow over an epoch, and takes in what its motion says of them.</summary>
    public void Observe(ErrorState state, in Epoch epoch)
    {
        var seconds = epoch.Seconds;
        var reading = epoch.Reading / seconds;
        var bias = state.Vector(RateBias);
        readings.Add(reading, seconds);
        forces.Add(epoch.Force / seconds, seconds);
        gravity.Add(epoch.Force / seconds, seconds);
        RatePower = readings.Variance + (readings.Mean - bias).LengthSquared;

        // White noise or vibration makes successive readings differ, and averages out. Sway does neither.
        jitter.Add(Vector3D.UnitX * (epoch.SquaredReadingChange / (2 * seconds * epoch.SampleCount)), seconds);
        var white = jitter.Mean.X;
        var sway = Math.Max(0, Math.Max(RatePower, (reading - bias).LengthSquared) - 2 * white);

        Predict(state, epoch);
        var velocityNoise = Square(RestingVelocityNoise) + Square(VelocityNoisePerAcceleration) * AccelerationPower
            + Square(VelocityNoisePerRate) * RatePower;
        state.Observe(Velocity, default, velocityNoise / seconds);
        state.Observe(RateBias, reading, white / 3 + (Square(RateNoise) + sway * SwaySeconds) / seconds);
    }

    private static RunningSpread Upright()
    {
        var upright = new RunningSpread(MemorySeconds: 4);
        upright.Add(Vector3D.UnitZ * Gravity, upright.MemorySeconds);
        return upright;
    }

    private static double Square(double value) => value * value;

    private readonly void Predict(ErrorState state, in Epoch epoch)
    {
        var seconds = epoch.Seconds;
        var fall = Vector3D.UnitZ * (Gravity * seconds);
        state.Set(Velocity, state.Vector(Velocity) + epoch.Force - fall);
        for (var axis = 0; axis < 3; axis++)
        {
            var row = default(StateRow);
            row.Set(Attitude, fall.Cross(Vector3D.Unit(axis)));
            row.Set(ForceBias, -epoch.ByBias(axis));
            row[ForceDelay] = -epoch.ForceTurning[axis];
            state.Couple(Velocity + axis, row);
        }

        for (var axis = 0; axis < 3; axis++)
        {
            var row = default(StateRow);
            row.Set(RateBias, -epoch.ByBias(axis));
            for (var column = 0; column < 3; column++)
                row.Set(RateScale + 3 * column, epoch.ByScale(axis, column));
            state.Couple(Attitude + axis, row);
        }

        var turning = Square(ShareOfRate) * epoch.SquaredRate + Square(ShareOfRateChange) * epoch.SquaredReadingChange;
        var shaking = Square(ForceNoise) + Square(ShareOfAcceleration) * AccelerationPower;
        state.AddVariance(Attitude, 3, Square(RateNoise) * seconds + turning);
        state.AddVariance(Velocity, 3, shaking * seconds);
        state.AddVariance(RateBias, 3, Square(RateBiasWander) * seconds);
        state.AddVariance(ForceBias, 3, Square(ForceBiasWander) * seconds);
        state.AddError(Attitude, epoch.HiddenTurn);
        state.AddError(Velocity, epoch.HiddenVelocity);
    }
}
