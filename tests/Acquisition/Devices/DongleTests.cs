using VipLive.Body;
using VipLive.Sessions;
using static VipLive.Acquisition.Tests.Wire;

namespace VipLive.Acquisition.Tests;

public class DongleTests
{
    private const string Address = "A1B2C3D4E5F6";

    private static readonly ImuSample Resting = new(0, Rotation.Identity, new(0, 0, 9.81));
    private static readonly byte[] Pairing = Hex("ff 03 f6 e5 d4 c3 b2 a1 00 00 00 00 00 00 00 00");

    private readonly FeedRig rig = new();
    private readonly List<Gesture> gestures = [];
    private readonly DongleTrackers trackers;

    public DongleTests() => trackers = new(
        rig.Clock,
        new Dictionary<string, SlimeSensor> { [Address] = new(rig.Feed, gestures.Add) });

    [Theory]
    [InlineData("01 03 cc 0c 00 c0 66 26 32 67 c0 00 00 ff 20 00", 0.80623, 0.1, -0.5, 0.3, null)]
    [InlineData("02 03 cb 91 80 22 8e 2a 9a c0 00 00 ff 20 00 34", 0.80645, 0.09749, -0.50035, 0.29964, 0.75)]
    public void Decodes_the_worked_records(string record, double w, double x, double y, double z, double? battery)
    {
        Receive(Pairing, Hex(record));
        var sample = Assert.Single(rig.Read());
        Near.Equal(new Rotation(w, x, y, z).Normalized(), sample.ZUpFromSensor, 1e-4);
        Near.Equal(new(1.5, -2, 0.25), sample.SpecificForce!.Value - DeviceSample.Gravity(sample.ZUpFromSensor), 1e-9);
        Assert.Equal(battery, rig.Channel.Report.BatteryFraction);
    }

    [Fact]
    public void Each_of_the_four_kinds_of_sample_is_passed_on_at_once() => Streams.ForAll(random =>
    {
        var sample = Streams.Sample(random);
        var type = random.GetItems([1, 2, 4, 7], 1)[0];
        Pass(0.01);
        rig.Read();
        Receive(Pairing, DongleMotion(type, 3, sample));
        var read = Assert.Single(rig.Read());
        Near.Equal(sample.ZUpFromSensor, read.ZUpFromSensor, type is 1 or 4 ? 2e-4 : 0.008);
        Assert.Equal(type == 4, read.SpecificForce is null);
        Near.Equal(sample.SpecificForce!.Value, read.SpecificForce ?? sample.SpecificForce.Value, 0.09);
    });

    [Fact]
    public void A_slot_counts_only_while_its_address_is_known()
    {
        Receive(DongleMotion(1, 3, Resting));
        Receive(DonglePairing(3, "0000000000AB"), DongleMotion(1, 3, Resting));
        trackers.ReportUnpaired(null);
        Assert.EndsWith("not in the session: 0000000000AB.", rig.Channel.Report.Message, StringComparison.Ordinal);

        Receive(Pairing);
        trackers.ReportUnpaired(null);
        Assert.Contains("paired, but sends nothing", rig.Channel.Report.Message, StringComparison.Ordinal);
        trackers.Unplug("dongle", "Gone.");
        Receive(DongleMotion(1, 3, Resting));
        Assert.Equal((0, "Gone."), (rig.Read().Count, rig.Channel.Report.Message));
    }

    [Fact]
    public void A_resting_tracker_holds_its_rotation_until_it_sleeps()
    {
        Receive(Pairing, DongleMotion(1, 3, Resting));
        for (var step = 0; step < 100; step++)
        {
            Pass(0.1);
            Receive(step < 50 ? [6, 3, .. new byte[14]] : Pairing);
        }

        Assert.InRange(rig.Read()[^1].TimeSeconds, 5, 6.2);
        Assert.Contains("Move it to wake it", rig.Channel.Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_press_acts_once_however_long_it_is_repeated()
    {
        foreach (var presses in new byte[] { 1, 1, 0, 1, 1, 1, 0, 2, 2, 0, 3 })
            Receive(Pairing, [6, 3, presses, .. new byte[13]], DongleMotion(7, 3, Resting, presses));
        Assert.Equal([Gesture.ResetHeading, Gesture.Calibrate], gestures);
    }

    [Fact]
    public void A_tracker_on_a_cable_and_on_the_radio_is_read_once()
    {
        for (var step = 0; step < 20; step++)
        {
            var sample = Resting with { ZUpFromSensor = Rotation.AboutX(0.1 * step) };
            Receive(Pairing, DongleMotion(1, 3, sample));
            trackers.Receive("cable", [.. DonglePairing(0, Address), .. DongleMotion(1, 0, sample)]);
            Pass(0.01);
        }

        Assert.Equal(20, rig.Read().Count);
    }

    [Fact]
    public void Damaged_cut_and_split_reports_do_no_lasting_harm()
    {
        Streams.ForAll(random =>
        {
            var sample = Streams.Sample(random);
            byte[] report = [.. Pairing, .. DongleMotion(1, 3, sample), .. DongleMotion(2, 3, sample), .. Pairing];
            var cut = random.Next(report.Length);
            foreach (var harmed in new[] { Streams.Damage(report, random), report[..cut], report[cut..] })
                trackers.Receive("dongle", harmed);

            Pass(0.01);
            Assert.All(rig.Read(), read => Assert.True(read.IsSound));
            Receive(Pairing, DongleMotion(1, 3, sample));
            Near.Equal(sample.ZUpFromSensor, rig.Read()[^1].ZUpFromSensor, 2e-4);
        });
        Assert.True(rig.Channel.Report.GarbageCount > 300);
    }

    /// <summary>Spare places hold a type that is not known.</summary>
    private void Receive(params byte[][] records) =>
        trackers.Receive(
            "dongle",
            [.. records.SelectMany(record => record), .. Enumerable.Repeat<byte>(200, 64 - 16 * records.Length)]);

    private void Pass(double seconds) => rig.Pass(seconds, trackers.Advance);
}
