using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>Measures one IMU's rate and loss, and how much it moves. It needs no calibration.</summary>
internal sealed class ImuMeter
{
    // A hard shake by hand.
    private const double FullTurnRadiansPerSecond = 8;
    private const double FullAccelerationMetersPerSecondSquared = 15;

    private const double ShakenLevel = 0.4;
    private const double ShakenLead = 2;
    private const double MemorySeconds = 0.3;
    private const double LongestStepSeconds = 0.25;

    private readonly SensorMeter meter = new();
    private Reading<ImuSample>? last;
    private double level;

    /// <summary>The status of IMUs that are watched together, with the one that is shaken marked.</summary>
    public static SensorStatus[] Measure(
        IReadOnlyList<ImuMeter> meters, IReadOnlyList<SensorChannel<ImuSample>> channels, double nowSeconds)
    {
        var levels = meters.Select(imu => imu.LevelAt(nowSeconds)).ToArray();
        bool IsShaken(int imu) =>
            levels[imu] >= ShakenLevel && levels.Count(other => ShakenLead * other > levels[imu]) == 1;
        return
        [
            .. meters.Select((imu, index) =>
                imu.meter.Measure(channels[index], nowSeconds) with
                {
                    Movement = Math.Min(1, levels[index]),
                    IsShaken = IsShaken(index),
                }),
        ];
    }

    public void Add(in Reading<ImuSample> reading)
    {
        var sample = reading.Value;
        meter.Add(sample.TimeSeconds, reading.ArrivalSeconds);
        if (last?.Value is { } earlier && sample.TimeSeconds - earlier.TimeSeconds is > 0 and var stepSeconds)
        {
            var gravity = Vector3D.UnitZ * ImuSample.GravityMetersPerSecondSquared;
            var acceleration = sample.SpecificForce is { } force ? (sample.ZUpFromSensor * force - gravity).Length : 0;
            var turn = earlier.ZUpFromSensor.AngleTo(sample.ZUpFromSensor) / stepSeconds;
            var movement =
                Math.Max(turn / FullTurnRadiansPerSecond, acceleration / FullAccelerationMetersPerSecondSquared);
            var isKnown = stepSeconds <= LongestStepSeconds && double.IsFinite(movement);
            level += ((isKnown ? Math.Min(movement, 4) : 0) - level) * (1 - Math.Exp(-stepSeconds / MemorySeconds));
        }

        last = reading;
    }

    private double LevelAt(double nowSeconds) =>
        last is { } latest
            ? level * Math.Exp(-Math.Max(0, nowSeconds - latest.ArrivalSeconds - LongestStepSeconds) / MemorySeconds)
            : 0;
}
