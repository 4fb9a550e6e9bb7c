using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace VipLive.Server;

/// <summary>
/// The documents by which VRChat learns that we want its head and wrists, and where. They hold nothing else, so this
/// asks for no token, which VRChat could not give.
/// </summary>
internal sealed class OscQueryServer : IAsyncDisposable
{
    private const int Writable = 2;
    private const int MostConnections = 16;

    private readonly WebApplication application;
    private ListenOptions? listener;

    private OscQueryServer(IPEndPoint osc)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Listen(osc.Address, 0, options => listener = options);
        });
        builder.Services.AddSingleton<IHostLifetime, CallerOwnedLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.Zero);
        application = builder.Build();
        application.Run(context => AnswerAsync(context, osc.Port));
    }

    public int Port => listener!.IPEndPoint!.Port;

    /// <summary>On any free port of the address that OSC is taken on.</summary>
    public static async Task<OscQueryServer> StartAsync(IPEndPoint osc, CancellationToken cancellation)
    {
        var server = new OscQueryServer(osc);
        await server.application.StartAsync(cancellation);
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await application.StopAsync();
        await application.DisposeAsync();
    }

    private static Task AnswerAsync(HttpContext context, int oscPort)
    {
        var document = context.Request.Query.ContainsKey("HOST_INFO")
            ? new JsonObject
            {
                ["NAME"] = "VipLive",
                ["OSC_IP"] = context.Connection.LocalIpAddress?.ToString(),
                ["OSC_PORT"] = oscPort,
                ["OSC_TRANSPORT"] = "UDP",
                ["EXTENSIONS"] = new JsonObject { ["ACCESS"] = true },
            }
            : Node(context.Request.Path.Value ?? "/");
        if (document is not null)
        {
            context.Response.ContentType = "application/json";
            return context.Response.WriteAsync(document.ToJsonString(), context.RequestAborted);
        }

        context.Response.StatusCode = StatusCodes.Status404NotFound;
        return Task.CompletedTask;
    }

    private static JsonObject? Node(string path)
    {
        JsonObject Folder(string child) => new()
        {
            ["FULL_PATH"] = path,
            ["ACCESS"] = 0,
            ["CONTENTS"] = new JsonObject { [child] = Node($"{path.TrimEnd('/')}/{child}") },
        };

        return path switch
        {
            "/" => Folder("tracking"),
            "/tracking" => Folder("vrsystem"),
            "/tracking/vrsystem" => new() { ["FULL_PATH"] = path, ["ACCESS"] = Writable },
            _ => null,
        };
    }
}
