using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Vision.Tests;

namespace VipLive.Cli.Tests;

public class CameraCommandTests
{
    private const string Blank = "lavfi:color=gray:size=640x480:rate=5:duration=3";

    [Fact]
    public async Task A_video_is_refined_with_no_lens_no_pose_and_no_board()
    {
        using var take = new FilmedTake(seconds: 6);
        take.Film();
        var output = (await Executable.RunAsync(
            "refine", take.Session("video = 'front.mp4'"), "--out", take.Output, "--overlay")).Succeeded();
        Assert.Matches(@"front .* ms .* px +\d\.\d px", output);
        Assert.InRange(ResultReader.ReadAssignments(take.Folder.Locate("out/refined/assignments.csv")).Count(), 45, 60);
        Assert.InRange(Scorer.ScoreFolder(take.Folder.Root, take.Folder.Locate("out/refined")).PaMillimeters, 1, 50);
        Assert.Equal("640,480,60", Ffmpeg.Probe(take.Folder.Locate("out/refined/front.overlay.mp4")));
    }

    [Fact]
    public void A_camera_that_sees_half_a_body_at_its_edge_fits_or_is_reported()
    {
        var barrel = new Lens(880, 880, 959.5, 539.5) { K1 = -0.26, K2 = 0.09, K3 = -0.012 };
        var aside =
            new CameraOptions { Lens = barrel, Position = new(0.5, 1.2, 3), Target = new(2, 1, 0), ErrorScale = 0 };
        var take = new Scene { Subjects = [new("a", new Performer(), Rigs.Six)], Cameras = [aside] }.ToTake(6);
        var refinement =
            TakeRefiner.Refine(take, TrackingMethod.Default, progress: null, TestContext.Current.CancellationToken);
        var isReported =
            refinement.Assessment.Findings.Any(note => note.Message.Contains("camera front", StringComparison.Ordinal));
        Assert.NotEqual(refinement.Calibration.Cameras[0]?.ReprojectionPixels < 10, isReported);
    }

    [Fact]
    public void A_strong_barrel_is_undone_when_the_session_states_it()
    {
        var barrel = new Lens(880, 880, 959.5, 539.5) { K1 = -0.26, K2 = 0.09, K3 = -0.012 };
        var nearTheEdge =
            new CameraOptions { Lens = barrel, Position = new(0.5, 1.2, 3), Target = new(1.4, 1, 0), ErrorScale = 0 };
        var take = new Scene { Subjects = [new("a", new Performer(), Rigs.Six)], Cameras = [nearTheEdge] }.ToTake(6);
        double FitPixels(Lens lens)
        {
            var stated =
                take with { Session = take.Session with { Cameras = [take.Session.Cameras[0] with { Lens = lens }] } };
            var refinement = TakeRefiner.Refine(
                stated, TrackingMethod.Default, progress: null, TestContext.Current.CancellationToken);
            return refinement.Calibration.Cameras[0]?.ReprojectionPixels ?? double.PositiveInfinity;
        }

        Assert.InRange(FitPixels(barrel), 0, Math.Min(4, 0.9 * FitPixels(barrel with { K1 = 0, K2 = 0, K3 = 0 })));
    }

    [Fact]
    public async Task A_stream_is_kept_beside_its_recording_and_detected_in_again()
    {
        using var take = new FilmedTake(seconds: 3);
        using var server = new MjpegServer();
        var playing = server.PlayAsync(take.Jpegs(), rateHz: 5, TestContext.Current.CancellationToken);
        var recording = take.Folder.Locate("take.mcap");
        var video = take.Folder.Locate("take.front.mkv");
        var session = take.Session($"url = 'http://anna:secret@{server.Url.Authority}/video'");
        using (var service = await RunningService.StartAsync("serve", session, "--record", recording, "--record-video"))
            await service.FinishAsync();
        await playing;
        Assert.DoesNotContain("secret", Recording.TryOpen(recording)!.Session.Source!.Text);
        Assert.StartsWith("640,480,", Ffmpeg.Probe(video));

        var output = (await Executable.RunAsync("refine", recording, "--out", take.Output, "--overlay")).Succeeded();
        Assert.Contains("Detecting in take.front.mkv", output);
        Assert.StartsWith("640,480,", Ffmpeg.Probe(take.Folder.Locate("out/refined/front.overlay.mp4")));

        File.Move(Ffmpeg.Make(Blank, "", take.Folder.Locate("other.mkv")), video, overwrite: true);
        Assert.Contains(
            "not kept with this recording",
            (await Executable.RunAsync("refine", recording, "--out", take.Output)).Succeeded());
    }

    [Theory]
    [InlineData("video = 'page.mp4'", "Going on without the camera", "not a video")]
    [InlineData(
        "video = 'blank.mp4'\nsize = [1920, 1080]\nintrinsics = [1300, 1300, 960, 540]",
        "Going on without the camera",
        "cropped")]
    [InlineData("video = 'blank.mp4'", "(blank.mp4) sees nobody", null)]
    public async Task The_IMUs_are_tracked_whatever_is_wrong_with_a_video(string keys, string warning, string? refusal)
    {
        using var take = new FilmedTake(seconds: 3);
        take.Folder.Write("page.mp4", "<html></html>");
        Ffmpeg.Make(Blank, "", take.Folder.Locate("blank.mp4"));
        Assert.Contains(
            warning, (await Executable.RunAsync("track", take.Session(keys), "--out", take.Output)).Succeeded());
        Assert.NotEmpty(ResultReader.ReadPoses(take.Folder.Locate("out/live/a.csv")));
        if (refusal is not null)
            Assert.Contains(refusal, (await Executable.RunAsync("check", take.Session(keys))).Refused());
    }

    [Fact]
    public async Task Without_ffmpeg_or_a_library_the_IMUs_are_tracked_and_a_camera_gets_the_remedy()
    {
        Tool.RequireLinux();
        using var take = new FilmedTake(seconds: 3);
        var video = Ffmpeg.Make(Blank, "", take.Folder.Locate("blank.mp4"));
        var program = take.Folder.Write("program/libonnxruntime.so", "not a library")
            .Replace("libonnxruntime.so", "viplive");
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory)
            .Where(file => Path.GetExtension(file) is ".dll" or ".json" or "" || Path.GetFileName(file) == "libSkiaSharp.so"))
        {
            File.Copy(file, take.Folder.Locate($"program/{Path.GetFileName(file)}"));
        }

        Task<Outcome> RunAsync(params string[] arguments) =>
            Executable.RunProgramAsync("env", ["PATH=", program, .. arguments]);

        Assert.DoesNotContain(
            "ffmpeg", (await RunAsync("track", take.Folder.Locate("session.toml"), "--out", take.Output)).Succeeded());
        Assert.Contains(
            "apt-get install ffmpeg", (await RunAsync("detect", video, "--out", take.Folder.Locate("a.jsonl"))).Refused());
        Assert.Contains("Unzip libOpenCvSharpExtern.so", (await RunAsync("lens", video, "--board", "8x6")).Refused());
        string[] serve = ["serve", take.Session("driver = 'browser'"), "--grpc-port", "0", "--http-port", "0"];
        var served = (await RunAsync([.. serve, "--seconds", "2"])).Succeeded();
        Assert.Contains("Going on without the cameras. ONNX Runtime", served);
        Assert.Matches(@"with [1-9]\d* frames of poses", served);
    }

    [Fact]
    public async Task Detect_writes_keypoints_that_a_session_reads_and_never_overwrites_the_video()
    {
        using var take = new FilmedTake(seconds: 1);
        var video = take.Film();
        var keypoints = take.Folder.Locate("front.jsonl");
        var overlay = take.Folder.Locate("new/overlay.mp4");
        Assert.Contains(
            "overwrite",
            (await Executable.RunAsync("detect", video, "--out", keypoints, "--overlay", video)).Refused());
        Assert.False(File.Exists(keypoints));

        var output = (await Executable.RunAsync(
            "detect", video, "--out", keypoints, "--overlay", overlay, "--quality", "live")).Succeeded();
        var session =
            take.Session($"keypoints = 'front.jsonl'\n{output[output.IndexOf("size =", StringComparison.Ordinal)..]}");
        var frames = TakeReader.Read(SessionFile.Load(session)).KeypointFrames[0];
        Assert.Equal(
            Enumerable.Range(0, 10).Select(index => (index / 10.0, 1)),
            frames.Select(frame => (frame.TimeSeconds, frame.People.Count)));
        Assert.Equal("640,480,10", Ffmpeg.Probe(overlay));
    }

    [Fact]
    public async Task What_lens_prints_and_what_it_writes_both_go_straight_into_a_session()
    {
        using var take = new FilmedTake(seconds: 1);
        BoardPhotographs.Write(take.Folder.Root, isCharuco: false, tiltRadians: 0.45);
        var video = Ffmpeg.Make(take.Folder.Locate("view%d.png"), "-crf 10", take.Folder.Locate("board.mp4"));
        var file = take.Folder.Locate("Calib.toml");
        Assert.Contains("found in 0 of 9", (await Executable.RunAsync("lens", video, "--board", "12x9")).Refused());

        var output = (await Executable.RunAsync("lens", video, "--board", "8x6", "--out", file)).Succeeded();
        var pasted =
            string.Join('\n', output.Split('\n').Where(line => line.Contains(" = [", StringComparison.Ordinal)));
        var lens = SessionFile.Load(take.Session($"device = 0\n{pasted}")).Cameras[0].Lens!;
        Assert.Equal(lens, SessionFile.Load(take.Session("device = 0\ncalibration = 'Calib.toml'")).Cameras[0].Lens);
        Assert.Equal(BoardPhotographs.Lens.FocalX, lens.FocalX, tolerance: 5);
        Assert.Contains(
            "does not exist yet",
            (await Executable.RunAsync("lens", video, "--board", "8x6", "--out", file)).Refused());
    }

    [Fact]
    public async Task Check_asks_a_live_camera_for_a_picture()
    {
        using var take = new FilmedTake(seconds: 1);
        using var server = new MjpegServer();
        var playing = server.PlayAsync(take.Jpegs(), FilmedTake.RateHz, TestContext.Current.CancellationToken);
        Assert.Contains(
            "sends pictures of 640 x 480",
            (await Executable.RunAsync("check", take.Session($"url = '{server.Url}'"))).Succeeded());
        await playing;
        Assert.Contains(
            "There is no camera at",
            (await Executable.RunAsync("check", take.Session("device = 'absent'"))).Succeeded());
    }
}
