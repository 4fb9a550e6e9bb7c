using VipLive.Acquisition;

namespace VipLive.Realtime;

/// <summary>
/// Measures the sensors that a scanner has found, where no pipeline reads them. One thread at a time may call it.
/// </summary>
internal sealed class DeviceWatch(DeviceScanner scanner, SessionClock clock)
{
    private readonly Dictionary<string, ImuMeter> meters = [];

    /// <summary>Takes what has arrived, so call it every second or sooner.</summary>
    public IReadOnlyList<(FoundDevice Device, SensorStatus Status)> Measure()
    {
        var devices = scanner.Devices;
        var nowSeconds = clock.NowSeconds;
        foreach (var device in devices)
        {
            meters.TryAdd(device.Address, new());
            while (device.Channel.TryRead(nowSeconds, out var reading))
                meters[device.Address].Add(reading);
        }

        var statuses = ImuMeter.Measure(
            [.. devices.Select(device => meters[device.Address])],
            [.. devices.Select(device => device.Channel)],
            nowSeconds);
        return [.. devices.Zip(statuses)];
    }
}
