using VipLive.Fusion.Factors;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>The IMUs' last samples. The estimator sees none of a sensor's until that has been calibrated.</summary>
internal sealed class ImuBuffer(Session session, double keptSeconds) : IMeasurementBuffer
{
    private readonly RecentItems<ImuSample>[] samples =
        [.. session.Imus.Select(_ => new RecentItems<ImuSample>(keptSeconds))];
    private double horizonSeconds;

    /// <summary>By IMU: the time from which its present calibration holds. Null while it has none.</summary>
    public double?[] UsableFromSeconds { get; } =
        [.. session.Imus.Select(imu => imu.CameraIndex is null ? (double?)null : double.NegativeInfinity)];

    /// <summary>The stamp of the earliest sample that there has been.</summary>
    public double FirstSeconds { get; private set; } = double.PositiveInfinity;

    public void Add(in Measurement measurement)
    {
        var sample = (ImuSample)measurement.Value;
        if (sample.IsSound
            && samples[measurement.Sensor.Index].Add(sample with { ZUpFromSensor = sample.ZUpFromSensor.Normalized() }))
        {
            FirstSeconds = Math.Min(FirstSeconds, sample.TimeSeconds);
        }
    }

    public void Expose(Evidence live, double horizonSeconds)
    {
        this.horizonSeconds = horizonSeconds;
        for (var imu = 0; imu < samples.Length; imu++)
            live.Imus[imu] = Usable(imu);
    }

    public void Copy(Evidence snapshot, TimeRange range)
    {
        for (var imu = 0; imu < samples.Length; imu++)
            snapshot.Imus[imu] = Usable(imu).Between(range.StartSeconds, range.EndSeconds).Copy();
    }

    /// <summary>A sensor's samples in a range up to the horizon, calibrated or not.</summary>
    public ReadOnlyMemory<ImuSample> Raw(int imu, TimeRange range) =>
        samples[imu].Between(range.StartSeconds, Math.Min(range.EndSeconds, horizonSeconds));

    /// <summary>Likewise for every sensor.</summary>
    public ImuTrack[] Raw(TimeRange range) => [.. samples.Select((_, imu) => new ImuTrack(Raw(imu, range)))];

    private ImuTrack Usable(int imu) =>
        UsableFromSeconds[imu] is { } fromSeconds ? new(samples[imu].Between(fromSeconds, horizonSeconds)) : default;
}
