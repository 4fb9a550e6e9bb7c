using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class WitMotionTests
{
    [Fact]
    public void Decodes_a_captured_frame_and_passes_over_registers()
    {
        var sample = Assert.Single(
            Decode(Hex("55 61 0A00 2500 1608 DEFF 0700 0000 D580 20FF D0D9 55 71 3A00 6801 6900 7A00 00000000000000000000")));
        Near.Equal(new(0.00488, 0.01807, 1.01074), sample.SpecificForce!.Value / 9.81, 1e-5);
        var radians = new Vector3D(-178.830, -1.230, -53.701) * (Math.PI / 180);
        Near.Equal(Rotation.AboutZ(radians.Z) * Rotation.AboutY(radians.Y) * Rotation.AboutX(radians.X), sample.ZUpFromSensor, 2e-5);
    }

    [Fact]
    public void Decodes_captured_frames_with_a_date_and_takes_the_second_at_once()
    {
        var samples = Decode(Hex(
            "55 61 d8 fd 39 05 de 05 bb 01 ff 00 fb ff ab 0f b1 ed 80 8a 1a 06 16 0e 29 01 19 03"
            + "55 61 5a fd 26 05 25 06 86 00 1f ff cd 00 39 10 e1 ed 8c 8a 1a 06 16 0e 29 01 4b 03"));
        var minuteSeconds = new TimeSpan(14, 41, 0).TotalSeconds;
        Assert.Equal([minuteSeconds + 1.793, minuteSeconds + 1.843], samples.Select(sample => sample.DeviceSeconds));
        Near.Equal(new Vector3D(-552, 1337, 1502) * (16 * 9.81 / 32768), samples[0].SpecificForce!.Value, 1e-9);
        Near.Equal(DeviceSample.FromEuler(new(22.813, -25.483, -165.168)), samples[1].ZUpFromSensor, 2e-5);
    }

    [Fact]
    public void Registers_between_dated_frames_cost_no_sample() => Streams.ForAll(random =>
    {
        var sample = Streams.Sample(random);
        byte[] registers = [0x55, 0x71, 0x3A, .. new byte[17]];
        var samples = Decode([.. WitDated(sample, 1), .. registers, .. WitDated(sample, 2), .. registers]);
        Assert.Equal([1, 2], samples.Select(read => read.DeviceSeconds));
        Streams.AssertSame(sample, samples[1], 2e-4);
    });

    [Fact]
    public void Takes_the_quaternion_only_from_a_sensor_that_sends_no_angles()
    {
        byte[] acceleration = Hex("55 51 0000 0000 0008 0000 AE"), quaternion = WitFrame(0x59, 0.5, 0.5, -0.5, 0.5);
        Assert.Equal([new(new(0.5, 0.5, -0.5, 0.5), new(0, 0, 9.81))], Decode([.. acceleration, .. quaternion]));
        Assert.Equal([new(Rotation.Identity, new(0, 0, 9.81))], Decode([.. acceleration, .. WitFrame(0x53), .. quaternion]));
    }

    [Fact]
    public void Both_framings_give_the_same_sample() => Streams.ForAll(random =>
    {
        var sample = Streams.Sample(random);
        Streams.AssertSame(sample, Decode(WitShort(sample))[0], 2e-4);
        Streams.AssertSame(sample, Decode([.. WitLong(sample), .. WitLong(sample)])[0], 2e-4);
    });

    [Fact]
    public void A_fragment_between_long_frames_yields_no_false_sample() => Streams.ForAll(random =>
    {
        var frames = Enumerable.Range(0, 6).Select(_ => WitLong(Streams.Sample(random))).ToList();
        frames[2] = frames[2][..random.Next(2, 20)];
        byte[] stream = [.. frames.SelectMany(frame => frame), 0x55, 0x61];
        frames.RemoveAt(2);
        Assert.Equal(frames, Streams.Frames(new(new WitMotionDecoder().Measure), stream, random));
    });

    [Fact]
    public void A_real_stream_reads_whole_and_its_acceleration_points_up()
    {
        var samples = Decode(File.ReadAllBytes(SharedData.Locate("data/user-files/witmotion/wt901sd_11byte_example_data.TXT")));
        Assert.Equal(2017, samples.Count);
        var tilts = samples.Select(sample => (sample.ZUpFromSensor * sample.SpecificForce!.Value).AngleTo(Vector3D.UnitZ)).Order().ToList();
        TestContext.Current.TestOutputHelper?.WriteLine($"Median angle between acceleration and up: {tilts[tilts.Count / 2]} rad");
        Assert.InRange(double.RadiansToDegrees(tilts[tilts.Count / 2]), 0, 3);
    }

    private static List<DeviceSample> Decode(byte[] bytes)
    {
        var decoder = new WitMotionDecoder();
        var framer = new Framer(decoder.Measure);
        var frames = Streams.Frames(framer, bytes, new(1));
        Assert.Equal(0, framer.TakeGarbageCount());
        return [.. frames.Select(frame => decoder.Decode(frame)).OfType<DeviceSample>()];
    }
}
