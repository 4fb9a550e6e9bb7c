using VipLive.Body;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class DotTests
{
    [Fact]
    public void Decodes_captured_payloads()
    {
        var angles = Mode(4).Decode(Hex("D893DECB 0A3509C1 46500842 EA43853E 00000000"))!.Value;
        Assert.Equal(3420.361688, angles.DeviceSeconds!.Value, 1e-9);
        Near.Equal(DeviceSample.FromEuler(new(-8.57545, 34.07839, 0.26028)), angles.ZUpFromSensor, 1e-6);
        Assert.Null(angles.SpecificForce);

        var moving = Mode(22)
            .Decode(Hex("526BEA56 7CC32C41 28FDCA41 F87912BE 62528C40 E301E9BF 9B199EBF B5C4BDBE 8A5F7CBE 6725DE3C"))!.Value;
        Assert.Equal(1458.203474, moving.DeviceSeconds!.Value, 1e-9);
        Near.Equal(DeviceSample.FromEuler(new(10.79773, 25.37361, -0.14304)), moving.ZUpFromSensor, 1e-6);
        Near.Equal(new Vector3D(4.38506, -1.82037, 9.81 - 1.23516), moving.ZUpFromSensor * moving.SpecificForce!.Value, 1e-5);
    }

    [Theory]
    [InlineData(26)]
    [InlineData(2)]
    public void A_cut_payload_gives_what_is_whole_in_it(int number) => Streams.ForAll(random =>
    {
        var sample = Streams.Sample(random);
        var payload = Dot(sample, 1, number)[..random.Next(41)];
        var read = Mode(number).Decode(payload);
        Assert.Equal((payload.Length >= 20, payload.Length >= 32), (read is not null, read?.SpecificForce is not null));
        if (payload.Length >= 32)
            Streams.AssertSame(sample, read, 1e-6);
    });

    [Fact]
    public void Damaged_payloads_never_reach_tracking_as_impossible_samples() => Streams.ForAll(random =>
    {
        var rig = new FeedRig();
        foreach (var mode in DotMode.All)
        {
            if (mode.Decode(Streams.Damage(Dot(Streams.Sample(random), 1, 26), random)) is { } sample)
                rig.Feed.Add(sample);
        }

        Assert.All(
            rig.Read(), sample => Assert.True(Math.Abs(sample.ZUpFromSensor.Norm - 1) < 1e-9 && !(sample.SpecificForce?.Length > 2000)));
    });

    private static DotMode Mode(int number) => DotMode.All.Single(mode => mode.Number == number);
}
