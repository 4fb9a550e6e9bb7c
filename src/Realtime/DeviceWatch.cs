using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// Measures the sensors that a scanner has found, where no pipeline reads them. One thread at a time may call it.
/// </summary>
internal sealed class DeviceWatch(DeviceScanner scanner, SessionClock clock)
{
    private readonly SensorMeters meters = new();
    private readonly Dictionary<SensorChannel, ImuSample> latest = [];

    /// <summary>As of the last measuring. Null before its first sample.</summary>
    public ImuSample? LatestOf(FoundDevice device) =>
        latest.TryGetValue(device.Channel, out var sample) ? sample : null;

    /// <summary>Takes what has arrived, so call it every second or sooner.</summary>
    public IReadOnlyList<(FoundDevice Device, SensorStatus Status)> Measure()
    {
        var devices = scanner.Devices;
        var nowSeconds = clock.NowSeconds;
        foreach (var device in devices)
        {
            while (device.Channel.TryRead(nowSeconds, out var reading))
            {
                meters.Add(device.Channel, reading);
                latest[device.Channel] = (ImuSample)reading.Value;
            }
        }

        var statuses = meters.Measure([.. devices.Select(device => device.Channel)], nowSeconds);
        return [.. devices.Zip(statuses)];
    }
}
