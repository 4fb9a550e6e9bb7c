using System.Net;
using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Listens for VRChat's head and wrists, and asks for them by OSCQuery.</summary>
internal sealed class VrchatSource(Session session) : ISource
{
    private readonly TaskCompletionSource<(IPEndPoint Osc, int HttpPort)> opened =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Where it first came to listen.</summary>
    public Task<(IPEndPoint Osc, int HttpPort)> Opened => opened.Task;

    public Task RunAsync(Intake intake, CancellationToken cancellation) =>
        TrackerFeed.Of(session, TrackerDriver.Vrchat, intake) is { Length: > 0 } feeds
            ? Reconnection.RunAsync(
                () => ServeAsync(feeds, intake.Clock.Time, cancellation),
                message => Reconnection.ReportAllWaiting(feeds, message),
                intake.Clock.Time,
                cancellation)
            : Task.CompletedTask;

    /// <summary>Many programs want VRChat's own port, and OSCQuery makes any other as good.</summary>
    private Socket Bind()
    {
        try
        {
            return UdpHost.Bind(session.TrackerLinks.VrchatListen ?? new(IPAddress.Any, TrackerLinks.VrchatPort));
        }
        catch (DeviceException) when (session.TrackerLinks.VrchatListen is null)
        {
            return UdpHost.Bind(new(IPAddress.Any, 0));
        }
    }

    private async Task ServeAsync(TrackerFeed[] feeds, TimeProvider time, CancellationToken cancellation)
    {
        using var socket = Bind();
        var osc = (IPEndPoint)socket.LocalEndPoint!;
        await using var query = await OscQueryServer.StartAsync(osc, cancellation);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var announcing = ServiceAnnouncer.RunAsync(osc, query.Port, time, stop.Token);
        try
        {
            opened.TrySetResult((osc, query.Port));
            await UdpHost.RunAsync(socket, new VrchatInput(feeds), time, cancellation);
        }
        finally
        {
            await stop.CancelAsync();
            await announcing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
