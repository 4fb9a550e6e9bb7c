using System.Net;
using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Acquisition.Tests;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>
/// The loss that is shown for SlimeVR's trackers, whose firmware sends a rotation only when it has changed.
/// </summary>
public sealed class StandingTests
{
    private const string Address = "A1B2C3D4E5F6";
    private const double Seconds = 24;

    private readonly FakeTimeProvider time = new();
    private readonly SessionClock clock;
    private readonly SensorChannel channel;
    private readonly Random random = new(1);

    public StandingTests()
    {
        clock = new(time);
        clock.Start();
        channel = new(SensorKey.Imu(0), clock, 4096);
    }

    [Theory]
    [InlineData(100, 0.003)]
    [InlineData(100, 0.01)]
    [InlineData(120, 0.02)]
    public void Standing_and_setting_off_on_WiFi_is_no_loss(double rateHz, double swayRadiansPerSecond) =>
        Assert.Equal(0, OverWiFi(rateHz, swayRadiansPerSecond, lostShare: 0).Max());

    [Fact]
    public void Packets_that_are_really_lost_still_show_while_standing() =>
        Assert.InRange(OverWiFi(100, 0.02, lostShare: 0.25).Take(20).Average(), 0.1, 0.3);

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.05)]
    public void Standing_and_setting_off_on_a_dongle_is_no_loss(double swayRadiansPerSecond)
    {
        var sensor = new SlimeSensor(new(channel, clock));
        var trackers = new DongleTrackers(clock, new Dictionary<string, SlimeSensor> { [Address] = sensor });
        void Report(byte[] record) => trackers.Receive("", [.. Wire.DonglePairing(0, Address), .. record]);
        var samples = Changes(1 / 0.006, swayRadiansPerSecond, (last, next) => last.AngleTo(next) > 0.001)
            .Select(sample => (
                sample.TimeSeconds + 0.002 * random.NextDouble(),
                (Action)(() => Report(Wire.DongleMotion(1, 0, sample)))));
        var losses = Play(
            [.. samples, .. Every(0.1, () => Report([6, .. new byte[15]])), .. Every(0.01, trackers.Advance)]);
        Assert.Equal(0, losses.Max());
    }

    [Fact]
    public void In_a_recording_only_a_long_gap_is_a_loss()
    {
        var times = Enumerable.Range(0, 1001).Where(step => step is (< 400 or > 499) && (step > 200 || step % 3 == 0));
        var measured = SourceStatistics.Measure(times.Select(step => step / 100.0), new(DeviceDriver.SlimeVR, ""));
        Assert.Equal(0.1, measured!.LossShare, 0.002);
    }

    private static IEnumerable<(double, Action)> Every(double periodSeconds, Action action) =>
        Enumerable.Range(1, (int)(Seconds / periodSeconds)).Select(step => (step * periodSeconds, action));

    private List<double> OverWiFi(double rateHz, double swayRadiansPerSecond, double lostShare)
    {
        var from = new IPEndPoint(IPAddress.Loopback, 1000);
        var sensors = new Dictionary<string, SlimeSensor> { ["127.0.0.1/0"] = new(new(channel, clock)) };
        var server = new SlimeServer(clock, sensors) { Audience = _ => [] };
        server.Open(from, (_, _) => { });
        server.Receive(Wire.Slime(3, 0), from);

        static bool HasChanged(Rotation last, Rotation next) =>
            Wire.Parts(last).Zip(Wire.Parts(next)).Any(parts => Math.Abs(parts.First - parts.Second) >= 1e-4);
        var events = new List<(double, Action)>();
        var arrivalSeconds = 0.0;
        foreach (var (index, sample) in Changes(rateHz, swayRadiansPerSecond, HasChanged).Index())
        {
            // Now and then Wi-Fi holds packets up, and delivers them in a bunch.
            var delaySeconds = (random.NextDouble() < 0.02 ? 0.03 : 0.004) * random.NextDouble();
            arrivalSeconds = Math.Max(arrivalSeconds + 1e-4, sample.TimeSeconds + delaySeconds);
            if (random.NextDouble() >= lostShare)
                events.Add((arrivalSeconds, () => server.Receive(Wire.SlimeBundle(sample, index + 1, 22), from)));
        }

        return Play(
            [.. events, .. Every(0.1, () => server.Receive(Wire.Slime(10, 0), from)), .. Every(0.01, server.Advance)]);
    }

    /// <summary>What firmware sends of someone who sways for 8 s, moves for 4, and does both again.</summary>
    private static IEnumerable<ImuSample> Changes(
        double rateHz, double swayRadiansPerSecond, Func<Rotation, Rotation, bool> hasChanged)
    {
        var rotation = Rotation.AboutX(1);
        var sent = Rotation.Identity;
        for (var seconds = 0.0; seconds < Seconds; seconds += 1 / rateHz)
        {
            var sway = new Vector3D(Math.Sin(2.1 * seconds), Math.Sin(3.7 * seconds + 1), Math.Sin(1.3 * seconds + 2));
            var radiansPerSecond =
                seconds % 12 < 8 ? swayRadiansPerSecond : 2 * Math.Sin(Math.PI * (seconds % 12 - 8) / 4);
            rotation *= Rotation.Exp(sway * (radiansPerSecond / rateHz));
            if (!hasChanged(sent, rotation))
                continue;
            sent = rotation;
            yield return new(seconds, rotation, DeviceSample.Gravity(rotation));
        }
    }

    /// <summary>The loss that the status shows every quarter of a second, after the first two.</summary>
    private List<double> Play(List<(double Seconds, Action Act)> events)
    {
        var meters = new SensorMeters();
        var losses = new List<double>();
        void Measure()
        {
            while (channel.TryRead(clock.NowSeconds, out var reading))
                meters.Add(channel, reading);
            losses.Add(meters.Measure([channel], clock.NowSeconds)[0].LossFraction);
        }

        foreach (var (seconds, act) in events.Concat(Every(0.25, Measure)).OrderBy(entry => entry.Item1))
        {
            time.Advance(TimeSpan.FromSeconds(Math.Max(0, seconds - clock.NowSeconds)));
            act();
        }

        losses = losses[8..];
        TestContext.Current.TestOutputHelper?.WriteLine($"Loss: mean {losses.Average():P1}, most {losses.Max():P1}");
        return losses;
    }
}
