using VipLive.Body;
using VipLive.Formats;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class XsensTests
{
    [Theory]
    [InlineData(Xbus.GoToConfig, "", "FA FF 30 00 D1", "FA FF 31 00 D0")]
    [InlineData(Xbus.RequestDeviceId, "", "FA FF 00 00 01", "FA FF 01 04 00000001 FB")]
    [InlineData(Xbus.SetTextOutput, "0000", "FA FF 8E 02 00 00 71", "FA FF 8F 00 72")]
    [InlineData(Xbus.GoToMeasurement, "", "FA FF 10 00 F1", "FA FF 11 00 F0")]
    [InlineData(Xbus.WakeUp, "", "FA FF 3E 00 C3", "FA FF 3F 00 C2")]
    public void Builds_requests_and_frames_replies(byte id, string payload, string request, string reply)
    {
        Assert.Equal(Hex(request), Xbus.Build(id, Hex(payload)));
        Assert.Equal(id + 1, Xbus.Id(Assert.Single(Streams.Frames(new(Xbus.Measure), Hex(reply)))));
    }

    [Fact]
    public void Builds_an_output_configuration() => Assert.Equal(
        Hex("FA FF C0 18 1020FFFF 1060FFFF 20100064 40200064 80200064 E020FFFF 33"),
        Xbus.Build(0xC0, Xbus.Outputs((0x1020, 0xFFFF), (0x1060, 0xFFFF), (0x2010, 100), (0x4020, 100), (0x8020, 100), (0xE020, 0xFFFF))));

    [Fact]
    public void Decodes_captured_frames()
    {
        var first = Decode(
            Hex("FA FF 36 26 1020 02 4682 1060 04 01C4FC3E 2010 10 3F71CE6C BEA56BCF 3C613BD8 BD691D25 E020 04 00400003 12"));
        Near.Equal(new Rotation(0.944556, -0.323088, 0.013747, -0.056913), first.ZUpFromSensor!.Value, 3e-6);
        Assert.Equal(
            (2968.6846, null, false), (first.ToSample()!.Value.DeviceSeconds, first.ToSample()!.Value.SpecificForce, first.IsSettling));

        var second = Decode(Hex(
            "FA FF 36 30 1020 02 AB16 1060 04 03159B54 1070 04 00001436 1010 0C 225B2A8007E301140D2F1C37"
            + "E020 04 01800005 3010 04 00018C0D 16"));
        Assert.Equal((51747668u, null), (second.TimeTicks, second.ToSample()));
    }

    [Theory]
    [InlineData("4021 0C 00007D65 FF8BB2CA FFEBFC2E", 0.0306139, -7.2688503, -1.2509327)]
    [InlineData("4022 12 0BD2D9600000 BC86A000FFF8 C82AB000FFFE", 0.0461861, -7.2635708, -1.2180986)]
    public void Decodes_captured_fixed_point(string field, double x, double y, double z) =>
        Near.Equal(new(x, y, z), MTData2.Decode(Hex(field)).Acceleration!.Value, 1e-7);

    [Fact]
    public void Every_precision_and_world_gives_the_same_sample() => Streams.ForAll(random =>
    {
        var sample = Streams.Sample(random);
        for (var format = 0; format < 12; format++)
            Streams.AssertSame(sample, Decode(Xsens(sample, 0, format, isFree: random.Next(2) == 0)).ToSample(), 1e-5);
    });

    [Fact]
    public void Skips_unknown_fields_in_a_long_frame_and_leaves_out_clipped_acceleration()
    {
        byte[] payload = [.. XsensField(0x7770, new double[60]), .. XsensField(0x2010, 1, 0, 0, 0), .. XsensField(0x4020, 0, 0, 160)];
        Assert.Equal(new(Rotation.Identity, new(0, 0, 160)), Decode(XbusFrame(0x36, payload)).ToSample());
        Assert.Equal(new(Rotation.Identity, null), Decode(XbusFrame(0x36, [.. payload, .. Hex("E020 04 00080403")])).ToSample());
    }

    [Fact]
    public void Frames_a_real_Awinda_stream_and_knows_it_for_one()
    {
        var bytes = File.ReadAllBytes(SharedData.Locate("data/user-files/xbus/mtw_080c2991.mtb"));
        var data = Streams.Frames(new(Xbus.Measure), bytes, new(1)).FindAll(frame => Xbus.Id(frame) == Xbus.Data);
        Assert.Equal([3095, 3095, 3095, 3095], data.CountBy(frame => frame[1]).Select(sensor => sensor.Value));
        Assert.All(data, frame => Assert.True(Decode(frame) is { IsAwinda: true, ZUpFromSensor: null }));
    }

    private static MTData2 Decode(byte[] bytes) => MTData2.Decode(Xbus.Payload(Assert.Single(Streams.Frames(new(Xbus.Measure), bytes))));
}
