using VipLive.Body;
using static VipLive.Sessions.ErrorState;

namespace VipLive.Sessions;

/// <summary>
/// Works out a raw sensor's orientation from its samples so far. It integrates every sample, and five times a second
/// an error-state Kalman filter corrects the result by the <see cref="InertialModel"/> and the <see cref="Compass"/>.
/// A reading is taken for the mean since the one before.
/// </summary>
internal sealed class OrientationFilter
{
    /// <summary>
    /// The usual delay of the low-pass filter in a MEMS gyroscope, which the orientation makes up for.
    /// </summary>
    private const double SensorDelaySeconds = 0.0025;

    // Corrections take most of the time, so they come half as often once the first, large errors are gone.
    private const double FirstEpochSeconds = 0.098;
    private const double SettlingSeconds = 10;

    // Just below the smallest ranges that are sold: 250 degrees a second, and 2 g.
    private const double SmallestRateRange = 4;
    private const double SmallestForceRange = 19;

    // A step that is this many times the usual one has lost a sample.
    private const double GapSteps = 1.5;

    // Over a gap, a limb's rate may change completely in this time, and one at rest may set off this quickly.
    private const double RateMemorySeconds = 0.17;
    private const double SettingOffRadiansPerSecondSquared = 0.5;

    /// <summary>Beyond this an error is not small, and the filter begins again.</summary>
    private const double LargestDoubtRadians = 0.5;

    /// <summary>
    /// The field dips steeply, so north is not taken from it for good until the tilt is known this well.
    /// </summary>
    private const double LevelRadians = 0.05;

    private ErrorState state = new();
    private InertialModel inertial = new();
    private Compass compass = new();
    private Clipping rateClipping = new(SmallestRateRange);
    private Clipping forceClipping = new(SmallestForceRange);
    private Epoch epoch;
    private Rotation zUpFromSensor = Rotation.Identity;
    private double latestSeconds = double.NaN;
    private double beganSeconds;
    private double usualStepSeconds = double.NaN;
    private Vector3D latestReading;
    private Vector3D latestRate;

    public OrientationFilter() => InertialModel.DoubtCalibration(state);

    public FilterJournal? Journal
    {
        get => state.Journal;
        set => state.Journal = value;
    }

    /// <summary>How often gravity turned out to be far from where the gyroscope had it.</summary>
    public int LostCount { get; private set; }

    /// <inheritdoc cref="Compass.MovingSeconds"/>
    public (double All, double Disturbed) FieldSeconds => compass.MovingSeconds;

    public OrientationFilter Copy()
    {
        var copy = (OrientationFilter)MemberwiseClone();
        copy.state = state.Copy();
        return copy;
    }

    /// <summary>
    /// The same raw sample, with its orientation. Samples must be sound, and each later than the last.
    /// </summary>
    public ImuSample Orient(in ImuSample sample)
    {
        var reading = sample.Raw!.AngularVelocity;
        var force = sample.SpecificForce!.Value - state.Vector(ForceBias);
        var rate = reading - state.Vector(RateBias) + state.Vector(RateScale) * reading.X
            + state.Vector(RateScale + 3) * reading.Y + state.Vector(RateScale + 6) * reading.Z;
        var stepSeconds = Bridge(sample.TimeSeconds - latestSeconds, rate);
        latestSeconds = sample.TimeSeconds;
        if (stepSeconds > 0)
        {
            Integrate(sample, rate, force, stepSeconds);
            if (epoch.Seconds >= FirstEpochSeconds * (latestSeconds - beganSeconds < SettlingSeconds ? 1 : 2))
                Correct();
        }
        else
        {
            Begin(zUpFromSensor * force, sample.Raw.MagneticField);
        }

        latestReading = reading;
        latestRate = rate;
        return sample with { ZUpFromSensor = zUpFromSensor * Rotation.Exp(rate * SensorDelaySeconds) };
    }

    /// <summary>Turns across samples that are missing. Returns the time that is left, or zero to begin again.</summary>
    private double Bridge(double stepSeconds, Vector3D rate)
    {
        if (double.IsNaN(stepSeconds))
            return 0;

        // It moves towards the median, which neither gaps nor bursts disturb.
        usualStepSeconds = double.IsNaN(usualStepSeconds)
            ? Math.Min(stepSeconds, 1 / Limits.LowestSourceRateHz)
            : Math.Clamp(stepSeconds, usualStepSeconds / 1.1, usualStepSeconds * 1.1);
        if (stepSeconds < GapSteps * usualStepSeconds)
            return stepSeconds;

        var seconds = stepSeconds - usualStepSeconds;
        var speed = Math.Sqrt(Math.Max(inertial.RatePower, (rate.LengthSquared + latestRate.LengthSquared) / 2));
        var unforeseen = Math.Min(1, Math.Pow(seconds / RateMemorySeconds, 2));
        var doubtRadians = (speed * unforeseen + SettingOffRadiansPerSecondSquared * seconds) * seconds;
        if (doubtRadians > LargestDoubtRadians)
            return 0;

        // Hindsight is blended between corrections, so a gap that matters gets one just after the sample before it.
        if (seconds > FirstEpochSeconds / 2 && epoch.Seconds > 0)
        {
            latestSeconds = Math.BitIncrement(latestSeconds);
            Correct();
        }

        zUpFromSensor *= Rotation.Exp((latestRate + rate) * (seconds / 2));
        epoch.AddTurned(zUpFromSensor.ToMatrix(), default, seconds);
        state.AddVariance(Attitude, 3, doubtRadians * doubtRadians / 3);
        state.AddVariance(Velocity, 3, inertial.AccelerationPower * seconds * seconds / 3);
        return usualStepSeconds;
    }

    private void Integrate(in ImuSample sample, Vector3D rate, Vector3D force, double seconds)
    {
        var reading = sample.Raw!.AngularVelocity;
        var half = Rotation.Exp(rate * (seconds / 2));
        var midway = zUpFromSensor * half;
        zUpFromSensor = midway * half;
        var worldFromSensor = midway.ToMatrix();
        var step = worldFromSensor * seconds;
        var turning = step * rate.Cross(force);
        epoch.Seconds += seconds;
        epoch.SampleCount++;
        epoch.AddTurned(worldFromSensor, reading, seconds);
        epoch.Reading += reading * seconds;
        epoch.SquaredReadingChange += (reading - latestReading).LengthSquared * seconds;
        epoch.SquaredRate += rate.LengthSquared * seconds;
        epoch.Force += step * force - turning * state[ForceDelay];
        epoch.ForceTurning += turning;
        epoch.HiddenTurn += step * rateClipping.Shortfall(reading, seconds);
        epoch.HiddenVelocity += step * forceClipping.Shortfall(sample.SpecificForce!.Value, seconds);
        if (sample.Raw.MagneticField is { } read)
        {
            var earlier = Math.Clamp(state[FieldDelay] / (2 * seconds), 0, 2);
            compass.Add(read, worldFromSensor, Vector3D.Lerp(rate, latestRate, earlier), seconds, state);
        }
    }

    private void Correct()
    {
        inertial.Observe(state, epoch);
        compass.Observe(state, epoch, Math.Sqrt(inertial.RatePower));
        var correction = Rotation.Exp(state.Correct());
        Turn(KnotKind.Corrected, correction);
        if (inertial.IsLost)
        {
            LostCount++;
            InertialModel.DoubtCalibration(state);
            Begin(correction * epoch.Force, null);
        }
        else if (compass is { HasNorth: false, HasReadings: true })
        {
            FindNorth(correction);
        }

        epoch = default;
        compass.EndEpoch();
    }

    /// <summary>Takes a force in the world's axes for gravity. The heading stays, unless a field shows north.</summary>
    private void Begin(Vector3D force, Vector3D? field)
    {
        beganSeconds = latestSeconds;
        inertial.Begin(state);
        epoch = default;
        compass.EndEpoch();
        compass.HasNorth = false;
        var turn = force.LengthSquared > 0 ? Rotation.Between(force, Vector3D.UnitZ) : Rotation.Identity;
        if (field is { } read && turn * zUpFromSensor * read is var north)
            turn = Rotation.AboutZ(Math.Atan2(north.X, north.Y)) * turn;
        Turn(KnotKind.Began, turn);
    }

    private void FindNorth(Rotation correction)
    {
        var radians = compass.FindNorth(state, correction);
        state.TurnAboutZ(Attitude, radians);
        state.TurnAboutZ(Velocity, radians);
        compass.HasNorth = state.Variance(Attitude) + state.Variance(Attitude + 1) < LevelRadians * LevelRadians;
        Turn(KnotKind.FoundNorth, Rotation.AboutZ(radians));
    }

    private void Turn(KnotKind kind, Rotation turn)
    {
        zUpFromSensor = (turn * zUpFromSensor).Normalized();
        Journal?.Mark(new(latestSeconds, kind, turn), state);
    }
}
