using System.Collections.Concurrent;
using System.Net;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <param name="Driver">Null for a serial port on which nothing has been recognised.</param>
/// <param name="Name">Its id in the session, or what it calls itself, or nothing.</param>
internal sealed record FoundDevice(DeviceDriver? Driver, string Address, string Name, SensorChannel Channel)
{
    /// <summary>
    /// Whether it is a board that prints numbers, which cannot be read until a session names its columns.
    /// </summary>
    public bool IsRecognizedOnly { get; init; }
}

/// <summary>Finds sensors and streams from them. Each search runs until it is cancelled, and any number may run together.</summary>
internal sealed class DeviceScanner(SessionClock clock, IGattCentral bluetooth, IHidHost hid)
{
    private const int MostDevices = 128;
    private const int QueuedSamples = 2048;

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
                found[device.Identity] = new(device.Driver, device.Address, imu.Id, channel);
        }

        // Synchronising would take longer than most people look.
        var drivers = new Drivers(session with { SynchronizesDots = false }, bluetooth)
        {
            AdoptTracker = AdoptTracker,
            Hid = hid,
        };
        return drivers.RunAsync(intake, cancellation);
    }

    /// <summary>Every family, where each usually is.</summary>
    public Task SearchEverywhereAsync(IPEndPoint slimeVRListen, CancellationToken cancellation) => Task.WhenAll(
        SearchSerialAsync(SerialLink.UsbPorts, cancellation),
        SearchBluetoothAsync(cancellation),
        SearchTrackersAsync(slimeVRListen, cancellation),
        SearchDonglesAsync(cancellation),
        SearchXImu3Async(new(IPAddress.Any, XImu3Announcements.Port), cancellation));

    public Task SearchTrackersAsync(IPEndPoint listen, CancellationToken cancellation)
    {
        SlimeServer CreateServer() =>
            new(clock, new Dictionary<string, SlimeSensor>(), address => AdoptTracker(DeviceDriver.SlimeVR, address));
        return SearchAsync(
            "SlimeVR", () => UdpHost.RunAsync(listen, CreateServer(), clock.Time, cancellation), cancellation);
    }

    /// <summary>Having no dongle is no trouble, since most people have none.</summary>
    public Task SearchDonglesAsync(CancellationToken cancellation)
    {
        const string Kind = "SlimeVR dongle";
        void Report(string? trouble)
        {
            if (trouble is null or DongleHost.NoDongle)
                troubles.TryRemove(Kind, out _);
            else
                troubles[Kind] = $"{Kind}: {trouble}";
        }

        var dongles = new DongleTrackers(
            clock, new Dictionary<string, SlimeSensor>(), address => AdoptTracker(DeviceDriver.SlimeVRDongle, address));
        return DongleHost.RunAsync(hid, dongles, Report, clock.Time, cancellation);
    }

    public Task SearchBluetoothAsync(CancellationToken cancellation) => SearchAndStreamAsync(
        "Bluetooth",
        notice => bluetooth.ScanAsync(
            advertiser =>
            {
                if (DriverOfAdvertiser(advertiser.Name) is { } driver)
                    notice(new(driver, advertiser.Address) { IsBluetooth = true }, advertiser.Name);
            },
            cancellation),
        cancellation);

    /// <param name="listen">Where sensors on Wi-Fi announce themselves.</param>
    public Task SearchXImu3Async(IPEndPoint listen, CancellationToken cancellation) => SearchAndStreamAsync(
        "x-IMU3",
        notice => UdpHost.RunAsync(
            listen,
            new XImu3Announcements(
                (sensor, name) => notice(new(DeviceDriver.XImu3, $"{sensor}") { IsTcp = true }, name)),
            clock.Time,
            cancellation),
        cancellation);

    /// <param name="listPorts">Asked again every second.</param>
    public async Task SearchSerialAsync(Func<IEnumerable<string>> listPorts, CancellationToken cancellation)
    {
        var running = new List<Task>();
        while (!cancellation.IsCancellationRequested)
        {
            foreach (var port in listPorts())
            {
                if (Add(null, port, "") is { } feed)
                {
                    running.Add(
                        Reconnection.RunAsync(() => IdentifyAsync(port, feed, cancellation), [feed], cancellation));
                }
            }

            await Task.Delay(PortsInterval, clock.Time, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Task.WhenAll(running);
    }

    private static DeviceDriver? DriverOfAdvertiser(string name) =>
        name is "Xsens DOT" or "Movella DOT" ? DeviceDriver.MovellaDot
        : name.StartsWith("WT", StringComparison.Ordinal) ? DeviceDriver.WitMotion
        : null;

    private async Task IdentifyAsync(string port, ImuFeed feed, CancellationToken cancellation)
    {
        DeviceSettings device;
        using (var link = SerialLink.Open(port, PortListener.BaudRates[0], clock.Time))
        {
            var (driver, baudRate, heard) =
                await PortListener.ListenAsync(link, link.TrySetBaudRate, clock, cancellation);
            found[port] = found[port] with { Driver = driver, IsRecognizedOnly = driver == DeviceDriver.Text };
            device = new(driver, port) { BaudRate = baudRate };

            // Only the session can say what the numbers mean. The port is held, since opening it restarts a board.
            if (driver == DeviceDriver.Text)
            {
                var example = Spelling.Quote(SketchLine.FindExample(heard));
                feed.ReportWaiting(FormattableString.Invariant(
                    $"It prints {example} at {baudRate} baud. Name its columns in the session."));
                while (true)
                    await link.ReadAsync(Watchdog.LookSeconds, cancellation);
            }
        }

        await Drivers.RunAsync(device, feed, bluetooth, dots: null, cancellation);
    }

    /// <param name="search">Runs until it is cancelled, and passes on each device that it meets, with its name.</param>
    private async Task SearchAndStreamAsync(
        string kind, Func<Action<DeviceSettings, string>, Task> search, CancellationToken cancellation)
    {
        var running = new List<Task>();
        void Notice(DeviceSettings device, string name)
        {
            if (Add(device.Driver, device.Address, name) is { } feed)
                running.Add(Drivers.RunAsync(device, feed, bluetooth, dots: null, cancellation));
        }

        var searching = SearchAsync(kind, () => search(Notice), cancellation);
        await searching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll([searching, .. cancellation.IsCancellationRequested ? running : []]);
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

    private SlimeSensor? AdoptTracker(DeviceDriver driver, string address)
    {
        lock (trackers)
        {
            if (Add(driver, address, "") is { } feed)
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
