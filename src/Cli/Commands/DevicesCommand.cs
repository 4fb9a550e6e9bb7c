using System.CommandLine;
using System.Net;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class DevicesCommand
{
    public static Command Create()
    {
        var input = new Argument<string?>("SESSION") { Description = "Show this session's devices.", Arity = ArgumentArity.ZeroOrOne };
        var serial = new Option<string[]>("--serial") { Description = "Look on this serial port. May be repeated.", HelpName = "PORT" };
        var bluetooth = new Option<bool>("--bluetooth") { Description = "Look for Bluetooth sensors." };
        var slime = new Option<string?>("--slimevr") { Description = "Wait for SlimeVR trackers on this socket.", HelpName = "IP:PORT" };
        var seconds = LiveOptions.CreateSecondsOption();
        var command = new Command("devices", "List sensors and their rates, and mark the one shaken. Looks everywhere unless told where.")
        {
            input, serial, bluetooth, slime, seconds,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetValue(input);
            var ports = parsed.GetValue(serial) ?? [];
            var scans = parsed.GetValue(bluetooth);
            var listen = parsed.GetValue(slime) is { } text ? ParseListen(text) : null;
            var isTold = ports.Length > 0 || scans || listen is not null;
            var session = path is null ? null : Load(path, isTold);

            var clock = new SessionClock(TimeProvider.System);
            var scanner = new DeviceScanner(clock, new BlueZCentral(clock.Time));
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            clock.Start();
            var searches = new List<Task>();
            var looksEverywhere = session is null && !isTold;
            if (session is not null)
                searches.Add(scanner.WatchSessionAsync(session, stop.Token));
            if (looksEverywhere || ports.Length > 0)
                searches.Add(scanner.SearchSerialAsync(looksEverywhere ? SerialLink.UsbPorts : () => ports, stop.Token));
            if (looksEverywhere || scans)
                searches.Add(scanner.SearchBluetoothAsync(stop.Token));
            if (looksEverywhere || listen is not null)
                searches.Add(scanner.SearchTrackersAsync(listen ?? new(IPAddress.Any, DeviceTable.SlimeVRPort), stop.Token));

            var display = new DeviceDisplay(scanner, clock, parsed.InvocationConfiguration.Output);
            await display.ShowAsync(parsed.GetValue(seconds), Task.WhenAny(searches));
            await stop.CancelAsync();
            try
            {
                await Task.WhenAll(searches);
            }
            catch (OperationCanceledException)
            {
                // The only way that a search ends.
            }
        });
        return command;
    }

    private static IPEndPoint ParseListen(string text) => DeviceTable.ParseListen(text)
        ?? throw new InputException(
            default, $"--slimevr {Spelling.Quote(text)} is not an IP address and a port.", "Write it as 0.0.0.0:6969.");

    private static Session Load(string path, bool isToldWhere)
    {
        if (isToldWhere)
            throw new InputException(default, "A session file already says where to look.", "Give either SESSION or the options.");
        var session = SessionFile.Load(path);
        return session.Imus.Any(imu => imu.Device is { Driver: not DeviceDriver.Grpc })
            ? session
            : throw new InputException(
                new(path), "This session names no device to open.",
                "Leave it out to look for devices. 'viplive serve' shows gRPC clients.");
    }
}
