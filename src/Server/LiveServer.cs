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
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using VipLive.Logging;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// Serves one pipeline: gRPC on one port; the studio, gRPC-Web and metrics on another. Without TLS one port cannot
/// carry both.
/// </summary>
internal sealed class LiveServer : IAsyncDisposable
{
    // Streams end with the pipeline. Only a stalled client is still there after this long.
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(1);

    private readonly ServerSettings settings;
    private readonly List<string> healthNames = [""];
    private readonly WebApplication application;
    private readonly HealthServiceImpl health = new();
    private ListenOptions? grpcListener;
    private ListenOptions? httpListener;

    private LiveServer(LivePipeline pipeline, ServerSettings settings, StudioParts? studio)
    {
        this.settings = settings;
        if (settings.Access.Token is { } token)
            ProcessLog.Secrets.Add(token);

        // The empty builder reads no environment variable or settings file, so none can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(Listen)
            .UseSockets(sockets => sockets.CreateBoundListenSocket = Bind);
        builder.Logging.AddProvider(new FrameworkLogs());
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        builder.Services.AddSingleton(pipeline).AddSingleton(settings).AddSingleton(health).AddSingleton<StreamLimit>();
        builder.Services.AddSingleton(new PushedSensors(pipeline));
        if (studio is not null)
            builder.Services.AddSingleton(studio);
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerSettings.MaximumRequestBytes);
        builder.Services.AddGrpcReflection();
        builder.Services.AddOpenTelemetry()
            .WithMetrics(metrics => metrics.AddMeter(PipelineMetrics.MeterName).AddPrometheusExporter());

        application = builder.Build();
        application.Use(new AccessGuard(settings.Access).InvokeAsync);
        application.UseGrpcWeb(new() { DefaultEnabled = true });
        Map<PoseEndpoint>(V1.PoseService.Descriptor);
        Map<StatusEndpoint>(V1.StatusService.Descriptor);
        Map<ControlEndpoint>(V1.ControlService.Descriptor);
        Map<IngestEndpoint>(V1.IngestService.Descriptor);
        if (pipeline.Recorder is not null)
            Map<RecordingEndpoint>(V1.RecordingService.Descriptor);
        if (studio is not null)
        {
            Map<StudioEndpoint>(V1.StudioService.Descriptor);
            Map<RefinementEndpoint>(V1.RefinementService.Descriptor);
            Downloads.Map(application, settings.Recordings);
            StudioPage.Map(application);
        }

        application.MapGrpcService<HealthServiceImpl>();
        application.MapGrpcReflectionService();
        application.MapPrometheusScrapingEndpoint("/metrics");
    }

    public Uri GrpcAddress => new($"{Scheme}://{grpcListener?.IPEndPoint}");
    public Uri HttpAddress => new($"{Scheme}://{httpListener?.IPEndPoint}");

    private string Scheme => settings.Access.Certificates is null ? Uri.UriSchemeHttp : Uri.UriSchemeHttps;

    /// <exception cref="InputException">A port cannot be had.</exception>
    public static async Task<LiveServer> StartAsync(
        LivePipeline pipeline, ServerSettings settings, CancellationToken cancellation, StudioParts? studio = null)
    {
        if (settings.GrpcPort == settings.HttpPort && settings.GrpcPort != 0)
        {
            throw new InputException(
                default, $"gRPC and HTTP cannot share port {settings.GrpcPort}.", "Give one of them another.");
        }
        var server = new LiveServer(pipeline, settings, studio);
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

    public void LogAddresses() =>
        ServerLog.Shared.Listening(GrpcAddress.Authority, HttpAddress.Authority, settings.Access.Token is not null);

    public async ValueTask DisposeAsync()
    {
        ReportHealth(HealthCheckResponse.Types.ServingStatus.NotServing);
        using var grace = new CancellationTokenSource(ShutdownGrace);
        await application.StopAsync(grace.Token);
        await application.DisposeAsync();
    }

    /// <summary>
    /// Nothing is sent to a client that pushes, so one that drops off the network would keep its place among the
    /// streams for ever. Connections inherit these options. Unlike HTTP/2's pings, the probes are answered for a client
    /// that is paused in a debugger.
    /// </summary>
    private static Socket WithKeepAlive(Socket listener)
    {
        const int ProbeSeconds = 15, ProbeCount = 3;
        listener.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, ProbeSeconds);
        listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, ProbeSeconds);
        listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, ProbeCount);
        return listener;
    }

    private void ReportHealth(HealthCheckResponse.Types.ServingStatus status)
    {
        foreach (var name in healthNames)
            health.SetStatus(name, status);
    }

    private void Map<TEndpoint>(Google.Protobuf.Reflection.ServiceDescriptor service)
        where TEndpoint : class
    {
        application.MapGrpcService<TEndpoint>();
        healthNames.Add(service.FullName);
    }

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = settings.MaximumConnections;

        // Past this a client would queue its calls in silence, so our own limit, which gives a reason, must come first.
        kestrel.Limits.Http2.MaxStreamsPerConnection = settings.MaximumConnections;

        // A client paused in a debugger keeps its stream. What waits for it here is stale when it resumes, so keep that
        // small.
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.MaxResponseBufferSize = 16 * 1024;
        kestrel.Listen(settings.Access.Address, settings.GrpcPort, listener =>
            Speak(grpcListener = listener, HttpProtocols.Http2));
        kestrel.Listen(settings.Access.Address, settings.HttpPort, listener =>
            Speak(httpListener = listener, HttpProtocols.Http1));
    }

    private void Speak(ListenOptions listener, HttpProtocols protocols)
    {
        listener.Protocols = protocols;
        if (settings.Access.Certificates is { } chain)
            listener.UseHttps(chain[0], tls => tls.ServerCertificateChain = chain);
    }

    private Socket Bind(EndPoint endPoint)
    {
        try
        {
            return WithKeepAlive(SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint));
        }
        catch (SocketException exception)
            when (exception.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            var port = ((IPEndPoint)endPoint).Port;
            var option = port == settings.GrpcPort ? "--grpc-port" : "--http-port";
            var cause = exception.SocketErrorCode == SocketError.AccessDenied
                ? $"Port {port} is reserved by the system."
                : $"Port {port} is already in use, perhaps by another viplive.";
            throw new InputException(
                default, cause, $"Choose another with {option} N, or a free one with {option} 0.", exception);
        }
        catch (SocketException exception) when (exception.SocketErrorCode
            is SocketError.AddressNotAvailable or SocketError.AddressFamilyNotSupported or SocketError.InvalidArgument)
        {
            throw new InputException(
                default,
                $"This computer does not have the address {settings.Access.Address}.",
                "Correct --listen.",
                exception);
        }
    }
}
