using System.Collections.Concurrent;
using System.Net;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <param name="Driver">Null for a serial port on which nothing has been recognised.</param>
/// <param name="Name">Its id in the session, or what it calls itself, or nothing.</param>
internal sealed record FoundDevice(DeviceDriver? Driver, string Address, string Name, SensorChannel Channel);

/// <summary>Finds sensors and streams from them. Each search runs until it is cancelled, and any number may run together.</summary>
internal sealed class DeviceScanner(SessionClock clock, IGattCentral bluetooth)
{
    private const int MostDevices = 128;
    private const int QueuedSamples = 2048;
    private const double ListenSeconds = 0.4;

    private static readonly TimeSpan PortsInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<string, FoundDevice> found = new();
    private readonly ConcurrentDictionary<string, string> troubles = new();
    private readonly Dictionary<string, SlimeSensor> trackers = [];

    public IReadOnlyList<FoundDevice> Devices =>
        [.. found.Values.OrderBy(device => device.Driver).ThenBy(device => device.Address, StringComparer.Ordinal)];

    /// <summary>Why a whole search is not working, with the remedy.</summary>
    public IReadOnlyList<string> Troubles => [.. troubles.Values.Order(StringComparer.Ordinal)];

    /// <summary>The session's own devices, and any other tracker that finds its socket.</summary>
    public Task WatchSessionAsync(Session session, CancellationToken cancellation)
    {
        var intake = new Intake(session, clock);
        foreach (var (imu, channel) in session.Imus.Zip(intake.Of(SensorKind.Imu)))
        {
            if (imu.Device is { Driver: not DeviceDriver.Grpc } device)
                found[device.Address] = new(device.Driver, device.Address, imu.Id, channel);
        }

        // Synchronising would take longer than most people look.
        var drivers = new Drivers(session with { SynchronizesDots = false }, bluetooth) { AdoptTracker = AdoptTracker };
        return drivers.RunAsync(intake, cancellation);
    }

    public Task SearchTrackersAsync(IPEndPoint listen, CancellationToken cancellation) => SearchAsync(
        "SlimeVR",
        () => UdpHost.RunAsync(
            listen, new SlimeServer(clock, new Dictionary<string, SlimeSensor>(), AdoptTracker), clock.Time, cancellation),
        cancellation);

    public async Task SearchBluetoothAsync(CancellationToken cancellation)
    {
        var running = new List<Task>();
        void Notice((string Address, string Name) advertiser)
        {
            DeviceDriver? driver = advertiser.Name is "Xsens DOT" or "Movella DOT" ? DeviceDriver.MovellaDot
                : advertiser.Name.StartsWith("WT", StringComparison.Ordinal) ? DeviceDriver.WitMotion
                : null;
            if (driver is null || Add(driver, advertiser.Address, advertiser.Name) is not { } feed)
                return;
            var device = new DeviceSettings(driver.Value, advertiser.Address) { IsBluetooth = true };
            running.Add(Drivers.RunAsync(device, feed, bluetooth, dots: null, cancellation));
        }

        var searching = SearchAsync("Bluetooth", () => bluetooth.ScanAsync(Notice, cancellation), cancellation);
        await searching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll([searching, .. cancellation.IsCancellationRequested ? running : []]);
    }

    /// <param name="listPorts">Asked again every second.</param>
    public async Task SearchSerialAsync(Func<IEnumerable<string>> listPorts, CancellationToken cancellation)
    {
        var running = new List<Task>();
        while (!cancellation.IsCancellationRequested)
        {
            foreach (var port in listPorts())
            {
                if (Add(null, port, "") is { } feed)
                    running.Add(Reconnection.RunAsync(() => IdentifyAsync(port, feed, cancellation), feed, cancellation));
            }

            await Task.Delay(PortsInterval, clock.Time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(running);
    }

    private async Task IdentifyAsync(string port, ImuFeed feed, CancellationToken cancellation)
    {
        var device = await ListenAsync(port, cancellation);
        found[port] = found[port] with { Driver = device.Driver };
        await Drivers.RunAsync(device, feed, bluetooth, dots: null, cancellation);
    }

    /// <summary>Nothing is written to the port, since it may belong to something else.</summary>
    private async Task<DeviceSettings> ListenAsync(string port, CancellationToken cancellation)
    {
        using var link = SerialLink.Open(port, WitMotionDriver.BaudRates[0], clock.Time);
        foreach (var baudRate in WitMotionDriver.BaudRates.Union(XsensDriver.BaudRates).Where(link.TrySetBaudRate))
        {
            var heard = new List<byte>();
            for (var endSeconds = clock.NowSeconds + ListenSeconds; clock.NowSeconds < endSeconds;)
                heard.AddRange((await link.ReadAsync(endSeconds - clock.NowSeconds, cancellation)).Span);
            if (SerialDevice.Recognize([.. heard]) is { } driver)
                return new(driver, port) { BaudRate = baudRate };
        }

        throw new DeviceException("No Xsens or WitMotion sensor is sending on this port.");
    }

    private Task SearchAsync(string kind, Func<Task> search, CancellationToken cancellation)
    {
        Task Attempt()
        {
            troubles.TryRemove(kind, out _);
            return search();
        }

        bool Report(string message)
        {
            troubles[kind] = $"{kind}: {message}";
            return false;
        }

        return Reconnection.RunAsync(Attempt, Report, clock.Time, cancellation);
    }

    private SlimeSensor? AdoptTracker(string address)
    {
        lock (trackers)
        {
            if (Add(DeviceDriver.SlimeVR, address, "") is { } feed)
                trackers[address] = new(feed);
            return trackers.GetValueOrDefault(address);
        }
    }

    /// <summary>Null if it is known already, or the list is full.</summary>
    private ImuFeed? Add(DeviceDriver? driver, string address, string name)
    {
        var channel = new SensorChannel(SensorKey.Imu(found.Count), clock, QueuedSamples);
        return found.Count < MostDevices && found.TryAdd(address, new(driver, address, name, channel)) ? new(channel, clock) : null;
    }
}
