using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server.Tests;

/// <summary>Messages are built by npm's osc-min, and OSCQuery and DNS are read by its oscquery and dns-packet.</summary>
public sealed class OscTrackerTests
{
    private const string VrchatHead = "2f747261636b696e672f767273797374656d2f686561642f706f7365000000002c66666666666600"
        + "3f0000003fd000003e80000041f0000042b4000000000000";

    private const string VmcHead = "2f564d432f4578742f486d642f506f73000000002c7366666666666666000000484d4400"
        + "3f0000003fd000003e800000000000003f19999a000000003f4ccccd";

    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    [Fact]
    public async Task Vrchat_finds_us_by_oscquery_and_its_head_arrives_in_our_axes()
    {
        await using var rig = new TrackerRig("vrchat", "");
        var source = new VrchatSource(rig.Session with { TrackerLinks = new() { VrchatListen = AnyPort } });
        rig.Start(source);
        var (osc, httpPort) = await source.Opened.WaitAsync(rig.Cancellation);
        var found = await NodeReader.RunAsync("osc.ts", "query", $"{httpPort}");
        Assert.Equal($$"""{"address":"127.0.0.1","port":{{osc.Port}},"transport":"UDP","access":2}""", found.ToJsonString());

        using var vrchat = new UdpClient(AnyPort);
        vrchat.Send(Convert.FromHexString(VrchatHead), osc);
        var head = await rig.NextAsync(0);
        Near.Equal(new(-0.5, 1.625, 0.25), head.Position, 1e-6);
        Near.Equal(new(-0.866, -0.5, 0), head.WorldFromDevice * -Vector3D.UnitZ, 1e-3);
        Near.Equal(new Rotation(0.683, 0.183, -0.683, 0.183), head.WorldFromDevice * TrackerSample.HalfTurn, 0.02);

        var wrists = await BuildAsync(
            ["/tracking/vrsystem/leftwrist/pose", 1, 2], ["/tracking/vrsystem/rightwrist/pose", 0.25, 1, 0, 0, 0, 0, "more"]);
        vrchat.Send(wrists, osc);
        Assert.Equal(-0.25, (await rig.NextAsync(2)).Position.X);
        Assert.Equal((0, 1), (rig[1].QueuedCount, rig[1].Report.GarbageCount));
    }

    [Fact]
    public async Task Our_services_are_announced_and_answered_for_at_most_once_a_second()
    {
        await using var rig = new TrackerRig("vrchat", "");
        List<byte[]> sent = [];
        var announcer = new ServiceAnnouncer(new(IPAddress.Loopback, 9011), 8080, AnyPort, rig.Time);
        announcer.Open(AnyPort, (datagram, _) => sent.Add(datagram));
        int CountAfter(params byte[][] datagrams)
        {
            for (var tenth = 0; tenth < 50; tenth++)
            {
                Array.ForEach(datagrams, datagram => announcer.Receive(datagram, AnyPort));
                announcer.Advance();
                rig.Time.Advance(TimeSpan.FromSeconds(0.1));
            }

            return sent.Count;
        }

        Assert.Equal(3, CountAfter());
        var read = await NodeReader.RunAsync("osc.ts", "dns", Convert.ToHexString(sent[0]));
        Assert.Equal(
            """{"_oscjson._tcp.local":"127.0.0.1:8080","_osc._udp.local":"127.0.0.1:9011"}""", read["services"]!.ToJsonString());

        var query = Convert.FromHexString((string)read["query"]!);
        byte[] endlessName = [.. query[..12], 0xC0, 12, 0, 12, 0, 1];
        Assert.Equal(3, CountAfter(sent[0], query[..20], endlessName, []));
        Assert.Equal(8, CountAfter(query));
    }

    [Fact]
    public async Task Vmc_s_real_scale_wins_and_a_repeated_pose_is_not_believed()
    {
        await using var rig = new TrackerRig("vmc", "serial = 'R'");
        var receive = Receiver(rig);
        receive(Convert.FromHexString(VmcHead));
        var head = await rig.NextAsync(0);
        Near.Equal(new(-0.5, 1.625, 0.25), head.Position, 1e-6);
        Near.Equal(new Rotation(0.8, 0, -0.6, 0), head.WorldFromDevice * TrackerSample.HalfTurn, 1e-6);

        var both = await BuildAsync(
            ["/VMC/Ext/Con/Pos", "R", 9, 9, 9, 0, 0, 0, 1],
            ["/VMC/Ext/Con/Pos/Local", "R", 1, 1, 1, 0, 0, 0, 1, 7],
            ["/VMC/Ext/Hmd/Pos", "HMD", 1, 2],
            ["/VMC/Ext/Blend/Apply"]);
        receive(both);
        receive(both);
        receive(Convert.FromHexString(VmcHead));
        Assert.Equal(new(-1, 1, 1), (await rig.NextAsync(2)).Position);
        Assert.Equal((0, 0), (rig[0].QueuedCount, rig[2].QueuedCount));

        for (var length = 0; length < both.Length; length++)
            receive(both[..length]);

        Assert.Equal(0, rig[2].QueuedCount);
    }

    [Fact]
    public async Task Vmc_s_controllers_get_their_sides_from_where_they_are_held()
    {
        await using var rig = new TrackerRig("vmc", "");
        var receive = Receiver(rig);

        // In Unity, someone who faces -Z has their right towards -X.
        Task<byte[]> HeldAsync(double aside, double ahead) => BuildAsync(
            ["/VMC/Ext/Hmd/Pos", "H", 3, 1.6, 0, 0, 1, 0, 0],
            ["/VMC/Ext/Con/Pos", "one", 3 - aside, 1, -ahead, 0, 0, 0, 1],
            ["/VMC/Ext/Con/Pos", "two", 3 + aside, 1, -ahead, 0, 0, 0, 1]);

        receive(await HeldAsync(-0.2, 0.4));
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        receive(await HeldAsync(0.5, 0));
        Assert.Contains("out to your sides", rig[1].Report.Message, StringComparison.Ordinal);
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        receive(await HeldAsync(0.75, 0));
        Assert.Equal((-3.75, -2.25), ((await rig.NextAsync(1)).Position.X, (await rig.NextAsync(2)).Position.X));
    }

    [Fact]
    public async Task Pushed_poses_reach_their_trackers_and_impossible_ones_are_counted()
    {
        await using var rig = new TrackerRig("grpc", "");
        var sensors = new PushedSensors(rig.Pipeline);
        var client = new PushedSensors.Client();
        V1.PushedTrackerPose Pose(string id, double y) =>
            new() { TrackerId = id, Position = new() { Y = y }, Rotation = new() { W = 1 } };

        Assert.Equal(1, sensors.Push(client, new() { TrackerPoses = { Pose("left", 1.25), Pose("right", double.NaN) } }));
        Assert.Equal(1.25, (await rig.NextAsync(1)).Position.Y);
        var refusal = Assert.Throws<Grpc.Core.RpcException>(
            () => sensors.Push(client, new() { TrackerPoses = { Pose("head", 1) } }));
        Assert.Contains("headset, left, right", refusal.Status.Detail, StringComparison.Ordinal);

        for (var tick = 0; tick < 10; tick++)
            rig.Tick();

        var status = StatusMessages.Describe(rig.Pipeline).Trackers[2];
        Assert.Equal(("right", "right_hand", 1ul), (status.TrackerId, status.Segment, status.Source.GarbageCount));
    }

    private static Action<byte[]> Receiver(TrackerRig rig)
    {
        var input = new VmcInput(TrackerFeed.Of(rig.Session, TrackerDriver.Vmc, rig.Pipeline.Intake), rig.Pipeline.Clock);
        return datagram =>
        {
            rig.Time.Advance(TimeSpan.FromMilliseconds(1));
            input.Receive(datagram, AnyPort);
        };
    }

    /// <summary>A bundle of messages, each an address and its arguments.</summary>
    private static async Task<byte[]> BuildAsync(params object[][] messages) =>
        Convert.FromHexString((string)(await NodeReader.RunAsync("osc.ts", "build", JsonSerializer.Serialize(messages)))!);
}
