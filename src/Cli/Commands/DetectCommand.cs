using System.CommandLine;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class DetectCommand
{
    public static Command Create()
    {
        var video = new Argument<string>("VIDEO") { Description = "A video file." };
        var keypoints = new Option<string>("--out")
        {
            Description = "The keypoint file to write.",
            HelpName = "FILE.jsonl",
            Required = true,
        };
        var overlay = new Option<string>("--overlay")
        {
            Description = "Also write the video with the keypoints drawn in.",
            HelpName = "FILE.mp4",
        };
        var quality = new Option<string>("--quality")
        {
            Description = "Offline is better, live is faster.",
            DefaultValueFactory = _ => "offline",
        };
        quality.AcceptOnlyFromAmong("offline", "live");
        var command = new Command("detect", "Find people's keypoints in a video.") { video, keypoints, overlay, quality };
        command.SetAction((parsed, cancellation) =>
        {
            var chosen = Enum.Parse<DetectorQuality>(parsed.GetRequiredValue(quality), ignoreCase: true);
            var report = new Report(parsed.InvocationConfiguration.Output);
            Run(parsed.GetRequiredValue(video), parsed.GetRequiredValue(keypoints), parsed.GetValue(overlay), chosen, report, cancellation);
            return Task.CompletedTask;
        });
        return command;
    }

    private static void Run(
        string path, string keypointsPath, string? overlayPath, DetectorQuality quality, Report report, CancellationToken cancellation)
    {
        using var video = VideoReader.Open(path);
        using var keypointsFolder = FolderOf(keypointsPath, ".jsonl", path);
        using var overlayFolder = overlayPath is null ? null : FolderOf(overlayPath, ".mp4", path);
        var frames = report.WithDetection((cache, show) =>
        {
            using var detector = new VideoDetector(quality, videoCount: 1, cache, show, cancellation);
            var found = detector.Detect(path, quarterTurns: 0, fraction => show("Detecting", fraction));
            if (overlayFolder?.Create(Path.GetFileName(overlayPath)!) is { } stream)
            {
                OverlayVideo.Write(
                    video,
                    stream,
                    (picture, index) => found[index].People.ToList().ForEach(person => OverlayVideo.DrawLimbs(picture, person)),
                    fraction => show("Drawing", fraction),
                    cancellation);
            }

            return found;
        });
        KeypointLinesWriter.Write(keypointsFolder.CreateText(Path.GetFileName(keypointsPath)), frames);
        keypointsFolder.Commit();
        overlayFolder?.Commit();

        var seen = frames.Count(frame => frame.People.Count > 0);
        report.Lines("warning", VideoCameras.CheckLength(video, frames));
        report.Line(seen > 0
            ? $"Found people in {seen} of {frames.Length} pictures, up to {frames.Max(frame => frame.People.Count)} at once."
            : $"warning: Nobody was found in {frames.Length} pictures. People must be upright, lit, and mostly in view.");
        report.Line($"Wrote {keypointsPath}{(overlayPath is null ? "" : $" and {overlayPath}")}. Its [[cameras]] table needs:");
        report.Line($"size = [{video.Size.Width}, {video.Size.Height}]");
        report.Line($"layout = \"{PoseDetector.Layout.Name}\"");
    }

    private static StagedFolder FolderOf(string path, string extension, string videoPath)
    {
        if (!path.EndsWith(extension, StringComparison.OrdinalIgnoreCase) || Directory.Exists(path))
            throw new InputException(new(path), $"This must name a file that ends in {extension}.", "Choose another name.");
        return Path.GetFullPath(path) == Path.GetFullPath(videoPath)
            ? throw new InputException(new(path), "This would overwrite the video.", "Choose another name.")
            : new(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }
}
