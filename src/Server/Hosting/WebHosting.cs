using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using VipLive.Logging;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>A port to listen on, and the command line's option that chooses another.</summary>
/// <param name="anyFree">The value of that option which takes any free port.</param>
internal sealed class ServedPort(int number, HttpProtocols protocols, string option, string anyFree = "0")
{
    public int Number => number;
    public HttpProtocols Protocols => protocols;
    public string Remedy => $"Choose another with {option}, or a free one with {option} {anyFree}.";

    /// <summary>Tells the port that was picked for 0, once the server has started.</summary>
    public ListenOptions? Listener { get; set; }
}

/// <summary>What all our servers share: their sockets, their limits, and the guard before every request.</summary>
internal static class WebHosting
{
    // Streams end with their session. Only a stalled client is still there after this long.
    private static readonly TimeSpan ShutdownGrace = TimeSpan.FromSeconds(1);

    public static WebApplication Build(
        ServerSettings settings, SessionSlot sessions, ServedPort[] ports, Action<IServiceCollection> addServices)
    {
        if (settings.Access.Token is { } token)
            ProcessLog.Secrets.Add(token);

        // The empty builder reads no environment variable or settings file, so none can open another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => Listen(kestrel, settings, ports))
            .UseSockets(sockets => sockets.CreateBoundListenSocket = endPoint => Bind((IPEndPoint)endPoint, ports));
        builder.Logging.AddProvider(new FrameworkLogs());
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        builder.Services.AddSingleton(settings).AddSingleton(sessions).AddSingleton<StreamLimit>();

        // Endpoints are made for each call, so one that takes the session is refused while there is none.
        builder.Services.AddScoped(_ => sessions.Require());
        builder.Services.AddGrpc(grpc => grpc.MaxReceiveMessageSize = ServerSettings.MaximumRequestBytes);
        addServices(builder.Services);

        var application = builder.Build();
        application.Use(new AccessGuard(settings.Access).InvokeAsync);
        application.UseGrpcWeb(new() { DefaultEnabled = true });
        return application;
    }

    /// <exception cref="InputException">A port cannot be had. The application has then been disposed.</exception>
    public static async Task StartAsync(WebApplication application, CancellationToken cancellation)
    {
        try
        {
            await application.StartAsync(cancellation);
        }
        catch
        {
            await application.DisposeAsync();
            throw;
        }
    }

    public static async Task StopAsync(WebApplication application)
    {
        using var grace = new CancellationTokenSource(ShutdownGrace);
        await application.StopAsync(grace.Token);
        await application.DisposeAsync();
    }

    private static void Listen(KestrelServerOptions kestrel, ServerSettings settings, ServedPort[] ports)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxConcurrentConnections = settings.MaximumConnections;

        // Past this a client would queue its calls in silence, so our own limit, which gives a reason, must come first.
        kestrel.Limits.Http2.MaxStreamsPerConnection = settings.MaximumConnections;

        // A client paused in a debugger keeps its stream. What waits for it here is stale when it resumes, so keep that
        // small.
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.MaxResponseBufferSize = 16 * 1024;
        foreach (var port in ports)
        {
            kestrel.Listen(settings.Access.Address, port.Number, listener =>
            {
                port.Listener = listener;
                listener.Protocols = port.Protocols;
                if (settings.Access.Certificates is { } chain)
                    listener.UseHttps(chain[0], tls => tls.ServerCertificateChain = chain);
            });
        }
    }

    private static Socket Bind(IPEndPoint endPoint, ServedPort[] ports)
    {
        try
        {
            return WithKeepAlive(SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint));
        }
        catch (SocketException exception)
            when (exception.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            var remedy = ports.First(port => port.Number == endPoint.Port).Remedy;
            var cause = exception.SocketErrorCode == SocketError.AccessDenied
                ? $"Port {endPoint.Port} is reserved by the system."
                : $"Port {endPoint.Port} is already in use, perhaps by another viplive.";
            throw new InputException(default, cause, remedy, exception);
        }
        catch (SocketException exception) when (exception.SocketErrorCode
            is SocketError.AddressNotAvailable or SocketError.AddressFamilyNotSupported or SocketError.InvalidArgument)
        {
            throw new InputException(
                default,
                $"This computer does not have the address {endPoint.Address}.",
                "Correct --listen or --phone-listen.",
                exception);
        }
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
        try
        {
            listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, ProbeSeconds);
            listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, ProbeSeconds);
            listener.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, ProbeCount);
        }
        catch (SocketException exception) when (exception.SocketErrorCode == SocketError.ProtocolOption)
        {
            // Wine and early Windows 10 lack some of them, and probe at the system's own pace.
        }

        return listener;
    }
}
