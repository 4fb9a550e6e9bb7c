using VipLive.Acquisition.Tests;
using VipLive.Formats;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>The walk take, to play through devices and compare with the same take from files.</summary>
internal sealed class Walk
{
    private readonly Lazy<Score> fromFiles;

    private Walk(string name, Func<Take, Take>? change = null)
    {
        var path = SharedData.Locate($"takes/walk/{name}.toml");
        var take = TakeReader.Read(SessionFile.Load(path));
        SessionText = File.ReadAllText(path);
        Take = change?.Invoke(take) ?? take;
        fromFiles = new(() => Score(TakeTracker.Run(Take, TrackingMethod.Default).SelectMany(tick => tick.Newest)));
    }

    public static Lazy<Walk> SixImus { get; } = new(() => new("6-imus"));
    public static Lazy<Walk> WithCamera { get; } = new(() => new("6-imus-camera"));

    /// <summary>Every other sensor loses half its samples, in bursts of up to 150 ms.</summary>
    public static Lazy<Walk> Lossy { get; } = new(() => new("6-imus", take => take with
    {
        ImuSamples = [.. take.ImuSamples.Select((samples, imu) => imu % 2 == 0 ? samples : LoseHalf(samples, new(imu)))],
    }));

    public string SessionText { get; }
    public Take Take { get; }

    public void AssertScoresAsFiles(IEnumerable<SubjectPose> poses)
    {
        var files = fromFiles.Value;
        var live = Score(poses);
        TestContext.Current.TestOutputHelper?.WriteLine($"files {files.ToJson()}\ndevices {live.ToJson()}");
        Assert.Equal(files.PaMillimeters, live.PaMillimeters, 3.0);
        Assert.Equal(files.MpjpeMillimeters, live.MpjpeMillimeters, 3.0);
    }

    private static ImuSample[] LoseHalf(ImuSample[] samples, Random random) =>
        [.. samples.Chunk(18).SelectMany(chunk => random.Next(1, 9) is var kept ? chunk.Take(kept).Concat(chunk.Skip(kept + 9)) : [])];

    private static Score Score(IEnumerable<SubjectPose> poses) =>
        Scorer.Compare(ResultReader.ReadPositions(SharedData.Locate("takes/walk/truth/a.csv")), poses);
}

/// <summary>Each family is a class of its own, so that they run in parallel.</summary>
public abstract class WalkTest
{
    [Fact]
    public async Task The_walk_scores_as_it_does_from_files()
    {
        Assert.All(await AssertScoresAsFilesAsync(Walk.SixImus.Value), imu =>
        {
            Assert.Equal((0, 0, false), (imu.Source.GarbageCount, imu.Source.ReconnectCount, imu.Source.IsWarning));
            Assert.Equal(60, imu.RateHz, 1.0);
            Assert.InRange(imu.LossFraction, 0, 0.02);
        });
    }

    private protected async Task<IReadOnlyList<SensorStatus>> AssertScoresAsFilesAsync(Walk walk)
    {
        await using var rig = new DeviceRig();
        for (var number = 0; number < 6; number++)
            rig.Add(Create(rig, number));
        await rig.StartAsync(walk.SessionText.Replace("[[imus]]", "[[imus]]\nacceleration_turn_deg = 0"));
        await rig.PlayAsync(walk.Take);

        walk.AssertScoresAsFiles(rig.Poses);
        return rig.Pipeline.Status.Of(SensorKind.Imu);
    }

    private protected abstract FakeDevice Create(DeviceRig rig, int number);
}

[Trait("Length", "Long")]
public sealed class XsensWalkTests : WalkTest
{
    // Between them: every precision, every world, both accelerations, and a clock that wraps.
    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakeXsens(rig.Port(number), new[] { 0, 1, 6, 7, 8, 11 }[number]) { ClockStartSeconds = 86_400 - 5 * number }.PlugIn();
}

[Trait("Length", "Long")]
public sealed class DotWalkTests : WalkTest
{
    [Fact]
    public async Task Sensors_that_lose_half_their_packets_stay_aligned_and_show_their_loss()
    {
        var imus = await AssertScoresAsFilesAsync(Walk.Lossy.Value);
        Assert.All(imus, (imu, index) => Assert.Equal(index % 2 * 0.5, imu.LossFraction, 0.05));
    }

    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakeDot(rig.Bus, number) { ClockStartSeconds = 4295 - 5 * number };
}

[Trait("Length", "Long")]
public sealed class SerialWitMotionWalkTests : WalkTest
{
    // Bluetooth models send their long frames over the cable too. Those with a date pass midnight.
    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakeSerialWitMotion(rig.Port(number), new[] { 11, 20, 28 }[number % 3]) { ClockStartSeconds = 86_390 };
}

[Trait("Length", "Long")]
public sealed class BluetoothWitMotionWalkTests : WalkTest
{
    private protected override FakeDevice Create(DeviceRig rig, int number) => new FakeBluetoothWitMotion(rig.Bus, number);
}

public sealed class SlimeWalkTests : WalkTest
{
    private protected override FakeDevice Create(DeviceRig rig, int number) => new FakeTracker(rig.Listen, number);
}

[Trait("Length", "Long")]
public sealed class DongleWalkTests : WalkTest
{
    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakePairedTracker(rig.Dongle, number);
}

[Trait("Length", "Long")]
public sealed class XImu3WalkTests : WalkTest
{
    // Between them: USB and Wi-Fi, binary and text, and every world.
    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakeXImu3(
            number % 2 == 0 ? rig.Port(number) : null, new SimulatedXImu3(world: number % 3, isText: number >= 4));
}

[Trait("Length", "Long")]
public sealed class TextWalkTests : WalkTest
{
    private protected override FakeDevice Create(DeviceRig rig, int number) =>
        new FakeBoard(path: null) { ClockStartSeconds = 4295 - 5 * number };
}
