using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Watching;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// Streams a few poses of a statue from a throwaway server on loopback. Much of the way from a sample to the socket is generic code in
/// libraries, which is compiled only when it first runs, and would hold up the first real poses by several frames.
/// </summary>
internal static class Rehearsal
{
    private const double DurationSeconds = 0.15;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    private static readonly Lazy<Task<long>> ByteCount = new(() => Task.Run(TryRunAsync));

    /// <summary>Returns how many bytes were streamed: 0 on a machine that does not allow it, which is no reason not to serve.</summary>
    public static Task<long> OnceAsync() => ByteCount.Value;

    private static async Task<long> TryRunAsync()
    {
        WarmUp.Once();
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return await RunAsync(WarmUp.Statue(), patience.Token);
        }
        catch (Exception error) when (error is InputException or IOException or SocketException or HttpRequestException
            or OperationCanceledException)
        {
            ServerLog.Shared.NotRehearsed(error);
            return 0;
        }
    }

    private static async Task<long> RunAsync(Take take, CancellationToken cancellation)
    {
        // The clock starts with the calibration pose behind it, so that the first tick has a pose.
        var session = take.Session;
        var clock = new SessionClock(TimeProvider.System, take.Session.Calibration.Held!.Value.EndSeconds);
        using var tracker = new LiveTracker(session, TrackingMethod.Default, new ThreadedWork());
        using var watched = new WatchedTracker(session, TrackingMethod.Default, tracker, tracker.CalibrationInForce);
        using var pipeline = new LivePipeline(session, watched, clock);
        await using var server = await LiveServer.StartAsync(pipeline, new() { GrpcPort = 0, HttpPort = 0 }, cancellation);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = StreamPoses(server.GrpcAddress);
        using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        await pipeline.RunAsync(Playback.Of(take), DurationSeconds, cancellation);
        return (await response.Content.ReadAsByteArrayAsync(cancellation)).Length;
    }

    /// <summary>In gRPC's framing, five zero bytes are an empty message.</summary>
    private static HttpRequestMessage StreamPoses(Uri server) =>
        new(HttpMethod.Post, new Uri(server, $"{V1.PoseService.Descriptor.FullName}/{nameof(PoseEndpoint.StreamPoses)}"))
        {
            Version = new(2, 0),
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent(new byte[5]) { Headers = { ContentType = new("application/grpc") } },
        };
}
