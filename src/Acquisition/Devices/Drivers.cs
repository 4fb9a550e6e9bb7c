using System.Net;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Joins each of a session's devices to its transport and protocol. The server feeds the grpc driver's sensors.</summary>
internal sealed class Drivers(Session session, IGattCentral bluetooth) : ISource
{
    /// <summary>Offered each SlimeVR sensor that is not in the session, with the driver that has met it.</summary>
    public Func<DeviceDriver, string, SlimeSensor?>? AdoptTracker { get; init; }

    public IHidHost Hid { get; init; } = new HidSharpHost();

    /// <summary>Keeps one sensor with a link of its own streaming until cancelled.</summary>
    public static Task RunAsync(DeviceSettings device, ImuFeed feed, IGattCentral bluetooth, DotGroup? dots, CancellationToken cancellation)
    {
        feed.ReportWaiting($"Connecting to {device.Address}.");
        Task Serial(IReadOnlyList<int> baudRates, Func<IByteLink, int, ISerialDriver> create) =>
            SerialDevice.RunAsync(device, baudRates, create, [feed], cancellation);
        Task Reconnect(Func<Task> connect) => Reconnection.RunAsync(connect, [feed], cancellation);
        return device switch
        {
            { Driver: DeviceDriver.Xsens } =>
                Serial(XsensDriver.BaudRates, (link, _) => new XsensDriver(link, feed, device.RateHz)),
            { Driver: DeviceDriver.WitMotion, IsBluetooth: false } =>
                Serial(WitMotionDriver.BaudRates, (link, baud) => new WitMotionDriver(link, feed, device.RateHz, baud)),
            { Driver: DeviceDriver.WitMotion } =>
                Reconnect(() => WitMotionDriver.RunBluetoothAsync(bluetooth, device, feed, cancellation)),
            { Driver: DeviceDriver.MovellaDot } when new DotDriver(bluetooth, device, feed, dots) is var driver =>
                Reconnect(() => driver.RunAsync(cancellation)),
            { Driver: DeviceDriver.XImu3 } => RunByCableOrWiFiAsync(
                device,
                XImu3Driver.BaudRates,
                link => new XImu3Driver(link, feed, device.RateHz),
                [feed],
                cancellation),
            _ => throw new ArgumentException($"{device.Driver} has no link of its own.", nameof(device)),
        };
    }

    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = new List<Task>();
        var trackers = new Dictionary<string, SlimeSensor>();
        var paired = new Dictionary<string, SlimeSensor>();
        var printed = new List<(DeviceSettings Device, ImuFeed Feed)>();
        var dotCount = session.Imus.Count(imu => imu.Device?.Driver == DeviceDriver.MovellaDot);
        var dots = session.SynchronizesDots && dotCount > 1 ? new DotGroup(dotCount, intake.Clock.Time) : null;
        void Ask(int? wearer, Gesture gesture)
        {
            if (wearer is { } subject)
                intake.Gestures.Writer.TryWrite((subject, gesture));
        }

        foreach (var (index, imu) in session.Imus.Index())
        {
            if (imu.Device is not { Driver: not DeviceDriver.Grpc } device)
                continue;
            var feed = new ImuFeed(intake[SensorKey.Imu(index)], intake.Clock);
            if (device.Driver == DeviceDriver.SlimeVR)
                trackers[device.Address] = new(feed, gesture => Ask(imu.SubjectIndex, gesture));
            else if (device.Driver == DeviceDriver.SlimeVRDongle)
                paired[device.Address] = new(feed, gesture => Ask(imu.SubjectIndex, gesture));
            else if (device.Driver == DeviceDriver.Text)
                printed.Add((device, feed));
            else
                running.Add(RunAsync(device, feed, bluetooth, dots, stop.Token));
        }

        running.AddRange(printed.GroupBy(sensor => sensor.Device.Address)
            .Select(board => RunBoardAsync([.. board], stop.Token)));
        if (trackers.Count > 0)
            running.Add(ServeTrackersAsync(session.SlimeVRListen, trackers, intake.Clock, stop.Token));
        if (paired.Count > 0)
        {
            var dongles = new DongleTrackers(intake.Clock, paired, Adopter(DeviceDriver.SlimeVRDongle));
            running.Add(DongleHost.RunAsync(Hid, dongles, dongles.ReportUnpaired, intake.Clock.Time, stop.Token));
        }

        if (session.Trackers.Any(tracker => tracker.Driver == TrackerDriver.Vmc))
            running.Add(VmcInput.RunAsync(session, intake, stop.Token));

        if (running.Count == 0)
            return;

        // Drivers end only by cancellation or by a fault of ours, which must not go unnoticed.
        await Task.WhenAny(running);
        await stop.CancelAsync();
        await Task.WhenAll(running);
    }

    private static Task RunByCableOrWiFiAsync(
        DeviceSettings device,
        IReadOnlyList<int> baudRates,
        Func<IByteLink, ISerialDriver> createDriver,
        IReadOnlyList<ImuFeed> feeds,
        CancellationToken cancellation) => device.IsTcp
            ? TcpDevice.RunAsync(device, createDriver, feeds, cancellation)
            : SerialDevice.RunAsync(device, baudRates, (link, _) => createDriver(link), feeds, cancellation);

    /// <summary>The sensors whose lines one board prints.</summary>
    private static Task RunBoardAsync(
        List<(DeviceSettings Device, ImuFeed Feed)> sensors, CancellationToken cancellation)
    {
        var board = sensors[0].Device with { BaudRate = sensors.Max(sensor => sensor.Device.BaudRate) };
        var feeds = sensors.ConvertAll(sensor => sensor.Feed);
        var readers = sensors.ConvertAll(sensor => (sensor.Device.Lines!, sensor.Feed));
        Reconnection.ReportAllWaiting(feeds, $"Connecting to {board.Address}.");
        return RunByCableOrWiFiAsync(
            board, TextDriver.BaudRates, link => new TextDriver(link, readers), feeds, cancellation);
    }

    private Func<string, SlimeSensor?>? Adopter(DeviceDriver driver) =>
        AdoptTracker is { } adopt ? address => adopt(driver, address) : null;

    private Task ServeTrackersAsync(
        IPEndPoint listen, Dictionary<string, SlimeSensor> sensors, SessionClock clock, CancellationToken cancellation)
    {
        bool Report(string message)
        {
            foreach (var sensor in sensors.Values)
                sensor.Stop(message);
            return false;
        }

        SlimeServer CreateServer() => new(clock, sensors, Adopter(DeviceDriver.SlimeVR));
        return Reconnection.RunAsync(
            () => UdpHost.RunAsync(listen, CreateServer(), clock.Time, cancellation), Report, clock.Time, cancellation);
    }
}
