using VipLive.Acquisition;

namespace VipLive.Realtime;

/// <summary>
/// Measures the sensors that a scanner has found, where no pipeline reads them. One thread at a time may call it.
/// </summary>
internal sealed class DeviceWatch(DeviceScanner scanner, SessionClock clock)
{
    private readonly SensorMeters meters = new();

    /// <summary>Takes what has arrived, so call it every second or sooner.</summary>
    public IReadOnlyList<(FoundDevice Device, SensorStatus Status)> Measure()
    {
        var devices = scanner.Devices;
        var nowSeconds = clock.NowSeconds;
        foreach (var device in devices)
        {
            while (device.Channel.TryRead(nowSeconds, out var reading))
                meters.Add(device.Channel, reading);
        }

        var statuses = meters.Measure([.. devices.Select(device => device.Channel)], nowSeconds);
        return [.. devices.Zip(statuses)];
    }
}
