using System.Net;
using VipLive.Body;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class SlimeTests
{
    private const string Mac = "02:00:00:00:00:01";

    private static readonly IPEndPoint Sender = new(IPAddress.Loopback, 1000);
    private static readonly ImuSample Resting = new(0, Rotation.Identity, new(0, 0, 9.81));

    private readonly FeedRig rig = new();
    private readonly List<byte[]> sent = [];
    private readonly List<Gesture> gestures = [];
    private SlimeServer server = null!;

    [Fact]
    public void Answers_as_trackers_expect()
    {
        Connect(22);
        Receive(Hex("0000000F 000000000000071E 00 01 0B 003C 01 00 00 00000000 3E0CD55D"));
        Receive(Slime(22, 0, 0));
        Pass(0.51);
        byte[][] expected =
        [
            [3, .. "Hey OVR =D 5"u8, .. new byte[51]], Hex("0000000F 00 01"), Slime(22, 0, 3), Slime(1, 0), Slime(10, 0, 0, 0, 0, 1),
        ];
        Assert.Equal(expected, sent);
    }

    [Theory]
    [InlineData(21)]
    [InlineData(22)]
    public void Both_bundles_give_the_sample_with_gravity(int protocol)
    {
        Connect(protocol);
        Receive(SlimeBundle(Resting, 0, protocol));
        Streams.ForAll(random =>
        {
            var sample = Streams.Sample(random);
            Pass(0.01);
            rig.Read();
            Receive(random.Next(2) == 0 ? SlimeBundle(sample, 0, protocol) : SlimeCompactBundle(sample, 0, protocol));
            var read = Assert.Single(rig.Read());
            Streams.AssertSame(sample, new(read.ZUpFromSensor, read.SpecificForce), 2e-4);
        });
    }

    [Fact]
    public void A_phone_without_a_MAC_is_known_by_its_IP_address()
    {
        Open("127.0.0.1/0");
        Receive(Slime(3, 0));
        Receive(Slime(12, 1, BigFloats(0.25)));
        Receive(Slime(1, 2, SlimeQuaternion(Rotation.AboutX(1))));
        Near.Equal(Rotation.AboutX(1), Assert.Single(rig.Read()).ZUpFromSensor, 1e-6);
        Assert.Equal(0.25, rig.Channel.Report.BatteryFraction);
    }

    [Fact]
    public void A_phone_that_returns_with_another_MAC_and_port_streams_steadily()
    {
        Open("127.0.0.1/0");
        Receive(SlimeHandshake(8, Mac, "owoTrack8"));
        var again = new IPEndPoint(IPAddress.Loopback, 1001);
        server.Receive(SlimeHandshake(8, "02:00:00:00:00:02", "owoTrack8"), again);
        for (var step = 1; step <= 250; step++)
        {
            server.Receive(Slime(1, step, SlimeQuaternion(Rotation.AboutX(step / 100.0))), again);
            Pass(0.02);
        }

        Assert.Equal((250, SourceState.Streaming, 0), (rig.Read().Count, rig.Channel.Report.State, rig.Channel.Report.ReconnectCount));
    }

    [Fact]
    public void Takes_battery_and_gestures_and_refuses_stale_and_impossible_packets()
    {
        Connect(22);
        Receive(SlimeBundle(Resting, 5, 22));
        Receive(SlimeBundle(Resting, 4, 22));
        Receive(Slime(1, 6, BigFloats(0, 0, 0, 0)));
        Receive(Slime(1, 7, BigFloats(double.NaN, 0, 0, 1)));
        Receive(Slime(12, 8, BigFloats(3.9, 0.75)));
        for (byte action = 2; action <= 5; action++)
            Receive(Slime(21, 10 + action, action));
        Assert.Single(rig.Read());
        Assert.Equal((2, 0.75), (rig.Channel.Report.GarbageCount, rig.Channel.Report.BatteryFraction));
        Assert.Equal([Gesture.Calibrate, Gesture.ResetHeading, Gesture.Calibrate], gestures);
    }

    [Fact]
    public void A_rotation_that_is_not_resent_holds_while_the_tracker_is_heard()
    {
        Connect(22);
        Receive(SlimeBundle(Resting, 0, 22));
        for (var second = 0; second < 5; second++)
        {
            Pass(1);
            Receive(Slime(0, 0));
        }

        var held = rig.Read();
        Assert.All(held.Zip(held.Skip(1)), pair => Assert.InRange(pair.Second.TimeSeconds - pair.First.TimeSeconds, 0.005, 0.05));
        Assert.InRange(held[^1].TimeSeconds, 4.9, 5);

        Pass(4);
        Assert.InRange(rig.Read()[^1].TimeSeconds, 5, 6.2);
        Assert.Contains("gone silent", rig.Channel.Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_phones_button_realigns_the_headings()
    {
        Connect(8);
        Receive(Slime(60, 1, 0));
        Assert.Equal([Gesture.ResetHeading], gestures);
    }

    /// <summary>As MoSlime does it: it shakes hands with whoever it hears, and calls its sensor off.</summary>
    [Fact]
    public void The_server_announces_itself_until_a_bridge_streams()
    {
        var bridge = new IPEndPoint(IPAddress.Loopback, 1001);
        var heard = new List<double>();
        var sensors = new Dictionary<string, SlimeSensor> { [$"{Mac}/0"] = new(rig.Feed) };
        server = new(rig.Clock, sensors) { Audience = _ => [bridge] };
        server.Open(new(IPAddress.Loopback, 6969), (datagram, to) =>
        {
            if (to.Equals(bridge) && datagram.SequenceEqual(Slime(0, 0)))
                heard.Add(rig.Clock.NowSeconds);
        });
        Pass(9);

        // Longer than a tracker stays with a silent server, and shorter than each of the bridge's waits.
        Assert.Equal(3, heard.Count);
        Assert.InRange(heard[1] - heard[0], 3.5, 5);

        Receive(SlimeHandshake(101, Mac, "MoSlime/bluepy - Puck Version:1.0.1"));
        Receive(Slime(15, 1, 0, 0, 8));
        for (var number = 2; number < 502; number++)
        {
            Receive(Slime(17, number, [0, 1, .. SlimeQuaternion(Rotation.Identity), 0]));
            Pass(0.02);
        }

        Assert.Equal((3, 500), (heard.Count, rig.Read().Count));
    }

    [Theory]
    [InlineData("0.0.0.0", "192.168.1.255:7000", "10.1.7.255:7000")]
    [InlineData("10.1.4.3", "10.1.7.255:7000")]
    [InlineData("127.0.0.1")]
    public void The_announcement_is_for_the_private_networks_that_the_socket_serves(
        string listen, params string[] expected)
    {
        (string Address, int Prefix)[] own =
        [
            ("127.0.0.1", 8), ("192.168.1.20", 24), ("10.1.4.3", 22), ("10.8.0.2", 32), ("203.0.113.9", 24),
            ("fe80::1", 64),
        ];
        var audience = LocalNetworks.Broadcasts(
            new(IPAddress.Parse(listen), 7000), own.Select(entry => (IPAddress.Parse(entry.Address), entry.Prefix)));
        Assert.Equal(expected, audience.Select(endPoint => endPoint.ToString()));
    }

    [Fact]
    public void Silence_in_mid_movement_is_not_filled_in()
    {
        Connect(22);
        Receive(SlimeBundle(Resting, 0, 22));
        Pass(0.02);
        Receive(SlimeBundle(Resting with { ZUpFromSensor = Rotation.AboutX(0.1) }, 0, 22));
        Pass(1);
        Assert.Equal(2, rig.Read().Count);
    }

    [Fact]
    public void A_waiting_sensor_names_the_trackers_that_were_heard_instead()
    {
        Open($"{Mac}/1");
        Receive(SlimeHandshake(8, "02:00:00:00:00:02", "owoTrack8"));
        Assert.EndsWith("not in the session: 02:00:00:00:00:02/0.", rig.Channel.Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_and_cut_datagrams_do_no_lasting_harm()
    {
        Connect(22);
        Streams.ForAll(random =>
        {
            var sample = Streams.Sample(random);
            byte[] body = new byte[random.Next(30)];
            random.NextBytes(body);
            foreach (var datagram in new[] { SlimeBundle(sample, 0, 22), SlimeCompactBundle(sample, 0, 22), SlimeHandshake(22, Mac) })
            {
                Receive(Streams.Damage(datagram, random));
                Receive(datagram[..random.Next(datagram.Length)]);
                Receive(Slime(random.Next(25), 0, body));
            }

            Pass(0.02);
            Assert.All(rig.Read(), read => Assert.True(read.ZUpFromSensor.IsFinite && read.SpecificForce?.IsFinite != false));
            Receive(SlimeHandshake(22, Mac));
            Receive(SlimeCompactBundle(sample, 1, 22));
            Near.Equal(sample.ZUpFromSensor, Assert.Single(rig.Read()).ZUpFromSensor, 2e-4);
        });
        Assert.True(rig.Channel.Report.GarbageCount > 100);
    }

    private void Open(string address)
    {
        server = new(rig.Clock, new Dictionary<string, SlimeSensor> { [address] = new(rig.Feed, gestures.Add) })
        {
            Audience = _ => [],
        };
        server.Open(new(IPAddress.Loopback, 6969), (datagram, _) => sent.Add(datagram));
    }

    private void Connect(int protocol)
    {
        Open($"{Mac}/0");
        Receive(SlimeHandshake(protocol, Mac));
    }

    private void Receive(byte[] datagram) => server.Receive(datagram, Sender);

    private void Pass(double seconds) => rig.Pass(seconds, server.Advance);
}
