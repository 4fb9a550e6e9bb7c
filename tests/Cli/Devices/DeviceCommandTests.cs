using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>The real executable, in real time, always told where to look.</summary>
public sealed class DeviceCommandTests : IAsyncLifetime
{
    private readonly DeviceRig rig = new();

    [Fact]
    public async Task Devices_finds_each_family_and_marks_the_one_that_is_shaken()
    {
        var serial = rig.Add(new FakeSerialWitMotion(rig.Port()));
        var dot = rig.Add(new FakeDot(rig.Bus, 1));
        var tracker = rig.Add(new FakeTracker(rig.Listen, 0));
        var wireless = rig.Add(new FakeXImu3(path: null, new()));
        rig.Add(new FakeBoard(rig.Port(2)));
        var announcements = FakeTracker.FreeSocket();
        using var announcer = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var announcement = Encoding.ASCII.GetBytes(
            $$"""{"name":"Left","sn":"0123ABCD","port":{{IPEndPoint.Parse(wireless.Terminal.Address).Port}}}""");
        rig.Bus.Command("device 11:22:33:44:55:66 Headphones");
        await rig.Bus.SettleAsync();

        using var viplive = new Child(
            "env", $"DBUS_SYSTEM_BUS_ADDRESS={rig.BusAddress}", "dotnet", Path.Combine(AppContext.BaseDirectory, "viplive.dll"),
            "devices", "--serial", rig.Port(), "--serial", rig.Port(1), "--bluetooth", "--slimevr", $"{rig.Listen}",
            "--seconds", "600",
            "--serial", rig.Port(2), "--x-imu3", $"{announcements}", "--slimevr-dongle");
        var output = "";
        var reading = Task.Run(
            async () =>
            {
                while (await viplive.Output.ReadLineAsync() is { } line)
                    output += $"{line}\n";
            },
            TestContext.Current.CancellationToken);
        await tracker.ConnectAsync();
        var clock = Stopwatch.StartNew();
        var sentSeconds = 0.0;
        await Wait.UntilAsync(() => output.Split("Found: ").Length == 6 && output.Contains("Shaken: "), () =>
        {
            if (clock.Elapsed.TotalSeconds < sentSeconds + 0.02)
                return;
            sentSeconds = clock.Elapsed.TotalSeconds;
            announcer.Send(announcement, announcements);
            foreach (var device in rig.Devices)
                device.Send(new(sentSeconds, Rotation.Identity, new(device == dot ? 30 * Math.Sin(25 * sentSeconds) : 0, 0, 9.81)));
        });
        (await Executable.RunProgramAsync("kill", "-s", "TERM", $"{viplive.Id}")).Succeeded();
        await reading;
        TestContext.Current.TestOutputHelper?.WriteLine(output);

        Assert.Equal([$"Shaken: {dot.Address} Movella DOT"], output.Split('\n').Where(
            line => line.StartsWith("Shaken", StringComparison.Ordinal)).Distinct());
        Assert.Matches($@"movella-dot +{dot.Address} +Movella DOT .* [1-9]\d* Hz .* 80%", output);
        Assert.Matches($@"witmotion +{rig.Port()} .* Hz", output);
        Assert.Matches($@"slimevr +{tracker.Mac}/0 .* [1-9]\d* Hz", output);
        Assert.Matches($@"x-imu3 +{wireless.Terminal.Address} +Left 0123ABCD .* [1-9]\d* Hz", output);
        Assert.Matches($@"text +{rig.Port(2)} (?s:.*)It prints ""imu \d+ 1.0000 .* at \d+ baud", output);
        Assert.Contains($"There is no port {rig.Port(1)}", output, StringComparison.Ordinal);
        Assert.DoesNotContain("Headphones", output, StringComparison.Ordinal);
        Assert.Equal(1, rig.Bus.Count($"{dot.Address} connect"));
    }

    [Fact]
    public async Task The_scanner_lists_each_tracker_that_is_paired_with_a_dongle()
    {
        var clock = new SessionClock(rig.Time);
        var scanner = new DeviceScanner(clock, new BlueZCentral(rig.Time, rig.BusAddress), rig.Dongle);
        using var stop = new CancellationTokenSource();
        var searching = scanner.SearchDonglesAsync(stop.Token);
        FakePairedTracker[] trackers = [new(rig.Dongle, 0), new(rig.Dongle, 1)];
        await Task.WhenAll(trackers.Select(tracker => tracker.ConnectAsync()));
        trackers[1].Send(new(0, Rotation.Identity, new(0, 0, 9.81)));

        Assert.Equal(
            trackers.Select((tracker, count) => (DeviceDriver.SlimeVRDongle, tracker.Address, count)),
            scanner.Devices.Select(device => (device.Driver!.Value, device.Address, device.Channel.QueuedCount)));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => searching);
    }

    [Fact]
    public async Task Serve_starts_without_its_devices_and_shows_them_as_they_come()
    {
        var tracker = rig.Add(new FakeTracker(rig.Listen, 0));
        rig.Add(new FakeXsens(rig.Port()));
        using var service = await RunningService.StartAsync("serve", rig.WriteSession());
        await tracker.ConnectAsync();
        tracker.Send(12, Acquisition.Tests.Wire.BigFloats(3.8, 0.5));
        V1.SessionStatus Status() => service.Status.GetStatus(new(), service.Call);
        await Wait.UntilAsync(
            () => Status().Imus is [{ Shaken: true, Movement: > 0.4, Source.BatteryFraction: 0.5 }, var absent]
                && absent.Source.Message.StartsWith("There is no port", StringComparison.Ordinal),
            () => tracker.Send(new ImuSample(0, Rotation.Identity, new(30, 0, 0))));
        await service.SignalAsync("TERM");
        await service.FinishAsync();
    }

    [Fact]
    public async Task Commands_for_takes_say_what_to_do_with_a_device_session()
    {
        rig.Add(new FakeXsens(rig.Port()));
        var session = rig.WriteSession();
        foreach (var command in new[] { "track", "refine" })
        {
            var outcome = await Executable.RunAsync(command, session, "--out", rig.Port(1));
            Assert.Contains("--record take.mcap", outcome.Refused(), StringComparison.Ordinal);
        }

        Assert.Contains("'viplive devices SESSION'", (await Executable.RunAsync("check", session)).Succeeded(), StringComparison.Ordinal);
        Assert.Matches(
            $"xsens +{rig.Port()} +pelvis +no data", (await Executable.RunAsync("devices", session, "--seconds", "0.3")).Succeeded());
    }

    [Fact]
    public async Task A_port_without_permission_gets_its_remedy()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals are tested on Linux.");
        rig.Add(new FakeXsens(rig.Port()).PlugIn());
        (await Executable.RunProgramAsync("chmod", "000", rig.Port())).Succeeded();

        // Root may open anything, so this run gives that right up.
        string[] line =
        [
            .. Environment.IsPrivilegedProcess ? new[] { "setpriv", "--bounding-set=-dac_override,-dac_read_search" } : [],
            "dotnet", Path.Combine(AppContext.BaseDirectory, "viplive.dll"), "devices", rig.WriteSession(), "--seconds", "2",
        ];
        Assert.Contains(
            "usermod -aG dialout", (await Executable.RunProgramAsync(line[0], line[1..])).Succeeded(), StringComparison.Ordinal);
    }

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public ValueTask DisposeAsync() => rig.DisposeAsync();
}
