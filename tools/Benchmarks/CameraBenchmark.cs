using System.CommandLine;
using System.Diagnostics;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Testing;
using VipLive.Vision;

namespace VipLive.Benchmarks;

/// <summary>Times the detector on one core, and then the whole live pipeline with the video as a 720p MJPEG stream.</summary>
internal static class CameraBenchmark
{
    private const int MostPictures = 300;
    private const int StreamRateHz = 30;
    private const double WarmUpSeconds = 4;

    public static Command Command()
    {
        var video = new Argument<FileInfo>("VIDEO") { Description = "A video of one person." };
        var seconds = new Option<double>("--seconds") { Description = "How long to stream.", DefaultValueFactory = _ => 20 };
        var command = new Command("camera", "Times keypoint detection, alone and beside live tracking.") { video, seconds };
        command.SetAction(async (parsed, cancellation) =>
        {
            var jpegs = ReadAt720p(parsed.GetRequiredValue(video).FullName);
            foreach (var quality in Enum.GetValues<DetectorQuality>())
                TimeDetector(quality, jpegs, cancellation);
            await TimeStreamAsync(jpegs, parsed.GetValue(seconds), cancellation);
        });
        return command;
    }

    /// <summary>Forwards and then backwards, so that it loops without a jump.</summary>
    private static List<byte[]> ReadAt720p(string path)
    {
        using var folder = new ScratchFolder();
        using var video = VideoReader.Open(path);
        var size = video.Size.Width > video.Size.Height ? "1280:720" : "720:1280";
        string[] options = ["-frames:v", $"{MostPictures}", "-vf", $"scale={size}:flags=area", "-q:v", "3"];
        using var ffmpeg =
            Process.Start("ffmpeg", ["-nostdin", "-v", "error", "-i", path, .. options, folder.Locate("%04d.jpg")]);
        ffmpeg.WaitForExit();
        var jpegs = Directory.GetFiles(folder.Root).Order(StringComparer.Ordinal).Select(File.ReadAllBytes).ToList();
        return [.. jpegs, .. Enumerable.Reverse(jpegs)];
    }

    private static void TimeDetector(DetectorQuality quality, List<byte[]> jpegs, CancellationToken cancellation)
    {
        const int WarmUpPictures = 20;
        using var models = DetectorModels.Load(quality, threads: 1, (_, _) => { }, cancellation);
        var detector = new PoseDetector(models);
        var runs = jpegs.Select((jpeg, index) =>
        {
            using var picture = Skia.DecodeJpeg(jpeg)!;
            var started = Stopwatch.GetTimestamp();
            var cpuBefore = Environment.CpuUsage.TotalTime;
            var people = detector.Detect(picture, (double)index / StreamRateHz).Length;
            var wall = Stopwatch.GetElapsedTime(started);
            var cpu = Environment.CpuUsage.TotalTime - cpuBefore;
            return (Wall: wall.TotalMilliseconds, Cpu: cpu.TotalMilliseconds, People: people);
        }).ToList()[Math.Min(WarmUpPictures, jpegs.Count / 2)..];
        var wall = runs.Select(run => run.Wall).Order().ToList();
        Console.WriteLine(
            $"{quality} detector, {runs.Average(run => run.People):0.00} people a picture: mean {wall.Average():0.0} ms, "
            + $"median {wall[wall.Count / 2]:0.0}, 95th percentile {wall[wall.Count * 95 / 100]:0.0}; "
            + $"CPU {runs.Average(run => run.Cpu):0.0} ms");
    }

    /// <summary>
    /// The demo's simulated rig is tracked with its own simulated camera, so the solver has its usual work beside the detector's.
    /// </summary>
    private static async Task TimeStreamAsync(List<byte[]> jpegs, double seconds, CancellationToken cancellation)
    {
        using var server = new MjpegServer();
        var take = DemoScene.Create().ToTake(WarmUpSeconds + seconds + 1);
        var streamed = new CameraSettings { Id = "stream", Url = server.Url, Size = PictureSize.Usual, Layout = PoseDetector.Layout };
        var session = take.Session with { Cameras = [.. take.Session.Cameras, streamed] };
        using var cameras = new LiveCameras(session, (_, _) => { }, cancellation);
        using var tracker = new LiveTracker(session, TrackingMethod.Default, new ThreadedWork());
        using var pipeline = new LivePipeline(session, tracker, new(TimeProvider.System));

        var playing = server.PlayAsync(jpegs, StreamRateHz, cancellation);
        var running = pipeline.RunAsync([.. Playback.Of(take), .. cameras.Sources], WarmUpSeconds + seconds, cancellation);
        await Task.Delay(TimeSpan.FromSeconds(WarmUpSeconds), cancellation);
        var before = pipeline.Status;
        var posesBefore = pipeline.Newest.FrameCount;
        var cpuBefore = Environment.CpuUsage.TotalTime;
        await Task.WhenAll(running, playing);

        var after = pipeline.Status;
        var elapsedSeconds = after.TimeSeconds - before.TimeSeconds;
        var pictureCount = after.Sensors[^1].ReceivedCount - before.Sensors[^1].ReceivedCount;
        Console.WriteLine(
            $"MJPEG at {StreamRateHz} fps for {elapsedSeconds:0} s: {pictureCount / elapsedSeconds:0.0} pictures and "
            + $"{(pipeline.Newest.FrameCount - posesBefore) / elapsedSeconds:0.0} poses a second, {after.SkippedTickCount} ticks skipped, "
            + $"pose latency {1000 * after.Latency.MedianSeconds:0.0} ms (99th percentile {1000 * after.Latency.P99Seconds:0.0}), "
            + $"{(Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds / elapsedSeconds:0.00} cores");
    }
}
