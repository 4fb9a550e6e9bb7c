using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Tests;

public sealed class RawSensorTests : IDisposable
{
    private const string Still = "time,ax,ay,az,gx,gy,gz\n0,0,0,9.81,0,0,0\n0.01,0,0,9.81,0,0,0\n0.02,0,0,9.81,0,0,0\n";

    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData("21_undisturbed_fast_combined", true, 1.5)]
    [InlineData("33_disturbed_attached_magnet_2cm", true, 2.5)]
    [InlineData("24_disturbed_tapping_A", false, 2)]
    public async Task A_real_log_is_oriented_row_for_row(string trial, bool hasField, double limitDegrees)
    {
        const double RateHz = 2000 / 21.0;
        using var archive = ZipFile.OpenRead(SharedData.Locate($"data/raw-imu/{trial}.npz"));
        var readings = NpzFile.Read(archive, "readings");
        var optical = NpzFile.Read(archive, "truth");
        Vector3D Read(int row, int first) =>
            new(readings.At(row, first), readings.At(row, first + 1), readings.At(row, first + 2));
        var rows = Enumerable.Range(0, readings.Shape[0]).ToList();
        var raw = rows.ConvertAll(row =>
            ImuSample.FromRaw(row / RateHz, Read(row, 0), Read(row, 3), hasField ? Read(row, 6) : null));
        var truth = rows.ConvertAll(row => new ImuSample(
            0, new(optical.At(row, 0), optical.At(row, 1), optical.At(row, 2), optical.At(row, 3)), null));
        var input = folder.Write("raw.csv", RawSensor.Csv(raw));

        foreach (var options in (string[][])[[], ["--live"]])
        {
            var path = folder.Locate("out.csv");
            var output = (await Executable.RunAsync(["orient", input, "--out", path, .. options])).Succeeded();
            var found = ReadImu(path);

            Assert.DoesNotContain("warning", output, StringComparison.Ordinal);
            Assert.Equal(raw.Count, found.Length);
            Assert.Equal(raw[^1].TimeSeconds, found[^1].TimeSeconds, 1e-6);
            Near.Equal(raw[^1].SpecificForce!.Value, found[^1].SpecificForce!.Value, 2e-6);
            Assert.InRange(RawSensor.ErrorDegrees(found, truth, !hasField), 0, limitDegrees);
        }
    }

    [Theory]
    [InlineData("time,qw,qx,qy,qz\n0,1,0,0,0\n0.01,1,0,0,0", "out.csv", "has orientations already")]
    [InlineData("time,ax,ay,az,gx,gy\n0,0,0,9.81,0,0", "out.csv", "\"gz\" is missing")]
    [InlineData("time,ax,ay,az,gx,gy,gz,mag_x,mag_y,mag_z\n0,0,0,9.81,0,0,0,1,1,1", "out.csv", "\"mx\" is missing")]
    [InlineData("time,ax,ay,az,gx,gy,gz\n0,0,0,9.81,0,0,0\n10,0,0,9.81,0,0,0", "out.csv", "milliseconds")]
    [InlineData(Still, "raw.csv", "would be lost")]
    [InlineData(Still, "", "must name a file")]
    public async Task Bad_input_writes_nothing(string text, string output, string words)
    {
        var input = folder.Write("raw.csv", text);
        Assert.Contains(words, (await Executable.RunAsync("orient", input, "--out", folder.Locate(output))).Refused());
        Assert.Equal([input], Directory.GetFileSystemEntries(folder.Root));
        Assert.Equal(text, File.ReadAllText(input));
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task The_walk_from_cheap_raw_sensors_scores_as_with_free_headings()
    {
        var walk = SharedData.Locate("takes/walk");
        var text = File.ReadAllText(Path.Combine(walk, "13-imus.toml"));
        var imus = Path.Combine(walk, "imu").Replace('\\', '/');
        foreach (var (seed, path) in Directory.GetFiles(imus).Order(StringComparer.Ordinal).Index())
        {
            var table = RawSensor.Csv([.. ReadImu(path).Select(new RawSensor(seed).Read)]);
            folder.Write($"imu/{Path.GetFileName(path)}", table);
        }

        async Task<double> ScoreAsync(string name, string session)
        {
            var path = folder.Write($"{name}.toml", session);
            (await Executable.RunAsync("refine", path, "--out", folder.Locate(name))).Succeeded();
            return Scorer.ScoreFolder(walk, folder.Locate($"{name}/refined")).PaMillimeters;
        }

        var free = await ScoreAsync("free", text.Replace("magnetic", "free").Replace("\"imu/", $"\"{imus}/"));
        var raw = await ScoreAsync("raw", Regex.Replace(text, "heading = .*", ""));

        Assert.InRange(raw, 0, 1.1 * free);
    }

    [Fact]
    public void A_live_sensor_without_a_magnetometer_is_tracked_as_if_the_session_called_it_free()
    {
        var take = RecordingRig.SceneOf(heading: HeadingKind.Free).ToTake(3);
        ImuSample[][] raw =
            [.. take.ImuSamples.Select((samples, imu) => samples.Select(new RawSensor(imu).Read).ToArray())];
        take = RawSamples.AsLive(take with { ImuSamples = raw });
        List<Vector3D> Track(HeadingKind heading)
        {
            var session =
                take.Session with { Imus = [.. take.Session.Imus.Select(imu => imu with { Heading = heading })] };
            using var tracker =
                new RawHeadingTracker(session, given => new(given, TrackingMethod.Default, BackgroundWork.Inline));
            List<Vector3D> joints = [];
            var all = session.Sensors().SelectMany(take.MeasurementsOf).OrderBy(each => each.Value.TimeSeconds);
            foreach (var tick in all.GroupBy(each => Math.Ceiling(30 * each.Value.TimeSeconds)))
            {
                tick.ToList().ForEach(measurement => tracker.Add(measurement));
                joints.AddRange(tracker.Tick(tick.Key / 30).Newest.SelectMany(pose => pose.Pose.Positions));
            }

            return joints;
        }

        var stated = Track(HeadingKind.Free);
        Assert.NotEmpty(stated);
        Assert.Equal(stated, Track(HeadingKind.Magnetic));
    }

    [Fact]
    public void A_live_sensor_in_the_wrong_unit_is_named_while_it_streams()
    {
        var clock = new SessionClock(new FakeTimeProvider());
        var channel = new SensorChannel(SensorKey.Imu(0), clock, 16);
        var feed = new ImuFeed(channel, clock);
        for (var index = 0; index < 50; index++)
            feed.Add(DeviceSample.FromRaw(Vector3D.UnitZ, default), 0.01 * index);
        feed.Warn(null);

        Assert.True(channel.Report.IsWarning);
        Assert.Contains("acceleration is in g", channel.Report.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Other_columns_are_ignored_unless_they_seem_to_hold_acceleration()
    {
        string Table(string extra) => folder.Write("imu.csv", $"time,qw,qx,qy,qz,{extra}\n0,1,0,0,0,7\n0.01,1,0,0,0,7");
        Assert.All(ReadImu(Table("accuracy")), sample => Assert.Null(sample.SpecificForce));
        Assert.Contains("\"ax\" is missing", Assert.Throws<InputException>(() => ReadImu(Table("Acc_X"))).Message);
    }

    public void Dispose() => folder.Dispose();

    private static ImuSample[] ReadImu(string path) => new ImuImport([], []).Read(new() { Id = "imu", File = path });
}
