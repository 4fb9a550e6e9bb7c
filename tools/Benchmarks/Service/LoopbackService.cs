using Grpc.Net.Client;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Watching;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>The tracker, pipeline and server as <c>serve</c> joins them, on free loopback ports. The caller feeds and ticks it.</summary>
internal sealed class LoopbackService : IAsyncDisposable
{
    private readonly LiveTracker tracker;
    private readonly WatchedTracker watched;
    private LiveServer? server;

    private LoopbackService(Session session, SessionClock clock)
    {
        tracker = new(session, TrackingMethod.Default, new ThreadedWork());
        watched = new(session, TrackingMethod.Default, tracker, tracker.CalibrationInForce);
        Pipeline = new(session, watched, clock);
    }

    public LivePipeline Pipeline { get; }
    public long FailureCount => tracker.FailureCount;

    public static async Task<LoopbackService> StartAsync(Session session, SessionClock clock)
    {
        await Rehearsal.OnceAsync();
        var service = new LoopbackService(session, clock);
        service.server = await LiveServer.StartAsync(service.Pipeline, new() { GrpcPort = 0, HttpPort = 0 }, CancellationToken.None);
        return service;
    }

    /// <summary>A connection of its own, as a separate program would have.</summary>
    public GrpcChannel Connect() => GrpcChannel.ForAddress(
        server!.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true });

    public async ValueTask DisposeAsync()
    {
        await server!.DisposeAsync();
        Pipeline.Dispose();
        watched.Dispose();
        tracker.Dispose();
    }
}
