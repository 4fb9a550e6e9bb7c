using VipLive.Body;
using VipLive.Sessions;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VipLive.Formats.Tests;

public sealed class BinaryLogTests : ImportTest
{
    private const string Awinda = "user-files/xbus/mtw_080c2991.mtb";
    private const string Mti = "field-files/raw-without-orientation/logfile.mtb";
    private const string Dated = "field-files/witmotion-sd-card/WIT1.TXT";
    private const string Short = "user-files/witmotion/wt901sd_11byte_example_data.TXT";

    /// <summary>
    /// Each log, the keys that it needs, where its samples begin, and the bytes from one to the next.
    /// </summary>
    public static TheoryData<string, string, int, int> Logs => new()
    {
        { Awinda, "sensor = '00B44911'", 72_967, 4 * 58 },
        { Mti, "", 0, 47 },
        { Dated, "", 0, 28 },
        { Short, "rate_hz = 10", 0, 44 },
    };

    [Theory]
    [MemberData(nameof(Logs))]
    public void A_log_that_is_cut_at_either_end_gives_the_samples_between(
        string log, string keys, int start, int stride)
    {
        var bytes = Bytes(log, start + 180 * stride);
        var whole = Readings(bytes, keys);
        var random = new Random(1);
        for (var trial = 0; trial < 40; trial++)
        {
            var from = random.Next(60 * stride);
            var to = random.Next(100 * stride, 180 * stride);
            var cut = Readings([.. bytes[..start], .. bytes[(start + from)..(start + to)]], keys);
            Assert.InRange(cut.Count - (to - from) / stride, -3, 1);

            // Of 11-byte frames, the first angles may have lost their acceleration.
            Assert.Contains(Enumerable.Range(from / stride, 3), first =>
                whole.Skip(first).Take(cut.Count - 1).SequenceEqual(cut[1..]));
        }
    }

    [Theory]
    [MemberData(nameof(Logs))]
    public void Damage_costs_only_the_samples_that_it_touches(string log, string keys, int start, int stride)
    {
        var bytes = Bytes(log, start + 180 * stride);
        var whole = Readings(bytes, keys);
        var random = new Random(2);
        for (var trial = 0; trial < 100; trial++)
        {
            var place = start + random.Next(170 * stride);
            var noise = new byte[random.Next(20)];
            random.NextBytes(noise);
            var read = Readings([.. bytes[..place], .. noise,
                .. bytes[(place + (trial % 2 == 0 ? noise.Length : random.Next(20)))..]], keys);

            // Dated frames have no checksum. Awinda's next sample spans the loss, and 11-byte angles lack their
            // acceleration.
            Assert.InRange(whole.Except(read).Count(), 0, 3);
            Assert.InRange(read.Except(whole).Count(), 0, log == Mti ? 0 : log == Dated ? 2 : 1);
        }
    }

    [Theory]
    [InlineData(Mti, 47)]
    [InlineData(Dated, 28)]
    public void Frames_are_whole_wherever_a_block_of_the_file_ends(string log, int stride)
    {
        var bytes = Bytes(log, 180 * stride);
        Framer.Measure Measure() => log == Mti ? Xbus.Measure : new WitMotionDecoder().Measure;
        for (var before = 1; before <= 2 * stride; before++)
        {
            File.WriteAllBytes(Folder.Locate("log"), [.. new byte[64 * 1024 - before], .. bytes]);
            var read = new List<byte>();
            BinaryLog.Read(Folder.Locate("log"), Measure(), frame => read.AddRange(frame), WitMotionDecoder.Closing);
            Assert.Equal(bytes, read);
        }
    }

    [Fact]
    public void A_real_Awinda_log_gives_four_synchronised_sensors_without_a_north()
    {
        var survey = new FolderSurvey(SharedData.Locate("data/user-files/xbus"));
        Assert.Equal(
            ["00B4490B", "00B44910", "00B44911", "00B44912"], survey.Sensors.Select(sensor => sensor.Name).Order());
        Assert.All(survey.Sensors, sensor =>
        {
            Assert.Equal((3094, 0, 30.93),
                (sensor.Samples.Length, sensor.Samples[0].TimeSeconds, sensor.Samples[^1].TimeSeconds));
            Assert.True(sensor.LacksNorth);

            // The one that is moved leaves out each part of its quaternion in turn, and a wrong rule would make it
            // jump.
            Assert.InRange(sensor.Samples.Max(sample => sample.Raw!.AngularVelocity.Length), 0, 20);
            var sum = sensor.Samples.Aggregate(
                Vector3D.Zero, (total, sample) => total + sample.ZUpFromSensor * sample.SpecificForce!.Value);
            Near.Equal(new(0, 0, 9.81), sum / 3094, 0.5);
        });

        var first = survey.Sensors.Single(sensor => sensor.Name == "00B44911").Samples[0];
        Near.Equal(new(-0.01498, 0.00527, 0.00261), first.Raw!.AngularVelocity, 2e-5);
        Near.Equal(new(0.002, -0.092, 9.904), first.SpecificForce!.Value, 1e-3);
        Assert.Empty(ReadImus($"file = '{SharedData.Locate($"data/{Awinda}")}'\nsensor = '00B44911'").Skipped);
    }

    [Fact]
    public void An_Awinda_record_that_is_sent_again_takes_its_place()
    {
        var bytes = Bytes(Awinda, 72_967 + 20 * 232);
        var place = 72_967 + 5 * 232;
        var late = bytes[place..(place + 58)];
        late[5]++;
        late[^1]--;
        const string Keys = "sensor = '00B44911'";
        Assert.Equal(
            Readings(bytes, Keys), Readings([.. bytes[..place], .. bytes[(place + 58)..], .. late, .. late], Keys));
    }

    [Fact]
    public void A_log_yields_to_its_export()
    {
        File.WriteAllBytes(Folder.Locate("walk.mtb"), Bytes(Awinda, 80_000));
        Source(
            "walk-000_00B44911.txt", "// Update Rate: 100Hz", "PacketCounter,Roll,Pitch,Yaw", "748,0,0,0", "749,0,0,0");
        var survey = new FolderSurvey(Folder.Root);
        Assert.Equal([false, true, true, true], survey.Sensors.Select(sensor => sensor.IsUnprocessed));
        Assert.Contains("the text is used", survey.PassedOver["walk.mtb"]);
    }

    [Fact]
    public void An_MTis_own_orientation_is_preferred_and_counted_packets_need_a_rate()
    {
        static byte[] Message(int count)
        {
            var payload =
                Convert.FromHexString("1020020000" + "20300C42B400000000000042B40000" + "40200C" + new string('1', 24)
                + "80200C" + new string('1', 24));
            WriteUInt16BigEndian(payload.AsSpan(3), (ushort)count);
            return Xbus.Build(Xbus.Data, payload);
        }

        byte[] messages = [.. Enumerable.Range(-2, 4).SelectMany(Message)];
        Refusal.At(0, "rate_hz = 100", () => Read(messages, ""));
        var samples =
            Read([.. Xbus.Build(0xC1, Xbus.Outputs((0x1020, 0xFFFF), (0x2030, 50))), .. messages], "").ImuSamples[0];
        Assert.Equal([0, 0.02, 0.04, 0.06], samples.Select(sample => sample.TimeSeconds));
        Near.Equal(new(0.5, 0.5, 0.5, 0.5), samples[0].ZUpFromSensor, 1e-6);
        Refusal.At(0, "Export it from MT Manager", () => Read(Xbus.Build(0x32, new byte[40]), ""));
    }

    [Fact]
    public void A_WitMotion_clock_that_is_reset_for_a_frame_and_then_repeats_some_loses_none()
    {
        var bytes = Bytes(Dated, 180 * 28);
        byte[] reset = [.. bytes[..23], 9, 0, 0, 0, 0];
        var take = Read([.. bytes[..(100 * 28)], .. reset, .. bytes[(95 * 28)..]], "");
        Assert.Equal(Read(bytes, "").ImuSamples[0], take.ImuSamples[0]);
        Assert.Equal(6, Assert.Single(take.Skipped).Count);
    }

    [Fact]
    public void Short_frames_are_timed_by_their_clock_frames_across_midnight_or_else_by_the_session()
    {
        var bytes = Bytes(Short, 4 * 44);
        Refusal.At(0, "rate_hz = 100", () => Read(bytes, ""));

        static byte[] Clock(int step)
        {
            var time = new TimeOnly(23, 59, 59, 900).Add(TimeSpan.FromMilliseconds(50 * step));
            byte[] frame = [0x55, 0x50, 26, 1, 1, (byte)time.Hour, (byte)time.Minute, (byte)time.Second, 0, 0];
            WriteInt16LittleEndian(frame.AsSpan(8), (short)time.Millisecond);
            return [.. frame, Framer.Sum(frame)];
        }

        var take = Read([.. bytes.Chunk(44).SelectMany((sample, step) => Clock(step).Concat(sample))], "");
        Assert.Equal([0, 0.05, 0.1, 0.15], take.ImuSamples[0].Select(sample => sample.TimeSeconds));
    }

    private static byte[] Bytes(string log, int count) => File.ReadAllBytes(SharedData.Locate($"data/{log}"))[..count];

    private Take Read(byte[] bytes, string keys)
    {
        File.WriteAllBytes(Folder.Locate("log"), bytes);
        return ReadImus($"file = 'log'\n{keys}");
    }

    /// <summary>What was measured, which unlike a filter's orientation does not depend on the other samples.</summary>
    private List<string> Readings(byte[] bytes, string keys) =>
    [
        .. Read(bytes, keys).ImuSamples[0]
            .Select(sample => $"{sample.SpecificForce} {(object?)sample.Raw?.AngularVelocity ?? sample.ZUpFromSensor}"),
    ];
}
