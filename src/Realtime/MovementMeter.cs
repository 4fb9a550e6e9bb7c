using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>Measures how much an IMU moves, with no calibration. Any other sensor's level stays at 0.</summary>
internal sealed class MovementMeter
{
    // A hard shake by hand.
    private const double FullTurnRadiansPerSecond = 8;
    private const double FullAccelerationMetersPerSecondSquared = 15;

    private const double MemorySeconds = 0.3;
    private const double LongestStepSeconds = 0.25;

    private ImuSample? last;
    private double lastArrivalSeconds;
    private double level;

    public void Add(in Reading reading)
    {
        if (reading.Value is not ImuSample sample)
            return;
        if (last is { } earlier && sample.TimeSeconds - earlier.TimeSeconds is > 0 and var stepSeconds)
        {
            var gravity = Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared;
            var acceleration = sample.SpecificForce is { } force ? (sample.ZUpFromSensor * force - gravity).Length : 0;
            var turn = earlier.ZUpFromSensor.AngleTo(sample.ZUpFromSensor) / stepSeconds;
            var movement =
                Math.Max(turn / FullTurnRadiansPerSecond, acceleration / FullAccelerationMetersPerSecondSquared);
            var isKnown = stepSeconds <= LongestStepSeconds && double.IsFinite(movement);
            level += ((isKnown ? Math.Min(movement, 4) : 0) - level) * (1 - Math.Exp(-stepSeconds / MemorySeconds));
        }

        last = sample;
        lastArrivalSeconds = reading.ArrivalSeconds;
    }

    /// <summary>0 at rest, and 1 when shaken hard. It fades once the sensor is silent.</summary>
    public double LevelAt(double nowSeconds) =>
        level * Math.Exp(-Math.Max(0, nowSeconds - lastArrivalSeconds - LongestStepSeconds) / MemorySeconds);
}
