using System.Net;
using VipLive.Formats;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class XImu3Tests
{
    [Fact]
    public void Decodes_the_worked_message_and_its_text()
    {
        var binary = Hex("d1 db dc 42 0f 00 00 00 00 00 00 00 00 3f 00 00 00 3f 00 00 00 bf 00 00 00 3f 0a");
        foreach (var line in new[] { binary, [.. "Q,999946,0.5000,0.5000,-0.5000,0.5000\r\n"u8] })
        {
            var data = Assert.IsType<XImu3Message.Data>(XImu3Message.Read(line));
            Assert.Equal(('Q', 0.999946), (data.Letter, data.DeviceSeconds));
            Assert.Equal([0.5, 0.5, -0.5, 0.5], data.Values);
        }

        Assert.Equal(binary, XImu3('Q', 999_946, isText: false, 0.5, 0.5, -0.5, 0.5));
    }

    [Theory]
    [InlineData(0, false, 0)]
    [InlineData(1, true, -2500)]
    [InlineData(2, false, 5000)]
    public void Is_set_up_without_saving_and_gives_each_sample_in_our_world(int world, bool isText, int inertialLag)
    {
        var rig = new FeedRig();
        var sensor = new SimulatedXImu3(world, isText);
        var line = new SimulatedLine(rig.Time, rig.Clock);
        line.Receive = command => line.Send(0.002, sensor.Answer(command));
        var random = new Random(1);
        var samples = Enumerable.Range(0, 50).Select(_ => Streams.Sample(random)).ToList();
        foreach (var (step, sample) in samples.Index())
        {
            line.Send(
                0.1 + step / 100.0,
                () => [.. sensor.Lines(sample, 10_000 * (step + 1), inertialLag).SelectMany(bytes => bytes)]);
        }

        line.Send(0.3, [.. XImu3('B', 200_000, isText, 80, 3.9, 0), .. XImu3('T', 200_000, isText, 25)]);

        Assert.Null(line.Run(new XImu3Driver(line, rig.Feed, null), seconds: 1));
        string[] commands =
        [
            """{"ping":null}""", """{"ahrs_axes_convention":null}""", """{"ahrs_message_type":0}""",
            """{"ahrs_message_rate_divisor":4}""", """{"inertial_message_rate_divisor":4}""", """{"apply":null}""",
        ];
        Assert.Equal(commands, sensor.Commands);
        var read = rig.Read();
        Assert.Equal((50, 0.8, 0), (read.Count, rig.Channel.Report.BatteryFraction, rig.Channel.Report.GarbageCount));
        foreach (var (sent, got) in samples.Zip(read))
            Streams.AssertSame(sent, new(got.ZUpFromSensor, got.SpecificForce), 1e-5);
    }

    [Fact]
    public void A_sensor_that_never_answers_is_read_as_it_is_set_up()
    {
        var rig = new FeedRig();
        var line = new SimulatedLine(rig.Time, rig.Clock);
        for (var step = 0; step < 250; step++)
            line.Send(step / 50.0, XImu3('Q', 20_000 * step, isText: false, 1, 0, 0, 0));
        var reason = line.Run(new XImu3Driver(line, rig.Feed, null), seconds: 9);
        Assert.Contains("sends no orientation", reason, StringComparison.Ordinal);
        Assert.InRange(rig.Read().Count, 50, 250);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_split_or_cut_stream_gives_the_messages_before_the_cut(bool isText) => Streams.ForAll(random =>
    {
        var sent = Messages(random, isText);
        byte[] stream = [.. sent.SelectMany(line => line).Take(random.Next(sent.Sum(line => line.Length)))];
        var read = Streams.Frames(new Framer(Lines.MeasureBinary), stream, random);
        Assert.Equal(sent.Take(stream.Count(value => value == '\n')), read);
        Assert.All(read, line => Assert.IsType<XImu3Message.Data>(XImu3Message.Read(line)));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Damage_costs_only_the_messages_that_it_touches(bool isText) => Streams.ForAll(random =>
    {
        var sent = Messages(random, isText);
        var stream = Streams.Damage([.. sent.SelectMany(line => line)], random);
        var read = Streams.Frames(new Framer(Lines.MeasureBinary), stream, random)
            .FindAll(line => XImu3Message.Read(line) is XImu3Message.Data);

        // Without a checksum, bytes that are changed in place go unnoticed.
        Assert.InRange(sent.Count(line => !read.Exists(line.SequenceEqual)), 0, 3);
        Assert.InRange(read.Count(line => !sent.Exists(line.SequenceEqual)), 0, 1);
        Assert.Equal(DeviceDriver.XImu3, SerialDevice.Recognize(stream));
    });

    [Fact]
    public void An_announcement_names_the_port_of_its_own_sender()
    {
        var noticed = new List<string>();
        var listener = new XImu3Announcements((sensor, name) => noticed.Add($"{sensor} {name}"));
        var sender = new IPEndPoint(IPAddress.Loopback, 1000);
        var json = """
            {"name":"Left","sn":"0123ABCD","ip":"127.0.0.9","port":7000,"send":8000,"receive":9000,"battery":80}
            """u8.ToArray();
        listener.Receive(json, sender);
        Assert.Equal(["127.0.0.1:7000 Left 0123ABCD"], noticed);

        Streams.ForAll(random =>
        {
            listener.Receive(Streams.Damage(json, random), sender);
            listener.Receive(json.AsSpan(0, random.Next(json.Length)), sender);
        });
        Assert.All(noticed, sensor => Assert.StartsWith("127.0.0.1:", sensor, StringComparison.Ordinal));
    }

    private static List<byte[]> Messages(Random random, bool isText) =>
    [
        .. Enumerable.Range(0, 20).Select(step => (Stamp: 2500L * step, Sample: Streams.Sample(random)))
        .SelectMany(entry => new[]
        {
            XImu3('Q', entry.Stamp, isText, Parts(entry.Sample.ZUpFromSensor)),
            XImu3('I', entry.Stamp, isText, [0, 0, 0, .. Parts(entry.Sample.SpecificForce!.Value)]),
        }),
    ];
}
