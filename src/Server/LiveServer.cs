using Grpc.Health.V1;
using Grpc.HealthCheck;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>What the studio has that outlives each session.</summary>
/// <param name="Rigs">Null unless the sessions come from the user's rigs.</param>
internal sealed record StudioHost(RefinementQueue Refinements, PhoneServer Phones, RigRunner? Rigs);

/// <summary>
/// Serves one session after another: gRPC on one port; the studio, gRPC-Web and metrics on another. Without TLS one
/// port cannot carry both.
/// </summary>
internal sealed class LiveServer : IAsyncDisposable
{
    private readonly ServerAccess access;
    private readonly List<string> healthNames = [""];
    private readonly WebApplication application;
    private readonly HealthServiceImpl health = new();
    private readonly ServedPort grpcPort;
    private readonly ServedPort httpPort;
    private IDisposable? onlySession;

    private LiveServer(SessionSlot sessions, ServerSettings settings, StudioHost? studio)
    {
        access = settings.Access;
        grpcPort = new(settings.GrpcPort, HttpProtocols.Http2, "--grpc-port");
        httpPort = new(settings.HttpPort, HttpProtocols.Http1, "--http-port");
        var takes = new TakeLibrary(settings.Recordings, sessions, studio?.Refinements);
        application = WebHosting.Build(settings, sessions, [grpcPort, httpPort], services =>
        {
            services.AddSingleton(health).AddSingleton(takes).AddGrpcReflection();
            services.AddOpenTelemetry()
                .WithMetrics(metrics => metrics.AddMeter(PipelineMetrics.MeterName).AddPrometheusExporter());
            if (studio is not null)
                services.AddSingleton(studio).AddSingleton(studio.Refinements).AddSingleton(studio.Phones);
        });
        Map<PoseEndpoint>(V1.PoseService.Descriptor);
        Map<StatusEndpoint>(V1.StatusService.Descriptor);
        Map<ControlEndpoint>(V1.ControlService.Descriptor);
        Map<IngestEndpoint>(V1.IngestService.Descriptor);
        if (studio is not null || sessions.Current?.Pipeline.Recorder is not null)
            Map<RecordingEndpoint>(V1.RecordingService.Descriptor);
        if (studio is not null)
        {
            Map<StudioEndpoint>(V1.StudioService.Descriptor);
            Map<RefinementEndpoint>(V1.RefinementService.Descriptor);
            Map<RigEndpoint>(V1.RigService.Descriptor);
            Map<CameraEndpoint>(V1.CameraService.Descriptor);
            Downloads.Map(application, takes);
            Uploads.Map(application, takes, studio.Refinements);
            StudioPage.Map(application, StudioPage.Studio);
        }

        application.MapGrpcService<HealthServiceImpl>();
        application.MapGrpcReflectionService();
        application.MapPrometheusScrapingEndpoint("/metrics");
    }

    public Uri GrpcAddress => new($"{access.Scheme}://{grpcPort.Listener?.IPEndPoint}");
    public Uri HttpAddress => new($"{access.Scheme}://{httpPort.Listener?.IPEndPoint}");

    /// <summary>Serves one pipeline for as long as it lives, without the studio.</summary>
    /// <exception cref="InputException">A port cannot be had.</exception>
    public static async Task<LiveServer> StartAsync(
        LivePipeline pipeline, ServerSettings settings, CancellationToken cancellation)
    {
        var sessions = new SessionSlot();
        var session = sessions.Fill(pipeline);
        var server = await StartAsync(sessions, settings, studio: null, cancellation);
        server.onlySession = session;
        return server;
    }

    /// <exception cref="InputException">A port cannot be had.</exception>
    public static async Task<LiveServer> StartAsync(
        SessionSlot sessions, ServerSettings settings, StudioHost? studio, CancellationToken cancellation)
    {
        if (settings.GrpcPort == settings.HttpPort && settings.GrpcPort != 0)
        {
            throw new InputException(
                default, $"gRPC and HTTP cannot share port {settings.GrpcPort}.", "Give one of them another.");
        }

        var server = new LiveServer(sessions, settings, studio);
        server.ReportHealth(HealthCheckResponse.Types.ServingStatus.Serving);
        await WebHosting.StartAsync(server.application, cancellation);
        return server;
    }

    public void LogAddresses() =>
        ServerLog.Shared.Listening(GrpcAddress.Authority, HttpAddress.Authority, access.Token is not null);

    public async ValueTask DisposeAsync()
    {
        ReportHealth(HealthCheckResponse.Types.ServingStatus.NotServing);
        onlySession?.Dispose();
        await WebHosting.StopAsync(application);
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
}
