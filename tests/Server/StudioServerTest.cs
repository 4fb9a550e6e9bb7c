using System.Threading.Channels;
using Grpc.Net.Client;

namespace VipLive.Server.Tests;

/// <summary>
/// The studio's server behind a token, in a folder of its own. Tracking only notes which file it was given.
/// </summary>
public abstract class StudioServerTest : IAsyncLifetime
{
    private const string Token = "0123456789abcdef";

    private readonly SessionSlot sessions = new();
    private readonly Channel<string> tracked = System.Threading.Channels.Channel.CreateUnbounded<string>();
    private LiveServer server = null!;

    internal static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    internal static Grpc.Core.CallOptions Call =>
        ServerTest.Call.WithHeaders(new() { { "authorization", $"Bearer {Token}" } });

    internal ScratchFolder Folder { get; } = new();
    internal StudioHost Host { get; private set; } = null!;
    internal GrpcChannel Channel { get; private set; } = null!;
    internal HttpClient Http { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        var loopback = System.Net.IPAddress.Loopback;
        var settings = new ServerSettings
        {
            Access = new(loopback, Token),
            GrpcPort = 0,
            HttpPort = 0,
            PhoneListen = new(loopback, 0),
            Recordings = new(Folder.Locate("takes")),
        };
        var search = new SensorSearch(
            (_, _) => throw new InvalidOperationException("Nothing may be looked for."), TimeProvider.System);
        var rigs = new RigRunner(new(Folder.Root), search, sessions, TrackAsync) { Quit = () => { } };
        Host = new(new((_, _) => [Folder.Locate("no-such-program")]), new(sessions, settings), rigs);
        server = await LiveServer.StartAsync(sessions, settings, Host, Cancellation);
        Channel = GrpcChannel.ForAddress(
            server.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server.HttpAddress };
        Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        Channel.Dispose();
        await Host.Rigs!.DisposeAsync();
        await server.DisposeAsync();
        await Host.Phones.DisposeAsync();
        await Host.Refinements.DisposeAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The name of the next rig that is tracked.</summary>
    internal async Task<string> NextTrackedAsync() =>
        await tracked.Reader.ReadAsync(Cancellation).AsTask().WaitAsync(TimeSpan.FromMinutes(1), Cancellation);

    /// <summary>Every file in the folder, in order.</summary>
    internal string[] Files() =>
    [
        .. Directory.EnumerateFiles(Folder.Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Folder.Root, path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    private Task TrackAsync(string path, CancellationToken cancellation)
    {
        tracked.Writer.TryWrite(Path.GetFileNameWithoutExtension(path));
        return Task.Delay(Timeout.Infinite, cancellation);
    }
}
