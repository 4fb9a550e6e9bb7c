using System.Net.Sockets;
using VipLive.Acquisition.Bridge;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>
/// Stands in for SlimeVR's server towards its SteamVR driver. We listen and the driver connects. The headset and the
/// controllers come in, and virtual trackers go out, over the same connection.
/// </summary>
internal sealed class SteamVRBridge(Session session) : ISource
{
    private const string Absent = "Waiting for SteamVR. Start it, with SlimeVR's driver installed and switched on.";
    private const int MostConnections = 8;

    private readonly Lock gate = new();
    private readonly List<BridgeConnection> connections = [];
    private readonly string[] paths = session.TrackerLinks.SteamVRPath is { } path
        ? [path]
        : BridgePaths.Usual(Environment.GetEnvironmentVariable);

    private TrackerFeed[] feeds = [];
    private volatile string? trouble;

    /// <summary>Why the driver cannot connect at all, if it cannot.</summary>
    public string? Trouble => trouble;

    /// <summary>Why no driver is connected, while none is.</summary>
    public string Waiting => trouble ?? Absent;

    private bool HasDriverWithControllers => connections.Exists(peer => peer.Devices.SendsControllers);

    /// <summary>Never waits. Returns whether a driver is connected.</summary>
    /// <param name="trackers">All that are to be shown.</param>
    public bool Send(IReadOnlyList<VirtualTracker> trackers)
    {
        lock (gate)
        {
            var drivers = connections.FindAll(peer => !peer.IsFeeder);
            drivers.ForEach(driver => driver.Send(trackers));
            return drivers.Count > 0;
        }
    }

    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        feeds = TrackerFeed.Of(session, TrackerDriver.SteamVR, intake);
        if (feeds.Length == 0 && !session.Outputs.Any(output => output.Protocol == OutputProtocol.SteamVR))
            return;

        Reconnection.ReportAllWaiting(feeds, Absent);
        await Reconnection.RunAsync(() => ListenAsync(cancellation), Report, intake.Clock.Time, cancellation);

        bool Report(string message)
        {
            trouble = message;
            return Reconnection.ReportAllWaiting(feeds, message);
        }
    }

    private async Task ListenAsync(CancellationToken cancellation)
    {
        var taken = paths.Skip(1).FirstOrDefault(LocalListener.IsServed);
        using var driver = (taken is null ? LocalListener.TryOpen(paths[0]) : null) ?? throw new DeviceException(
            $"SlimeVR's own server, or another viplive, holds {taken ?? paths[0]}. Close it.");

        using var feeder = feeds.Any(feed => !feed.Settings.IsHeadset) && BridgePaths.Feeder(paths[0]) is { } path
            ? LocalListener.TryOpen(path)
            : null;

        trouble = null;
        Reconnection.ReportAllWaiting(feeds, Absent);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task[] accepting = feeder is null
            ? [AcceptAsync(driver, isFeeder: false, stop)]
            : [AcceptAsync(driver, isFeeder: false, stop), AcceptAsync(feeder, isFeeder: true, stop)];
        await Task.WhenAll(accepting);
    }

    /// <summary>Peers are served side by side, so that a program that only knocks does not displace the driver.</summary>
    private async Task AcceptAsync(LocalListener listener, bool isFeeder, CancellationTokenSource stop)
    {
        List<Task> serving = [];
        try
        {
            while (true)
            {
                var stream = await listener.AcceptAsync(stop.Token);
                serving.RemoveAll(task => task.IsCompletedSuccessfully);
                if (serving.Count < MostConnections)
                    serving.Add(ServeAsync(new(stream, new(feeds), isFeeder), stop.Token));
                else
                    await stream.DisposeAsync();
            }
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            throw new DeviceException($"Listening for SteamVR failed ({error.Message}).", error);
        }
        finally
        {
            await stop.CancelAsync();
            await Task.WhenAll(serving);
        }
    }

    private async Task ServeAsync(BridgeConnection peer, CancellationToken cancellation)
    {
        lock (gate)
            connections.Add(peer);

        // A peer that never pauses would otherwise keep the listener from accepting.
        await Task.Yield();
        await peer.RunAsync(messages => Take(peer, messages), cancellation);
        lock (gate)
        {
            connections.Remove(peer);
            var others = connections.SelectMany(other => other.Devices.Feeds);
            Reconnection.ReportAllWaiting(connections.Count == 0 ? feeds : peer.Devices.Feeds.Except(others), Absent);
        }
    }

    private void Take(BridgeConnection peer, List<Envelope> messages)
    {
        lock (gate)
        {
            if (peer.IsFeeder && HasDriverWithControllers)
                messages.RemoveAll(message => message.Added is null);

            if (peer.Devices.Take(messages))
                ReportMissing();
        }
    }

    private void ReportMissing()
    {
        var unused = connections.SelectMany(peer => peer.Devices.UnusedSerials).Distinct()
            .Select(serial => Spelling.Quote(serial));
        foreach (var feed in feeds.Except(connections.SelectMany(peer => peer.Devices.Feeds)))
        {
            var remedy = feed.Settings.Serial is not null && unused.Any() ? $"It has {string.Join(", ", unused)}."
                : HasDriverWithControllers ? "Switch it on."
                : "Before version 5, SlimeVR's driver sends the headset alone: update it, or start its feeder app.";
            feed.ReportWaiting($"SteamVR has not told of this device. {remedy}");
        }
    }
}
