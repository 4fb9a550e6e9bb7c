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
        var dongle = new Option<bool>("--slimevr-dongle") { Description = "Look for SlimeVR trackers on USB dongles." };
        var xio = new Option<string?>("--x-imu3")
        {
            Description = "Wait for x-IMU3s on Wi-Fi to announce themselves on this socket.",
            HelpName = "IP:PORT",
        };
        var seconds = LiveOptions.CreateSecondsOption();
        var command = new Command("devices", "List sensors and their rates, and mark the one shaken. Looks everywhere unless told where.")
        {
            input, serial, bluetooth, slime, dongle, xio, seconds,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetValue(input);
            var ports = parsed.GetValue(serial) ?? [];
            var scans = parsed.GetValue(bluetooth);
            var listen = ParseListen(parsed, slime, DeviceTable.SlimeVRPort);
            var readsDongles = parsed.GetValue(dongle);
            var announcements = ParseListen(parsed, xio, XImu3Announcements.Port);
            var isTold = ports.Length > 0 || scans || listen is not null || readsDongles || announcements is not null;
            var session = path is null ? null : Load(path, isTold);

            var clock = new SessionClock(TimeProvider.System);
            var scanner = DeviceInput.CreateScanner(clock);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            clock.Start();
            var searches = new List<Task>();
            if (session is null && !isTold)
                searches.Add(scanner.SearchEverywhereAsync(new(IPAddress.Any, DeviceTable.SlimeVRPort), stop.Token));
            if (session is not null)
                searches.Add(scanner.WatchSessionAsync(session, stop.Token));
            if (ports.Length > 0)
                searches.Add(scanner.SearchSerialAsync(() => ports, stop.Token));
            if (scans)
                searches.Add(scanner.SearchBluetoothAsync(stop.Token));
            if (listen is not null)
                searches.Add(scanner.SearchTrackersAsync(listen, stop.Token));
            if (readsDongles)
                searches.Add(scanner.SearchDonglesAsync(stop.Token));
            if (announcements is not null)
                searches.Add(scanner.SearchXImu3Async(announcements, stop.Token));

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

    private static IPEndPoint? ParseListen(ParseResult parsed, Option<string?> option, int usualPort) =>
        parsed.GetValue(option) is not { } text
            ? null
            : DeviceTable.ParseListen(text, usualPort) ?? throw new InputException(
                default,
                $"{option.Name} {Spelling.Quote(text)} is not an IP address and a port.",
                FormattableString.Invariant($"Write it as 0.0.0.0:{usualPort}."));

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
