using System.Buffers;
using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Acquisition.Bridge;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Server.Tests;

/// <summary>The frames in hexadecimal were seen coming from SlimeVR's real driver, or were taken by it.</summary>
public sealed class SteamVRTests : IAsyncDisposable
{
    private const string Version = "08000000 3202 0802";
    private const string Headset = "14000000 1a0e 1204484d4431 1a014d 2013 2a0156 08000000 2202 1001";
    private const string HeadsetPose = "1c000000 0a16 1500000000 1d0000d03f 2500000000 450000803f 4803";
    private const string LeftHand = "14000000 1a0e 0801 12024c31 1a014d 200b 2a0156 0a000000 2204 0801 1001";
    private const string LeftPose = "1e000000 0a18 0801 15000080be 1d0000803f 25000000bf 450000803f 4803";
    private const string FirstIsGone = "08000000 2202 0801";

    private readonly ScratchFolder folder = new();
    private readonly TrackerRig rig;
    private readonly SteamVRBridge bridge;
    private readonly LiveOutputs outputs;

    public SteamVRTests()
    {
        rig = new("steamvr", $"[steamvr]\nsocket = '{SocketPath}'\n[[outputs]]\nprotocol = 'steamvr'\ntrackers = ['hip']");
        bridge = new(rig.Session);
        outputs = new(rig.Pipeline, bridge);
    }

    private string SocketPath => folder.Locate("SlimeVRDriver");

    public async ValueTask DisposeAsync()
    {
        await outputs.DisposeAsync();
        await rig.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task The_driver_s_frames_give_its_devices_poses_however_they_are_split()
    {
        rig.Start(bridge);
        await using var driver = await ConnectAsync(SocketPath);
        foreach (var value in Bytes(Headset + Version + HeadsetPose + LeftHand + LeftPose))
            driver.WriteByte(value);

        Assert.Equal(new(0, new(0, 1.625, 0), Rotation.Identity), await rig.NextAsync(0));
        Assert.Equal(new(0, new(-0.25, 1, -0.5), Rotation.Identity), await rig.NextAsync(1));
        await rig.UntilAsync(2, "Switch it on");
    }

    [Theory]
    [InlineData(FirstIsGone + LeftPose)]
    [InlineData("0a000000 2204 0801 1004" + LeftPose)]
    [InlineData("0f000000 0a09 0801 450000803f 4801")]
    public async Task A_controller_without_a_position_is_let_go(string frames)
    {
        rig.Start(bridge);
        await using var driver = await ConnectAsync(SocketPath);
        driver.Write(Bytes(Headset + LeftHand + frames + HeadsetPose));
        await rig.NextAsync(0);
        await rig.UntilAsync(1, "SteamVR has lost it");
        Assert.Equal(0, rig[1].QueuedCount);
    }

    [Fact]
    public async Task An_old_driver_s_controllers_come_from_the_feeder()
    {
        rig.Start(bridge);
        await using var driver = await ConnectAsync(SocketPath);
        driver.Write(Bytes(Headset));
        await rig.UntilAsync(1, "feeder app");
        await using var feeder = await ConnectAsync(folder.Locate("SlimeVRInput"));
        feeder.Write(Bytes(LeftHand + LeftPose));
        Assert.Equal(-0.25, (await rig.NextAsync(1)).Position.X);
    }

    [Theory]
    [InlineData("01040000")]
    [InlineData("ffffffff")]
    [InlineData("06000000 0aff")]
    public async Task A_peer_that_talks_nonsense_is_dropped_and_the_next_is_served(string nonsense)
    {
        rig.Start(bridge);
        await using var stranger = await ConnectAsync(SocketPath);
        stranger.Write(Bytes(nonsense));
        Assert.Equal(0, await stranger.ReadAsync(new byte[1], rig.Cancellation));
        await using var driver = await ConnectAsync(SocketPath);
        driver.Write(Bytes(Headset + HeadsetPose));
        Assert.Equal(1.625, (await rig.NextAsync(0)).Position.Y);
    }

    [Fact]
    public void Our_frames_are_those_that_the_driver_took()
    {
        var told = new VirtualTrackers();
        var frames = told.Encode([new(TrackerRole.Hip, new(0.5, 1, -0.25), Rotation.Identity, new(2, 0, 0))]);
        var added = "20000000 1a1a 0801 120d68756d616e3a2f2f5741495354 1a055761697374 2001";
        var pose = "0801 150000003f 1d0000803f 25000080be 450000803f";
        Assert.Equal(Bytes($"{added} 2b000000 0a25 {pose} 5500000040 5d00000000 6500000000"), frames.ToArray());
        Assert.Equal(Bytes(FirstIsGone), told.Encode([]).ToArray());
        Assert.True(told.Encode([]).IsEmpty);

        var plain = new ArrayBufferWriter<byte>();
        BridgeFrames.Write(plain, new() { Pose = new() { Id = 1, X = 0.5f, Y = 1, Z = -0.25f, RotationW = 1 } });
        Assert.Equal(Bytes($"1c000000 0a16 {pose}"), plain.WrittenSpan.ToArray());
    }

    [Fact]
    public async Task Trackers_follow_the_pose_in_the_headset_s_space_and_hide_while_lost_and_at_the_end()
    {
        rig.Start(bridge);
        await using var driver = await ConnectAsync(SocketPath);
        await rig.UntilAsync(() => bridge.Send([]));
        async Task<Envelope> NextAsync()
        {
            var length = new byte[4];
            await driver.ReadExactlyAsync(length, rig.Cancellation.IsCancellationRequested ? default : rig.Cancellation);
            var message = new byte[BitConverter.ToInt32(length) - 4];
            await driver.ReadExactlyAsync(message, TestContext.Current.CancellationToken);
            return Envelope.Parser.ParseFrom(message);
        }

        Task<Envelope> TickAsync(Func<SubjectPose, SubjectPose> amend)
        {
            rig.Tracker.Amend = amend;
            rig.Tick();
            return NextAsync();
        }

        Assert.Equal("human://WAIST", (await TickAsync(pose => pose)).Added.Serial);
        await NextAsync();
        var sent = (await TickAsync(pose => pose with { SpaceFloorMeters = -1.5 })).Pose;
        var truth = ScriptedTracker.PoseAt(rig.Session, 0, rig.Tracker.TickTimes[^1]);
        Near.Equal(truth.Positions[0] - Vector3D.UnitY * 1.5, new(sent.X, sent.Y, sent.Z), 1e-5);
        Near.Equal(Vector3D.UnitZ, new(sent.VelocityX, sent.VelocityY, sent.VelocityZ), 0.01);
        var rotation = new Rotation(sent.RotationW, sent.RotationX, sent.RotationY, sent.RotationZ);
        Near.Equal(truth.WorldFromBone[0] * Vector3D.UnitZ, rotation * -Vector3D.UnitZ, 1e-5);

        Assert.Equal(0, (await TickAsync(pose => pose with { JumpCount = 1 })).Pose.VelocityZ);
        Assert.Equal(new() { Id = 1 }, (await TickAsync(pose => pose with { State = TrackingState.Lost })).Status);
        Assert.NotNull((await TickAsync(pose => pose)).Pose);
        await rig.StopAsync();
        Assert.Equal(new() { Id = 1 }, (await NextAsync()).Status);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public async Task It_says_so_while_another_server_holds_the_socket_and_then_takes_over()
    {
        using var other = LocalListener.TryOpen(SocketPath)!;
        rig.Start(bridge);
        await rig.UntilAsync(0, "SlimeVR's own server");
        rig.Tick();
        var status = rig.Pipeline.MeasureOutputs()[0];
        Assert.Equal(OutputState.Failing, status.State);
        Assert.Contains(SocketPath, status.Message, StringComparison.Ordinal);

        other.Dispose();
        await rig.UntilAsync(() =>
        {
            rig.Time.Advance(TimeSpan.FromSeconds(1));
            return bridge.Trouble is null;
        });
        Assert.True(LocalListener.IsServed(SocketPath));
    }

    [Fact]
    public async Task A_dead_socket_is_replaced_but_an_ordinary_file_is_kept()
    {
        await Tool.RunAsync(Tool.Python, "-c", "import socket, sys; socket.socket(socket.AF_UNIX).bind(sys.argv[1])", SocketPath);
        Assert.True(File.Exists(SocketPath));
        using (var listener = LocalListener.TryOpen(SocketPath))
            Assert.True(listener is not null && LocalListener.IsServed(SocketPath));

        folder.Write("SlimeVRDriver", "");
        Assert.Contains("not a socket", Assert.Throws<DeviceException>(() => LocalListener.TryOpen(SocketPath)).Message);
        Assert.True(File.Exists(SocketPath));
    }

    [Theory]
    [InlineData("XDG_RUNTIME_DIR XDG_DATA_HOME HOME", "/XDG_RUNTIME_DIR/SlimeVRDriver")]
    [InlineData("XDG_RUNTIME_DIR HOME PRESSURE_VESSEL_RUNTIME", "/HOME/.local/share/dev.slimevr.SlimeVR/SlimeVRDriver")]
    [InlineData("XDG_DATA_HOME HOME", "/XDG_DATA_HOME/dev.slimevr.SlimeVR/SlimeVRDriver")]
    [InlineData("", "/tmp/SlimeVRDriver")]
    public void The_usual_path_is_the_first_that_the_driver_tries(string variables, string expected) => Assert.Equal(
        expected, BridgePaths.Usual(name => variables.Split(' ').Contains(name) ? $"/{name}" : null)[0]);

    private static byte[] Bytes(string hexadecimal) => Convert.FromHexString(hexadecimal.Replace(" ", ""));

    private async Task<NetworkStream> ConnectAsync(string path)
    {
        await rig.UntilAsync(() => File.Exists(path));
        while (true)
        {
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                await socket.ConnectAsync(new UnixDomainSocketEndPoint(path), rig.Cancellation);
                return new(socket, ownsSocket: true);
            }
            catch (SocketException)
            {
                // It is bound a moment before it listens.
                socket.Dispose();
            }
        }
    }
}
