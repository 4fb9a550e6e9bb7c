using System.Net;
using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Acquisition.Tests;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>Devices that are absent, wrong, lost and back, and what the status says of them.</summary>
public sealed class ConnectionTests : IAsyncLifetime
{
    private readonly DeviceRig rig = new();

    private SensorChannel Channel => rig.Pipeline.Intake[SensorKey.Imu(0)];

    [Fact]
    public async Task An_Xsens_is_set_up_when_it_is_plugged_in_when_it_restarts_and_when_it_returns()
    {
        var xsens = rig.Add(new FakeXsens(rig.Port()));
        await rig.StartAsync(connects: false);
        await rig.ExpectMessageAsync("There is no port");
        Assert.Matches("modprobe xsens_mt.*modprobe ftdi_sio", rig.Report().Message);

        xsens.PlugIn();
        await rig.PassUntilAsync(() => xsens.IsMeasuring);
        await StreamAsync(xsens);
        string[] handshake =
            ["FAFF3000D1", "FAFF000001", "FAFF8E02000071", "FAFFC0141020FFFF1060FFFF2010006440200064E020FFFF3B", "FAFF1000F1"];
        Assert.Equal(handshake, xsens.Model.Requests.Distinct());

        xsens.Write([1, 2, 0xFA, 3]);
        await StreamAsync(xsens);
        await Wait.UntilAsync(() => rig.Report().GarbageCount == 1);

        xsens.Restart();
        await xsens.ConnectAsync();
        await StreamAsync(xsens);

        xsens.Dispose();
        await rig.PassUntilAsync(() => rig.Report().State == SourceState.Connecting);
        xsens.PlugIn();
        await rig.PassUntilAsync(() => xsens.IsMeasuring);
        await StreamAsync(xsens);
        Assert.Equal(new(SourceState.Streaming, "Streaming.") { GarbageCount = 1, ReconnectCount = 2 }, rig.Report());
    }

    [Fact]
    public async Task An_Xsens_that_refuses_its_rate_says_so()
    {
        rig.Add(new FakeXsens(rig.Port()) { Model = new() { Lacks = [0x4020] } }.PlugIn());
        await rig.StartAsync(connects: false);
        await rig.ExpectMessageAsync("neither orientation nor rates of turn at 100 Hz");
    }

    [Fact]
    public async Task An_Xsens_at_a_low_baud_rate_is_found()
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "Only root can ask for the speed of the driver's port.");
        var xsens = rig.Add(new FakeXsens(rig.Port()) { BaudRate = "57600" }.PlugIn());
        await rig.StartAsync(connects: false);
        await rig.PassUntilAsync(() => xsens.IsMeasuring);
    }

    [Fact]
    public async Task A_real_Awinda_stream_is_named_for_what_it_is()
    {
        var xsens = rig.Add(new FakeXsens(rig.Port()).PlugIn());
        await rig.StartAsync();
        xsens.Write(File.ReadAllBytes(SharedData.Locate("data/user-files/xbus/mtw_080c2991.mtb"))[^1160..]);
        await rig.ExpectMessageAsync("MTw Awinda");
    }

    [Fact]
    public async Task A_real_WitMotion_stream_arrives_whole()
    {
        var sensor = rig.Add(new FakeSerialWitMotion(rig.Port()));
        await rig.StartAsync();
        sensor.Emit(File.ReadAllBytes(SharedData.Locate("data/user-files/witmotion/wt901sd_11byte_example_data.TXT")));
        await Wait.UntilAsync(() => Channel.QueuedCount == 2017);
        Assert.Equal(0, rig.Report().GarbageCount);
    }

    [Fact]
    public async Task The_wrong_driver_is_told_the_right_one()
    {
        var sensor = rig.Add(new FakeSerialWitMotion(rig.Port()));
        await rig.StartAsync(File.ReadAllText(rig.WriteSession()).Split("[slimevr]")[0].Replace("witmotion", "xsens"), connects: false);
        await rig.ExpectMessageAsync("Give it driver = \"witmotion\"", () =>
        {
            sensor.Emit(sensor.Idle);
            rig.Pass(0.1);
        });
    }

    [Fact]
    public async Task The_baud_rate_is_found_by_trying()
    {
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "The driver holds its port exclusively, so only root can ask for its speed.");
        var sensor = rig.Add(new FakeSerialWitMotion(rig.Port()));
        await rig.StartAsync(connects: false);

        // A pseudo-terminal carries bytes at any speed, so the sensor asks what the host has set, and is noise at any other.
        var random = new Random(1);
        var noise = new byte[200];
        for (var round = 0; sensor.Commands.Length < 30; round++)
        {
            Assert.True(round < 100, rig.Report().Message);
            random.NextBytes(noise);
            sensor.Emit(sensor.Speed == "9600" ? Wire.WitShort(Resting()) : noise);
            rig.Pass(0.15);
        }

        Assert.Equal("FFAA6988B5" + "FFAA020A00" + "FFAA030700", sensor.Commands);
        await rig.ExpectMessageAsync("9600 baud carries only 20 Hz");
    }

    [Fact]
    public async Task A_DOT_that_returns_with_its_clock_reset_survives_ten_cycles()
    {
        var dot = rig.Add(new FakeDot(rig.Bus, 1) { ClockStartSeconds = 3000 });
        await rig.StartAsync();
        await StreamAsync(dot);
        Assert.Equal(0.8, rig.Report().BatteryFraction);
        Assert.Equal(1, dot.Written("1002", $"10{new string('0', 46)}3c00{new string('0', 12)}"));
        for (var cycle = 1; cycle <= 10; cycle++)
        {
            rig.Bus.Command($"drop {dot.Address}");
            await rig.ExpectMessageAsync("disconnected");
            await rig.PassUntilAsync(() => rig.Bus.Count($"{dot.Address} connect") == 2 * cycle);
            await dot.ConnectAsync();
            dot.ClockStartSeconds = -rig.Pipeline.Clock.NowSeconds;
            await StreamAsync(dot);
            Assert.Equal(cycle, rig.Report().ReconnectCount);

            await rig.RestartDriversAsync();
            await dot.ConnectAsync();
            await StreamAsync(dot);
            Assert.Equal(2 * cycle, rig.Bus.Count($"{dot.Address} disconnect"));
        }
    }

    [Fact]
    public async Task DOTs_that_start_together_share_a_discovery_and_end_it()
    {
        for (var number = 0; number < 5; number++)
            rig.Add(new FakeDot(rig.Bus, number));

        // No time passes, so a call that BlueZ left unanswered would never end.
        await rig.StartAsync();
        await Wait.UntilAsync(() => rig.Bus.Count("discovery stops") == rig.Bus.Count("discovery starts"));
        Assert.Equal(0, rig.Bus.Count("discovery forgets a caller"));
    }

    [Fact]
    public async Task A_dongle_is_read_when_it_may_be_and_again_when_it_returns()
    {
        var tracker = rig.Add(new FakePairedTracker(rig.Dongle, 2));
        rig.Dongle.Refusal = "No permission.";
        await rig.StartAsync(connects: false);
        await rig.ExpectMessageAsync("No permission", () => rig.Pass(0.1));
        rig.Dongle.Refusal = null;
        for (var cycle = 0; cycle < 2; cycle++)
        {
            await rig.PassUntilAsync(() => rig.Dongle.IsRead);
            await tracker.ConnectAsync();
            await StreamAsync(tracker);
            Assert.Equal((0.75, cycle), (rig.Report().BatteryFraction, rig.Report().ReconnectCount));
            rig.Dongle.Unplug();
            await rig.ExpectMessageAsync("No SlimeVR dongle", () => rig.Pass(0.1));
            rig.Dongle.PlugIn();
        }
    }

    [Fact]
    public async Task An_xIMU3_on_WiFi_is_set_up_again_after_it_hangs_up()
    {
        var sensor = rig.Add(new FakeXImu3(path: null, new()));
        await rig.StartAsync();
        await StreamAsync(sensor);
        ((TcpTerminal)sensor.Terminal).HangUp();
        await rig.ExpectMessageAsync("went away");
        await rig.PassUntilAsync(() => sensor.IsSetUp);
        sensor.Dispose();
        await rig.ExpectMessageAsync("does not answer", () => rig.Pass(0.1));
    }

    [Fact]
    public async Task A_sketch_on_a_cable_gets_the_key_that_it_waits_for()
    {
        var board = rig.Add(new FakeBoard(rig.Port()));
        await rig.StartAsync(connects: false);
        await rig.PassUntilAsync(() => board.IsStarted);
        await board.ConnectAsync();
        await StreamAsync(board);
    }

    [Fact]
    public async Task A_bridge_hears_the_server_from_the_socket_that_it_must_answer()
    {
        using var bridge = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var server = new SlimeServer(new(rig.Time), new Dictionary<string, SlimeSensor>(), _ => null)
        {
            Audience = _ => [(IPEndPoint)bridge.Client.LocalEndPoint!],
        };
        using var stop = new CancellationTokenSource();
        var serving = UdpHost.RunAsync(rig.Listen, server, rig.Time, stop.Token);
        rig.Time.Advance(TimeSpan.FromMilliseconds(10));
        await Wait.UntilAsync(() => bridge.Available > 0);
        Assert.Equal(rig.Listen, (await bridge.ReceiveAsync(stop.Token)).RemoteEndPoint);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => serving);
    }

    [Fact]
    public async Task A_DOT_with_old_firmware_and_a_small_MTU_still_gives_orientations()
    {
        var dot = rig.Add(new FakeDot(rig.Bus, 1) { Mode = 2, LongestPayload = 20 });
        await rig.StartAsync(connects: false);
        await rig.PassUntilAsync(() => dot.IsStarted);
        await StreamAsync(dot);
        await rig.ExpectMessageAsync("no acceleration");
    }

    [Fact]
    public async Task A_Bluetooth_sensor_that_is_switched_on_late_is_found()
    {
        await rig.Bus.SettleAsync();
        await rig.StartAsync(SessionWith("movella-dot", "D4:22:CD:00:00:01"));
        await rig.ExpectMessageAsync("is not in range", () => rig.Pass(0.1));
        var dot = new FakeDot(rig.Bus, 1);
        await rig.Bus.SettleAsync();
        await rig.PassUntilAsync(() => dot.IsStarted);
        await StreamAsync(dot);
    }

    [Theory]
    [InlineData(null, "", "D-Bus cannot be reached")]
    [InlineData("", "", "systemctl start bluetooth")]
    [InlineData("", "power-off", "bluetoothctl power on")]
    [InlineData("<deny send_destination=\"org.bluez\"/>", "echo", "usermod -aG bluetooth")]
    public async Task Bluetooth_that_cannot_be_used_gets_its_remedy(string? rule, string command, string remedy)
    {
        using var bus = rule is null ? null : new PrivateBus(rule);
        if (bus is not null && command != "")
        {
            bus.Command(command);
            await bus.SettleAsync();
        }

        var central = new BlueZCentral(rig.Time, bus?.Address ?? rig.BusAddress);
        var trouble = await Assert.ThrowsAsync<DeviceException>(
            () => central.ConnectAsync("D4:22:CD:00:00:01", TestContext.Current.CancellationToken));
        Assert.Contains(remedy, trouble.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_socket_in_use_is_taken_once_it_is_free()
    {
        var tracker = rig.Add(new FakeTracker(rig.Listen, 0));
        using (new UdpClient(rig.Listen))
        {
            await rig.StartAsync(connects: false);
            await rig.ExpectMessageAsync("Close the SlimeVR server");
        }

        await rig.ExpectMessageAsync("Waiting for 02:00", () => rig.Pass(0.02));
        await tracker.ConnectAsync();
        await StreamAsync(tracker);
    }

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public ValueTask DisposeAsync() => rig.DisposeAsync();

    private static string SessionWith(string driver, string address) => $"""
        subjects = [{"{"} id = "a", height_m = 1.7 {"}"}]
        [[imus]]
        id = "hips"
        subject = "a"
        segment = "pelvis"
        forward = "+x"
        driver = "{driver}"
        address = "{address}"
        """;

    private ImuSample Resting() => new(rig.Pipeline.Clock.NowSeconds, Rotation.Identity, new(0, 0, 9.81));

    /// <summary>Sends a few samples, and asserts that each is stamped when it was measured.</summary>
    private async Task StreamAsync(FakeDevice device)
    {
        for (var count = 0; count < 3; count++)
        {
            rig.Pass(0.02);
            var sample = Resting();
            var reading = default(Reading);
            device.Send(sample);
            await Wait.UntilAsync(() => Channel.TryRead(double.PositiveInfinity, out reading));
            Assert.Equal(sample.TimeSeconds, reading.Value.TimeSeconds, 0.001);
        }
    }
}
