using System.Globalization;
using System.Text.RegularExpressions;
using VipLive.Body;
using VipLive.Cli.Tests.Devices;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests.Wine;

/// <summary>The published program for Windows. Bluetooth and webcams, which Wine lacks, can only fail well.</summary>
[Trait("Length", "Long")]
public sealed class WineTests(WineFixture wine) : IClassFixture<WineFixture>
{
    [Fact]
    public void The_folder_has_examples_weights_and_the_notices_of_all_that_is_in_it()
    {
        WineFixture.Require();
        var files = PackedNotices.AssertComplete(WineFixture.Published);
        Assert.Superset(
            new HashSet<string>
            {
                "config/slimevr.toml", "models-1/LICENSE", "models-1/NOTICE", "Microsoft.Windows.SDK.NET.dll",
                "notices/packages/microsoft.netcore.app.runtime.win-x64/THIRD-PARTY-NOTICES.TXT",
            },
            files);
    }

    [Fact]
    public async Task The_demo_streams_and_its_recording_is_closed_on_Ctrl_C()
    {
        using var folder = new ScratchFolder();
        var recording = folder.Locate("take.mcap");
        using var service = await wine.StartAsync("demo", "--record", recording);
        await PackageTests.AssertDemoStreamsAsync(service);
        await service.SignalAsync("INT");
        await service.FinishAsync();
        Assert.Empty(Recording.TryOpen(recording)!.Warnings);
    }

    [Fact]
    public async Task Refine_agrees_with_Linux_and_writes_over_an_earlier_result()
    {
        using var folder = new ScratchFolder();
        var session = DemoScene.Create().WriteTake(folder.Locate("größer 大"), seconds: 5);
        var output = folder.Locate("größer 大/out");
        var poses = Path.Combine(output, "refined/performer.csv");
        WineFixture.Require();
        (await Executable.RunAsync("refine", session, "--out", output)).Succeeded();
        var onLinux = File.ReadAllLines(poses);
        File.WriteAllText(poses, "");

        Assert.Contains("größer 大", (await wine.RunAsync("refine", session, "--out", output)).Succeeded());
        var onWindows = File.ReadAllLines(poses);
        Assert.Equal((onLinux[0], onLinux.Length), (onWindows[0], onWindows.Length));
        static IEnumerable<double> Cells(string[] lines) => lines.Skip(1).SelectMany(line => Numbers(line, ','));
        Assert.InRange(Cells(onLinux).Zip(Cells(onWindows), (one, other) => Math.Abs(one - other)).Max(), 0, 0.001);
    }

    [Fact]
    public async Task A_serial_sensor_is_set_up_and_streams_while_absent_Bluetooth_and_cameras_are_explained()
    {
        WineFixture.Require();
        using var folder = new ScratchFolder();
        using var sensor = new FakeSerialWitMotion(WineFixture.SerialPort);
        var session = folder.Write("session.toml", """
            subjects = [{ id = 'a', height_m = 1.7 }]
            imus = [
              { id = 'cable', subject = 'a', segment = 'pelvis', driver = 'witmotion', address = 'COM9' },
              { id = 'radio', subject = 'a', segment = 'head', driver = 'witmotion', address = 'C0:00:00:00:00:01' },
            ]
            cameras = [{ id = 'webcam', device = 'USB Camera' }]
            """);
        using var service = await wine.StartAsync("serve", session);
        await sensor.ConnectAsync();
        await Wait.UntilAsync(
            () => service.Status.GetStatus(new(), service.Call) is { Imus: [var cable, var radio], Cameras: [var webcam] }
                && cable.Source.ReceivedCount > 20
                && radio.Source.Message.Contains("Windows' settings", StringComparison.Ordinal)
                && webcam.Source.Message.Contains("There is no camera \"USB Camera\"", StringComparison.Ordinal),
            () => sensor.Send(new(0, Rotation.Identity, new(0, 0, 9.81))));
        await service.SignalAsync("INT");
        WithoutWinesWords(await service.WaitForExitAsync()).Succeeded();
    }

    [Fact]
    public async Task The_SteamVR_pipe_brings_a_headset_and_takes_trackers_also_after_a_reconnection()
    {
        using var folder = new ScratchFolder();
        var standing = new Performer(new() { HoldSeconds = 200 });
        var subject = new SceneSubject("a", standing, Rigs.ChestAndLegs) { Imus = new() { RateHz = 20 } };
        var session = new Scene { Held = null, Subjects = [subject] }.WriteTake(folder.Root, 100);
        File.AppendAllText(session, """

            [[trackers]]
            id = 'headset'
            subject = 'a'
            segment = 'head'
            driver = 'steamvr'

            [[outputs]]
            protocol = 'steamvr'
            trackers = ['hip']
            """);
        using var service = await wine.StartAsync("serve", session);
        var told = (await wine.RunAsync(StartupHook.Variables(nameof(PipeDriver)), "--version")).Succeeded();
        await service.SignalAsync("INT");
        await service.FinishAsync();

        var hips =
            Regex.Matches(told, @"Tracker: ([^\r]+)").Select(line => Numbers(line.Groups[1].Value, ' ')).ToList();
        Assert.Equal(2, hips.Count);
        Assert.All(hips, hip => Near.Equal(new(1, 0.9, -2), new Vector3D(hip[0], hip[1], hip[2]), 0.3));
    }

    [Fact]
    public async Task A_video_is_detected_in_as_on_Linux_with_the_published_weights()
    {
        WineFixture.Require();
        using var take = new FilmedTake(seconds: 0.5);
        var video = take.Film();
        var overlay = take.Folder.Locate("overlay.mp4");
        Keypoint[] Read(string name) =>
        [
            .. TakeReader.Read(SessionFile.Load(
                    take.Session($"keypoints = '{name}'\nsize = [640, 480]\nlayout = 'blazepose33'")))
                .KeypointFrames[0].SelectMany(frame => Assert.Single(frame.People).Keypoints),
        ];

        (await Executable.RunAsync("detect", video, "--out", take.Folder.Locate("linux.jsonl"))).Succeeded();
        WithoutWinesWords(
            await wine.RunAsync("detect", video, "--out", take.Folder.Locate("windows.jsonl"), "--overlay", overlay))
            .Succeeded();
        var apart = Read("linux.jsonl")
            .Zip(Read("windows.jsonl"), (one, other) => float.Hypot(one.X - other.X, one.Y - other.Y));
        Assert.InRange(apart.Average(), 0, 2);
        Assert.Equal(5 * 33, Read("windows.jsonl").Length);
        Assert.Equal("640,480,5", Ffmpeg.Probe(overlay));
    }

    [Fact]
    public async Task A_missing_Visual_Cpp_runtime_gets_its_remedy()
    {
        Dictionary<string, string> without = new() { ["WINEDLLOVERRIDES"] = "msvcp140=" };
        WineFixture.Require();
        using var folder = new ScratchFolder();
        var video = Ffmpeg.Make("lavfi:color=size=64x48:duration=0.1", "", folder.Locate("blank.mp4"));
        Assert.Contains(
            "vc_redist", (await wine.RunAsync(without, "detect", video, "--out", folder.Locate("a.jsonl"))).Refused());

        var solving = StartupHook.Variables(StartupHook.Solver);
        Assert.StartsWith(StartupHook.Solved, (await wine.RunAsync(solving, "--version")).Succeeded());
        Assert.Contains(
            "vc_redist", (await wine.RunAsync(solving.Concat(without).ToDictionary(), "--version")).Error);
    }

    /// <summary>Graphics and sound cards are looked for, and Wine complains that it has none.</summary>
    private static Outcome WithoutWinesWords(Outcome outcome) =>
        outcome with { Error = Regex.Replace(outcome.Error, @"(Failed to create DXGI factory\.|ALSA lib .*)\s+", "") };

    private static double[] Numbers(string line, char separator) =>
        Array.ConvertAll(line.Split(separator), cell => double.Parse(cell, CultureInfo.InvariantCulture));
}
