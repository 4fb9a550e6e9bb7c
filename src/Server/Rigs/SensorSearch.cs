using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Contracts;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Starts looking for sensors of every family. The task ends by cancellation alone.</summary>
internal delegate (DeviceScanner Scanner, Task Searching) StartScanner(
    SessionClock clock, CancellationToken cancellation);

/// <summary>Looks for sensors, and remembers which it has heard.</summary>
internal sealed class SensorSearch(StartScanner start, TimeProvider time)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private volatile V1.FoundSensors latest = new();

    /// <summary>
    /// An address may be a path, which a driver would open and write to. So a client cannot make one up.
    /// </summary>
    public bool HasHeard(string driver, string address) => latest.Sensors
        .Any(sensor => (sensor.Driver, sensor.Address) == (driver, address) && sensor.Source.ReceivedCount > 0);

    /// <summary>Runs until it is cancelled, and has let go of every device when it returns.</summary>
    public async Task RunAsync(Action<V1.FoundSensors> tell, CancellationToken cancellation)
    {
        var clock = new SessionClock(time);
        clock.Start();
        var (scanner, searching) = start(clock, cancellation);
        var watch = new DeviceWatch(scanner, clock);
        while (await Task.WhenAny(searching, Task.Delay(Interval, time, CancellationToken.None)) != searching)
        {
            var sensors = watch.Measure().Select(row => new V1.FoundSensor
            {
                Driver = row.Device.Driver?.Name() ?? "",
                Address = row.Device.Address,
                Name = row.Device.Name,
                Source = StatusMessages.Describe(row.Status),
                Movement = row.Status.Movement,
                Shaken = row.Status.IsShaken,
                Up = watch.LatestOf(row.Device) is { } sample
                    ? (sample.ZUpFromSensor.Inverse() * Vector3D.UnitZ).ToMessage()
                    : null,
            });
            tell(latest = new() { Sensors = { sensors }, Messages = { scanner.Troubles } });
        }

        await searching;
    }
}
