using VipLive.Body;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class XsensDriverTests
{
    private static readonly Rotation Tilt = Rotation.AboutX(0.5);
    private static readonly ImuSample Resting = new(0, Tilt, Tilt.Inverse() * new Vector3D(0, 0, 9.81));

    private readonly FeedRig rig = new();

    [Fact]
    public void A_sensor_that_takes_900_ms_over_each_setting_is_asked_once()
    {
        var mti = new SimulatedMti();
        Assert.Null(Run(mti));
        Assert.Equal(["30", "00", "8E", "C0", "10"], mti.Requests.Select(request => request[4..6]));
        Near.Equal(Tilt, rig.Read()[^1].ZUpFromSensor, 1e-6);
    }

    [Theory]
    [InlineData("01200A2B")]
    [InlineData("01210C3D")]
    public void An_idle_Awinda_master_is_named_and_is_not_told_to_go_operational(string id)
    {
        var master = new SimulatedMti { Id = id };
        Assert.Contains("MTw Awinda", Run(master), StringComparison.Ordinal);
        Assert.Equal(["FAFF3000D1", "FAFF000001"], master.Requests);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_model_without_orientation_gives_raw_samples(bool isStrict)
    {
        Assert.Null(Run(new() { Lacks = [0x2010], IsStrict = isStrict }));
        var last = rig.Read()[^1];
        Near.Equal(new(0, 0.5, -0.75), last.Raw!.MagneticField!.Value, 1e-6);
        Near.Equal(Resting.SpecificForce!.Value, last.SpecificForce!.Value, 1e-5);
        Assert.Equal("Streaming.", rig.Channel.Report.Message);
    }

    private string? Run(SimulatedMti mti)
    {
        var line = new SimulatedLine(rig.Time, rig.Clock);
        var busyUntilSeconds = 0.0;
        line.Receive = request =>
        {
            busyUntilSeconds = Math.Max(busyUntilSeconds, rig.Clock.NowSeconds) + SimulatedMti.DelaySeconds(request);
            var delaySeconds = busyUntilSeconds - rig.Clock.NowSeconds;
            line.Send(delaySeconds, mti.Answer(request));
            for (var step = 1; request[2] == 0x10 && step < 500; step++)
                line.Send(delaySeconds + step / 100.0, Data(mti, ticks: 100 * step));
        };
        return line.Run(new XsensDriver(line, rig.Feed, null), seconds: 5);
    }

    private static byte[] Data(SimulatedMti mti, int ticks) =>
        XbusFrame(0x36, [.. mti.Outputs.SelectMany(field => Field(mti, field, ticks))]);

    private static byte[] Field(SimulatedMti mti, int field, int ticks) => field switch
    {
        0x1060 => [.. Hex("1060 04"), .. Big(ticks, 4)],
        0x2010 => XsensField(field, Parts(Tilt)),
        0x4020 => XsensField(field, Parts(Resting.SpecificForce!.Value)),
        0x8020 => XsensField(field, 0, 0, 0),
        0xC020 => XsensField(field, 0, 0.5, -0.75),
        0xE020 => Hex(mti.Outputs.Contains(0x2010) ? "E020 04 00000003" : "E020 04 00000001"),
        _ => [],
    };
}
