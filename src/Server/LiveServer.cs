using System.Net;
using System.Net.Sockets;
using Grpc.Health.V1;
using Grpc.HealthCheck;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry.Metrics;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Serves one pipeline on loopback: gRPC on one port, plain HTTP on another. Without TLS one port cannot carry both.</summary>
internal sealed class LiveServer : IAsyncDisposable
{
    // Streams end with the pipeline. Only a stalled client is still there after this long.
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(1);

    private static readonly string[] HealthNames =
    [
        "", V1.PoseService.Descriptor.FullName, V1.StatusService.Descriptor.FullName, V1.ControlService.Descriptor.FullName,
        V1.IngestService.Descriptor.FullName,
    ];

    private readonly ServerSettings settings;
    private readonly bool canRecord;
    private readonly WebApplication application;
    private readonly HealthServiceImpl health = new();
    private ListenOptions? grpcListener;
    private ListenOptions? httpListener;

    private LiveServer(LivePipeline pipeline, ServerSettings settings)
    {
        (this.settings, canRecord) = (settings, pipeline.Recorder is not null);

        // The empty builder reads no environment variable or settings file, so none can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listen).UseSockets(sockets => sockets.CreateBoundListenSocket = Bind);
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        builder.Services.AddSingleton(pipeline).AddSingleton(settings).AddSingleton(health).AddSingleton<StreamLimit>();
        builder.Services.AddSingleton(new PushedSensors(pipeline));
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerSettings.MaximumRequestBytes);
        builder.Services.AddGrpcReflection();
        builder.Services.AddOpenTelemetry().WithMetrics(metrics => metrics.AddMeter(PipelineMetrics.MeterName).AddPrometheusExporter());

        application = builder.Build();
        application.MapGrpcService<PoseEndpoint>();
        application.MapGrpcService<StatusEndpoint>();
        application.MapGrpcService<ControlEndpoint>();
        application.MapGrpcService<IngestEndpoint>();
        application.MapGrpcService<HealthServiceImpl>();
        if (canRecord)
            application.MapGrpcService<RecordingEndpoint>();
        application.MapGrpcReflectionService();
        application.MapPrometheusScrapingEndpoint("/metrics");
        application.MapGet("/", () => $"VipLive is running.\ngRPC: {GrpcAddress.Authority}\nMetrics: /metrics\n");
    }

    public Uri GrpcAddress => new($"http://{grpcListener?.IPEndPoint}");
    public Uri HttpAddress => new($"http://{httpListener?.IPEndPoint}");

    /// <exception cref="InputException">A port cannot be had.</exception>
    public static async Task<LiveServer> StartAsync(LivePipeline pipeline, ServerSettings settings, CancellationToken cancellation)
    {
        if (settings.GrpcPort == settings.HttpPort && settings.GrpcPort != 0)
            throw new InputException(default, $"gRPC and HTTP cannot share port {settings.GrpcPort}.", "Give one of them another.");
        var server = new LiveServer(pipeline, settings);
        try
        {
            server.ReportHealth(HealthCheckResponse.Types.ServingStatus.Serving);
            await server.application.StartAsync(cancellation);
            return server;
        }
        catch
        {
            await server.application.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        ReportHealth(HealthCheckResponse.Types.ServingStatus.NotServing);
        using var grace = new CancellationTokenSource(ShutdownGrace);
        await application.StopAsync(grace.Token);
        await application.DisposeAsync();
    }

    private void ReportHealth(HealthCheckResponse.Types.ServingStatus status)
    {
        foreach (var name in HealthNames)
            health.SetStatus(name, status);
        if (canRecord)
            health.SetStatus(V1.RecordingService.Descriptor.FullName, status);
    }

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = settings.MaximumConnections;

        // Past this a client would queue its calls in silence, so our own limit, which gives a reason, must come first.
        kestrel.Limits.Http2.MaxStreamsPerConnection = settings.MaximumConnections;

        // A client paused in a debugger keeps its stream. What waits for it here is stale when it resumes, so keep that small.
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.MaxResponseBufferSize = 16 * 1024;
        kestrel.Listen(IPAddress.Loopback, settings.GrpcPort, listener => (grpcListener = listener).Protocols = HttpProtocols.Http2);
        kestrel.Listen(IPAddress.Loopback, settings.HttpPort, listener => (httpListener = listener).Protocols = HttpProtocols.Http1);
    }

    private Socket Bind(EndPoint endPoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        }
        catch (SocketException exception) when (exception.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            var port = ((IPEndPoint)endPoint).Port;
            var option = port == settings.GrpcPort ? "--grpc-port" : "--http-port";
            var cause = exception.SocketErrorCode == SocketError.AccessDenied
                ? $"Port {port} is reserved by the system."
                : $"Port {port} is already in use, perhaps by another viplive.";
            throw new InputException(default, cause, $"Choose another with {option} N, or a free one with {option} 0.");
        }
    }

    /// <summary>The default lifetime would take over Ctrl-C, and stop the server before the last poses are sent.</summary>
    private sealed class CallerOwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
