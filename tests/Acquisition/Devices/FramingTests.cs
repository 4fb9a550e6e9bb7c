using System.Buffers.Binary;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

/// <summary>What holds for every protocol over a stream of bytes.</summary>
public class FramingTests
{
    public static TheoryData<string> Protocols => ["xsens", "witmotion-11", "witmotion-20", "witmotion-28"];

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_split_or_cut_stream_gives_the_frames_before_the_cut(string protocol) => Streams.ForAll(random =>
    {
        var (framer, sent) = Create(protocol, random);
        var cut = random.Next(sent.Sum(frame => frame.Length));
        var read = Streams.Frames(framer, [.. sent.SelectMany(frame => frame).Take(cut)], random);

        // A frame without a checksum may still be waiting for the next header.
        Assert.InRange(cut / sent[0].Length - read.Count, 0, IsUnchecked(protocol) ? 1 : 0);
        Assert.Equal(sent.Take(read.Count), read);
        Assert.Equal(0, framer.TakeGarbageCount());
    });

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Damage_costs_only_the_frames_that_it_touches_and_is_counted(string protocol) => Streams.ForAll(random =>
    {
        var (framer, sent) = Create(protocol, random);
        byte[] stream =
            [.. Streams.Damage([.. sent.Take(20).SelectMany(frame => frame)], random), .. sent.Skip(20).SelectMany(frame => frame)];
        var read = Streams.Frames(framer, stream, random);

        var lost = sent.Count(frame => !read.Exists(frame.SequenceEqual));
        var invented = read.Count(frame => !sent.Exists(frame.SequenceEqual));
        Assert.InRange(lost, 0, 3 + 30 / sent[0].Length);
        Assert.InRange(invented, 0, protocol == "xsens" ? 0 : 1);
        var unread = stream.Length - read.Sum(frame => frame.Length);
        Assert.True(framer.TakeGarbageCount() > 0 || unread <= (IsUnchecked(protocol) ? sent[0].Length : 0));
    });

    [Fact]
    public void Noise_is_taken_for_no_device()
    {
        var noise = new byte[64 * 1024];
        new Random(1).NextBytes(noise);
        Assert.Null(SerialDevice.Recognize(noise));
    }

    [Fact]
    public void A_serial_port_is_opened_with_DTR_and_RTS_raised()
    {
        using var port = SerialLink.Prepare("COM1", 9600);
        Assert.Equal((true, true), (port.DtrEnable, port.RtsEnable));
    }

    /// <summary>The example in docs/writing-a-driver.md, on the frame in the BNO08x datasheet.</summary>
    [Fact]
    public void A_new_protocol_is_a_measure_and_a_decoder()
    {
        static int Measure(ReadOnlySpan<byte> bytes) => bytes switch
        {
            [0xAA] or [0xAA, 0xAA, ..] when bytes.Length < 19 => Framer.NeedsMore,
            [0xAA, 0xAA, ..] when Framer.Sum(bytes[2..18]) == bytes[18] => 19,
            _ => Framer.NotAFrame,
        };

        var frame = Assert.Single(Streams.Frames(new(Measure), Hex("AA 00 AA AA DE 0100 92FF 2508 8DFE ECFF D103 000000 E7"), new(1)));
        double Word(int index) => BinaryPrimitives.ReadInt16LittleEndian(frame.AsSpan(3 + 2 * index));
        Assert.Equal([1, -110, 2085, -371, -20, 977], Enumerable.Range(0, 6).Select(Word));
        Assert.True(new FeedRig().Feed.Add(new(DeviceSample.FromEuler(new Vector3D(Word(2), Word(1), Word(0)) / 100), null)));
    }

    private static bool IsUnchecked(string protocol) => protocol is "witmotion-20" or "witmotion-28";

    private static (Framer Framer, List<byte[]> Frames) Create(string protocol, Random random)
    {
        var frames = Enumerable.Range(0, 40).Select(index => (Sample: Streams.Sample(random), Index: index)).Select(entry => protocol switch
        {
            "xsens" => Xsens(entry.Sample, entry.Index),
            "witmotion-11" => WitShort(entry.Sample)[..11],
            "witmotion-28" => WitDated(entry.Sample, entry.Index / 20.0),
            _ => WitLong(entry.Sample),
        });
        return (new(protocol == "xsens" ? Xbus.Measure : new WitMotionDecoder().Measure), [.. frames]);
    }
}
