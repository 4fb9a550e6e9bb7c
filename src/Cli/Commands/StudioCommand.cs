using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class StudioCommand
{
    private const string Name = "studio";

    public static Command Create()
    {
        var noBrowser = new Option<bool>("--no-browser") { Description = "Only print the address." };
        var slimeVR = new Option<string>("--slimevr-listen")
        {
            Description = "Where SlimeVR trackers reach us, if not on 0.0.0.0:6969.",
            HelpName = "ADDRESS:PORT",
        };
        var command = new Command(Name, "Set up sensors and track, all in the browser. Needs no file. Start here.")
        {
            noBrowser, slimeVR,
        };
        var options = new ServerOptions(command, recordingsFolder: null);
        command.SetAction((parsed, cancellation) => RunAsync(
            new(options.Read(parsed), double.PositiveInfinity, null, parsed.InvocationConfiguration.Output)
            {
                SlimeVRListen = ServerOptions.ReadSocket(parsed, slimeVR, DeviceTable.SlimeVRPort),
            },
            opensBrowser: !parsed.GetValue(noBrowser),
            cancellation));
        return command;
    }

    /// <summary>What a double click does. A second one shows the studio that the first has started.</summary>
    /// <param name="run">Runs a command line, and returns its exit code.</param>
    public static async Task<int> LaunchAsync(Func<string[], Task<int>> run)
    {
        var usual = new IPEndPoint(IPAddress.Loopback, ServerSettings.DefaultHttpPort);
        if (IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Contains(usual)
            && Desktop.Open(ServerAccess.Local.PageUrl(usual.Address, usual.Port)))
        {
            return Application.Success;
        }

        var exitCode = await run([Name]);
        if (exitCode != Application.Success && !Console.IsInputRedirected)
        {
            // The window would close before the reason could be read.
            Console.WriteLine("Press Enter to close.");
            Console.ReadLine();
        }

        return exitCode;
    }

    private static async Task RunAsync(LiveSettings settings, bool opensBrowser, CancellationToken cancellation)
    {
        using var quit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var folder = new RigFolder(UserFolders.Configuration);
        var search =
            new SensorSearch((clock, stop) => Search(settings.SlimeVRListen, clock, stop), TimeProvider.System);
        await using var host = new LiveHost(settings.Server);
        await using var rigs = new RigRunner(
            folder, search, host.Sessions, (path, stop) => ServeCommand.ServeAsync(path, settings, host, stop))
        {
            SlimeVRListen = settings.SlimeVRListen,
            Quit = () => _ = quit.CancelAsync(),
        };
        await host.ListenAsync(rigs, cancellation);
        settings.Output.WriteLine($"Rigs    {folder.Root}");
        host.WriteAddresses(settings.Output);
        await rigs.StartAsync();

        // A new user's first session is minutes away, and need not wait for this then.
        _ = Rehearsal.OnceAsync();
        if (opensBrowser && !Desktop.Open(host.PageUrl))
            settings.Output.WriteLine("No browser could be opened. Open the studio's address yourself.");
        await Task.Delay(Timeout.Infinite, quit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Only simulated trackers can reach loopback, and whoever runs those wants no real device disturbed.
    /// </summary>
    private static (DeviceScanner, Task) Search(
        IPEndPoint? slimeVRListen, SessionClock clock, CancellationToken cancellation)
    {
        var scanner = DeviceInput.CreateScanner(clock);
        var listen = slimeVRListen ?? new(IPAddress.Any, DeviceTable.SlimeVRPort);
        return (scanner, IPAddress.IsLoopback(listen.Address)
            ? scanner.SearchTrackersAsync(listen, cancellation)
            : scanner.SearchEverywhereAsync(listen, cancellation));
    }
}
