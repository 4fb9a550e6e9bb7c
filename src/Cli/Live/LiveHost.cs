using VipLive.Server;

namespace VipLive.Cli.Live;

/// <summary>
/// What outlives each session of a command: the server, the port for phones, and the queue of refinements.
/// </summary>
internal sealed class LiveHost : IAsyncDisposable
{
    private readonly ServerSettings settings;
    private readonly RefinementQueue refinements = new(RefineCommand);
    private readonly PhoneServer phones;
    private LiveServer? server;

    public LiveHost(ServerSettings settings)
    {
        this.settings = settings;
        phones = new(Sessions, settings);
    }

    public SessionSlot Sessions { get; } = new();

    /// <summary>The studio's address for this computer's own browser, once it listens.</summary>
    public string PageUrl => settings.Access.PageUrl(
        settings.Access.Reachable().MaxBy(System.Net.IPAddress.IsLoopback)!, server!.HttpAddress.Port);

    /// <summary>Opens the ports, unless they are open.</summary>
    public async Task ListenAsync(RigRunner? rigs, CancellationToken cancellation)
    {
        if (server is not null)
            return;
        server = await LiveServer.StartAsync(Sessions, settings, new(refinements, phones, rigs), cancellation);
        server.LogAddresses();
    }

    public void WriteAddresses(TextWriter output)
    {
        var access = settings.Access;
        foreach (var address in access.Reachable())
            output.WriteLine($"Studio  {access.PageUrl(address, server!.HttpAddress.Port)}");
        output.WriteLine($"gRPC    {server!.GrpcAddress.Authority}  (viplive.v1.PoseService/StreamPoses)");
        if (!access.IsLoopback && access.Certificates is null)
        {
            output.WriteLine(
                "warning: Without --tls-cert, others on this network can read the token and all that is sent.");
        }

        output.WriteLine("Press Ctrl-C to stop.");
    }

    public async ValueTask DisposeAsync()
    {
        if (server is not null)
            await server.DisposeAsync();
        await phones.DisposeAsync();
        await refinements.DisposeAsync();
    }

    /// <summary>This same program, refining a recording with every export.</summary>
    private static IReadOnlyList<string> RefineCommand(string recordingPath, string folder) =>
        [.. ThisProgram.Command, "refine", recordingPath, "--out", folder, "--export", "all", "--humanoid"];
}
