using System.Net;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Joins each of a session's devices to its transport and protocol. The server feeds the grpc driver's sensors.</summary>
internal sealed class Drivers(Session session, IGattCentral bluetooth) : ISource
{
    /// <summary>Offered each SlimeVR sensor that is not in the session.</summary>
    public Func<string, SlimeSensor?>? AdoptTracker { get; init; }

    /// <summary>Keeps one serial or Bluetooth device streaming until cancelled.</summary>
    public static Task RunAsync(DeviceSettings device, ImuFeed feed, IGattCentral bluetooth, DotGroup? dots, CancellationToken cancellation)
    {
        feed.ReportWaiting($"Connecting to {device.Address}.");
        return device switch
        {
            { Driver: DeviceDriver.Xsens } => SerialDevice.RunAsync(
                device, XsensDriver.BaudRates, (link, _) => new XsensDriver(link, feed, device.RateHz), feed, cancellation),
            { Driver: DeviceDriver.WitMotion, IsBluetooth: false } => SerialDevice.RunAsync(
                device, WitMotionDriver.BaudRates, (link, baud) => new WitMotionDriver(link, feed, device.RateHz, baud), feed,
                cancellation),
            { Driver: DeviceDriver.WitMotion } =>
                Reconnection.RunAsync(() => WitMotionDriver.RunBluetoothAsync(bluetooth, device, feed, cancellation), feed, cancellation),
            { Driver: DeviceDriver.MovellaDot } when new DotDriver(bluetooth, device, feed, dots) is var driver =>
                Reconnection.RunAsync(() => driver.RunAsync(cancellation), feed, cancellation),
            _ => throw new ArgumentException($"{device.Driver} has no link of its own.", nameof(device)),
        };
    }

    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = new List<Task>();
        var trackers = new Dictionary<string, SlimeSensor>();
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
            else
                running.Add(RunAsync(device, feed, bluetooth, dots, stop.Token));
        }

        if (trackers.Count > 0)
            running.Add(ServeTrackersAsync(session.SlimeVRListen, trackers, intake.Clock, stop.Token));
        if (session.Trackers.Any(tracker => tracker.Driver == TrackerDriver.Vmc))
            running.Add(VmcInput.RunAsync(session, intake, stop.Token));

        if (running.Count == 0)
            return;

        // Drivers end only by cancellation or by a fault of ours, which must not go unnoticed.
        await Task.WhenAny(running);
        await stop.CancelAsync();
        await Task.WhenAll(running);
    }

    private Task ServeTrackersAsync(
        IPEndPoint listen, Dictionary<string, SlimeSensor> sensors, SessionClock clock, CancellationToken cancellation)
    {
        bool Report(string message)
        {
            foreach (var sensor in sensors.Values)
                sensor.Stop(message);
            return false;
        }

        return Reconnection.RunAsync(
            () => UdpHost.RunAsync(listen, new SlimeServer(clock, sensors, AdoptTracker), clock.Time, cancellation), Report, clock.Time,
            cancellation);
    }
}
