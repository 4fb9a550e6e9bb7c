using VipLive.Body;
using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>
/// Tells raw samples' units from the samples. Gravity gives the accelerometer's. The gyroscope's shows in how gravity
/// turns, f' = -ω × f: rates in degrees predict a change that is 57 times what is seen.
/// </summary>
internal sealed class RawUnits
{
    private const double Gravity = ImuSample.GravityMetersPerSecondSquared;
    private const double RadiansPerDegree = Math.PI / 180;
    private const double BlockSeconds = 0.2;
    private const double FastestRadiansPerSecond = 25;

    // A swing hides part of gravity's turn, and a gyroscope's bias claims a slow one that never happens.
    private const double LargestOverstatement = 8;
    private const double SlowRadiansPerSecond = 1;

    private double latestSeconds = double.NaN;
    private Vector3D predicted;
    private Block block;
    private Block? before;
    private double seconds;
    private double squaredRate;
    private double squaredForce;
    private double squaredSeenChange;
    private double squaredPredictedChange;
    private double stillness;
    private double stillForce;

    /// <summary>What the acceleration must be multiplied by. Null if it is neither in m/s² nor in g.</summary>
    public double? ForceScale => Strength switch
    {
        > 0.75 and < 1.3 => Gravity,
        < Gravity / 1.6 or > Gravity * 1.9 when seconds > 0 => null,
        _ => 1,
    };

    /// <summary>What the rate must be multiplied by. Null if it is neither in rad/s nor in degrees a second.</summary>
    public double? RateScale => IsRatePlausible(1) ? 1 : IsRatePlausible(RadiansPerDegree) ? RadiansPerDegree : null;

    /// <summary>What the accelerometer reads when it is stillest.</summary>
    private double Strength => stillForce / stillness;

    public static RawUnits Guess(ReadOnlySpan<ImuSample> samples)
    {
        var units = new RawUnits();
        foreach (ref readonly var sample in samples)
            units.Add(sample);
        return units;
    }

    /// <summary>Returns whether there is more to judge by than before.</summary>
    public bool Add(in ImuSample sample)
    {
        var stepSeconds = sample.TimeSeconds - latestSeconds;
        latestSeconds = sample.TimeSeconds;
        if (stepSeconds is not <= 1 / Limits.LowestSourceRateHz)
            return false;

        var force = sample.SpecificForce!.Value;
        var rate = sample.Raw!.AngularVelocity;
        predicted += force.Cross(rate) * stepSeconds;
        block.Seconds += stepSeconds;
        block.Force += force * stepSeconds;
        block.Predicted += predicted * stepSeconds;
        block.SquaredForce += force.LengthSquared * stepSeconds;
        block.SquaredRate += rate.LengthSquared * stepSeconds;
        if (block.Seconds < BlockSeconds)
            return false;

        EndBlock();
        return true;
    }

    /// <summary>Null if the units seem right.</summary>
    public SensorFault? Fault() => ForceFault() ?? RateFault();

    public SensorFault? ForceFault() => ForceScale switch
    {
        1 => null,
        Gravity => new(Invariant($"reads {Strength:0.00} at rest, so its acceleration is in g."), "Give it in m/s²."),
        _ => new(
            Invariant($"reads {Strength:0.00} at rest where gravity gives 9.81, so its acceleration ")
                + (Strength < Gravity ? "has gravity removed." : "is in another unit."),
            "Give it in m/s², with gravity included."),
    };

    public SensorFault? RateFault() => RateScale switch
    {
        1 => null,
        RadiansPerDegree => new("has rates of turn in degrees a second, by how gravity turns.", "Give them in rad/s."),
        _ => new("has rates of turn far beyond how gravity turns, as a sensor's counts are.", "Give them in rad/s."),
    };

    private void EndBlock()
    {
        var mean = block.Force / block.Seconds;
        if (before is { } last)
        {
            var apartSeconds = (block.Seconds + last.Seconds) / 2;
            var change = block.Predicted / block.Seconds - last.Predicted / last.Seconds;
            squaredPredictedChange += change.LengthSquared / apartSeconds;
            squaredSeenChange += (mean - last.Force / last.Seconds).LengthSquared / apartSeconds;
        }

        // A block counts by how little its force varies, down to the 2% of a hand that holds still.
        var power = block.SquaredForce / block.Seconds;
        var weight = power > 0 ? power / (power - mean.LengthSquared + 4e-4 * power) : 1;
        stillness += weight;
        stillForce += weight * Math.Sqrt(power);
        seconds += block.Seconds;
        squaredRate += block.SquaredRate;
        squaredForce += block.SquaredForce;
        before = block;
        block = default;
    }

    private bool IsRatePlausible(double scale)
    {
        var allowed = Math.Max(
            LargestOverstatement * LargestOverstatement * squaredSeenChange,
            SlowRadiansPerSecond * SlowRadiansPerSecond * squaredForce);
        return scale * scale * squaredPredictedChange <= allowed
            && scale * scale * squaredRate <= FastestRadiansPerSecond * FastestRadiansPerSecond * seconds;
    }

    /// <summary>Integrals over a fifth of a second, which leave out noise and vibration.</summary>
    private record struct Block(
        double Seconds, Vector3D Force, Vector3D Predicted, double SquaredForce, double SquaredRate);
}
