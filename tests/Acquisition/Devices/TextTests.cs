using System.Text;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition.Tests;

public class TextTests
{
    private const string Six = "columns = ['ax', 'ay', 'az', 'gx', 'gy', 'gz']\n";
    private const string Nine = "columns = ['ax', 'ay', 'az', 'gx', 'gy', 'gz', 'mx', 'my', 'mz']\n";
    private const string Quaternion = "columns = ['qw', 'qx', 'qy', 'qz']\n";
    private const string Timed = "columns = ['time', 'qw', 'qx', 'qy', 'qz', 'ax', 'ay', 'az']\nunits.time = 'us'\n";

    private FeedRig rig = null!;
    private SimulatedLine line = null!;

    public TextTests() => PlugIn();

    [Theory]
    [InlineData(Nine + "prefix = 'Uni:'", "Uni:0.00,0.00,9.80,0.1745,0.0000,0.0000,20.00,0.00,-40.00")]
    [InlineData(
        Nine + "prefix = 'Raw:'\nunits = { acceleration = 8192, angular_velocity = 16 }",
        "Raw:0,0,8192,160,0,0,200,0,-400")]
    [InlineData(
        Nine + "prefix = 'Raw:'\nunits.angular_velocity = 'deg/s'",
        "Raw: 0.0000, 0.0000, 9.8000, 10.0000, 0, 0, 20, 0, -40")]
    [InlineData(Six, "AccelX:0.00,AccelY:0.00,AccelZ:9.80, GyroX:0.1745,GyroY:0.00,GyroZ:-0.00")]
    [InlineData(Six + "units = { acceleration = 16384, angular_velocity = 131 }", "a/g:\t0\t0\t16384\t1310\t0\t0")]
    public void The_libraries_examples_give_one_reading(string keys, string text)
    {
        Print("Hello from the sketch", text);
        var sample = Assert.Single(Run(keys));
        Near.Equal(new(0, 0, 9.8), sample.SpecificForce!.Value, 0.011);
        Near.Equal(new(0.1745, 0, 0), sample.Raw!.AngularVelocity, 1e-4);
        Assert.Equal(keys.Contains("mx"), sample.Raw.MagneticField?.AngleTo(new(1, 0, -2)) < 1e-6);
    }

    [Theory]
    [InlineData(Quaternion + "prefix = 'Quaternion:'", "Quaternion: 0.5000, 0.5000, 0.5000, 0.5000")]
    [InlineData(Quaternion + "prefix = 'quat'", "quat\t0.50\t0.50\t0.50\t0.50")]
    [InlineData("columns = ['-', 'yaw', 'pitch', 'roll']", "ypr\t90.00\t0.00\t90.00")]
    public void An_orientation_is_read_among_other_lines(string keys, string text)
    {
        Print("", "Orientation: 1.00, 2.00, 3.00", text, "Calibration: 3, 3, 3, 3, 3");
        Near.Equal(new Rotation(0.5, 0.5, 0.5, 0.5), Assert.Single(Run(keys)).ZUpFromSensor, 1e-9);
    }

    [Theory]
    [InlineData("utf-8", "0.5;0.5;-0.5;0.5;\n")]
    [InlineData("utf-8", "0,5;0,5;-0,5;0,5\r\n")]
    [InlineData("utf-8", "0,5\t0,5\t-0,5\t0,5\r")]
    [InlineData("utf-8", "0,5, 0,5, -0,5, 0,5\r\n")]
    [InlineData("utf-8", "\uFEFF  5e-1   +.5   -0.50   0.5  \r\n\r\n")]
    [InlineData("utf-8", "w = 0.5 | x = 0.5 | y = -0.5 | z = 0.5\n")]
    [InlineData("utf-8", "q0(°):0.5 q1(°):0.5 q2(°):-0.5 q3(°):0.5\n")]
    [InlineData("latin1", "q0(°):0.5 q1(°):0.5 q2(°):-0.5 q3(°):0.5\n")]
    public void Ordinary_variations_read_alike(string encoding, string text)
    {
        line.Send(0, Encoding.GetEncoding(encoding).GetBytes($"\n{text}"));
        Near.Equal(new Rotation(0.5, 0.5, -0.5, 0.5), Assert.Single(Run(Quaternion)).ZUpFromSensor, 1e-9);
    }

    [Theory]
    [InlineData(Quaternion, "", "prints nothing")]
    [InlineData(Quaternion, "Failed to find MPU6050 chip", "\"Failed to find MPU6050 chip\"")]
    [InlineData(Six, "0.01\t0.02\t0.99", "3 values, where columns names 6")]
    [InlineData(Quaternion + "prefix = 'Quat:'", "quat 1 0 0 0", "no line that starts with \"Quat:\"")]
    [InlineData(Quaternion, "nan,nan,nan,nan", "no sample by these columns")]
    [InlineData(Quaternion, "16384,0,0,0", "no sample by these columns")]
    [InlineData(
        "columns = ['sensor', 'qw', 'qx', 'qy', 'qz']\nsensor = 'b'", "a,1,0,0,0", "no line of the sensor \"b\"")]
    public void Lines_that_do_not_fit_are_shown_and_the_port_is_kept(string keys, string text, string words)
    {
        Print("", text, text);
        Assert.Empty(Run(keys, seconds: 30));
        Assert.Contains(words, rig.Channel.Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_board_that_restarts_with_noise_and_waits_for_a_key_comes_to_stream()
    {
        line.Send(0.1, [.. Enumerable.Range(128, 100).Select(value => (byte)value)]);
        line.Send(2.5, [.. "\r\nSend any character to begin DMP programming and demo: "u8]);
        line.Receive = _ =>
        {
            if (rig.Clock.NowSeconds < 2.5)
                return;
            line.Receive = _ => { };
            for (var step = 0; step < 60; step++)
                line.Send(step / 10.0, [(byte)'*']);
            line.Send(6, [.. "\r\nquat\t1.00\t0.00\t0.00\t0.00\r\n"u8]);
        };
        Assert.Single(Run(Quaternion + "prefix = 'quat'", seconds: 12));
    }

    [Fact]
    public void A_wrong_baud_rate_is_given_up()
    {
        var random = new Random(1);
        for (var step = 0; step < 300; step++)
        {
            line.Send(
                step / 100.0, random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(value => (byte)value)], 20));
        }

        Assert.Equal("Not detected.", line.Run(new TextDriver(line, [(Settings(Six), rig.Feed)]), seconds: 2));
    }

    [Fact]
    public void One_board_serves_several_sensors_and_micros_may_wrap()
    {
        const string Keys = "columns = ['sensor', 'time', 'qw', 'qx', 'qy', 'qz']\nunits.time = 'us'\nsensor = ";
        var channel = new SensorChannel(SensorKey.Imu(1), rig.Clock, 100);
        for (var step = 0; step < 20; step++)
        {
            // Every other line is late, which the stamps undo.
            var stamp = unchecked((uint)(10_000 * (step - 10) + 1));
            line.Send(
                step / 100.0 + step % 2 * 0.004,
                Encoding.ASCII.GetBytes($"\nid:L,{stamp},1,0,0,0\nid:R,{stamp},0,1,0,0\n"));
        }

        var driver = new TextDriver(
            line, [(Settings(Keys + "'l'"), rig.Feed), (Settings(Keys + "'R'"), new(channel, rig.Clock))]);
        Assert.Null(line.Run(driver, seconds: 1));
        var right = channel.ReadUntil(1).ConvertAll(reading => (ImuSample)reading.Value);
        Assert.Equal(Enumerable.Range(0, 20).Select(step => (step / 100.0, 1.0)), right.Select(
            sample => (Math.Round(sample.TimeSeconds, 4), sample.ZUpFromSensor.X)));
        Assert.Equal(
            (20, 0), (rig.Read().Count(sample => sample.ZUpFromSensor.W == 1), rig.Channel.Report.GarbageCount));
    }

    [Fact]
    public void A_stream_that_is_split_and_cut_at_both_ends_gives_its_whole_lines()
    {
        var settings = Settings(Timed);
        Streams.ForAll(random =>
        {
            var (samples, stream) = Stream(random);
            var start = random.Next(stream.Length / 2);
            var end = random.Next(start, stream.Length);
            var skippedCount = stream[..start].Count(value => value == '\n') + 1;
            var whole = samples.Take(stream[..end].Count(value => value == '\n')).Skip(skippedCount).ToList();
            var read = Play(settings, stream[start..end], random);
            Assert.Equal(whole.Count, read.Count);
            foreach (var (sent, got) in whole.Zip(read))
                Streams.AssertSame(sent, new(got.ZUpFromSensor, got.SpecificForce), 3e-4);
        });
    }

    [Fact]
    public void Damage_costs_only_the_lines_that_it_touches()
    {
        var settings = Settings(Timed);
        Streams.ForAll(random =>
        {
            var (samples, stream) = Stream(random);
            var read = Play(settings, [(byte)'\n', .. Streams.Damage(stream, random)], random);
            var intactCount = samples.Count(
                sent => read.Exists(got => (got.SpecificForce - sent.SpecificForce)?.Length < 1e-3));
            Assert.InRange(samples.Count - intactCount, 0, 2);
            Assert.InRange(read.Count - intactCount, 0, 1);
        });
    }

    [Fact]
    public void Lines_of_numbers_are_recognised_and_a_greeting_is_not()
    {
        Assert.Equal(DeviceDriver.Text, SerialDevice.Recognize(Stream(new(1)).Bytes));
        Assert.Null(SerialDevice.Recognize(
            "ets Jun 8\r\nrst:0x1 (POWERON_RESET)\r\nmode:DIO, clock div:1\r\nload 1 2\r\nok\r\n"u8));
    }

    private static LineSettings Settings(string keys) => SessionFile.Parse(
        "[[subjects]]\nid = 'a'\nheight_m = 1.7\n[[imus]]\nid = 'a'\nsubject = 'a'\nsegment = 'head'\n"
            + $"driver = 'text'\naddress = 'COM3'\n{keys}",
        "session.toml").Imus[0].Device!.Lines!;

    private static (List<ImuSample> Samples, byte[] Bytes) Stream(Random random)
    {
        var samples = Enumerable.Range(0, 12).Select(_ => Streams.Sample(random)).ToList();
        var lines = samples.Select((sample, step) => $"{string.Join(',', Wire.SketchValues(sample, 5000 * step))}\n");
        return (samples, Encoding.ASCII.GetBytes(string.Concat(lines)));
    }

    private void PlugIn()
    {
        rig = new();
        line = new(rig.Time, rig.Clock);
    }

    private List<ImuSample> Play(LineSettings settings, byte[] stream, Random random)
    {
        PlugIn();
        line.SendSplit(0, stream, random);
        return Run(settings, seconds: 1);
    }

    private void Print(params string[] lines) =>
        line.Send(0.1, Encoding.UTF8.GetBytes($"{string.Join("\r\n", lines)}\r\n"));

    private List<ImuSample> Run(string keys, double seconds = 1) => Run(Settings(keys), seconds);

    private List<ImuSample> Run(LineSettings settings, double seconds)
    {
        Assert.Null(line.Run(new TextDriver(line, [(settings, rig.Feed)]), seconds));
        return rig.Read();
    }
}
