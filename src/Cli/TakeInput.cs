using System.CommandLine;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>The one step from a command's INPUT to a take that has passed its checks.</summary>
/// <param name="Warnings">What weakens the take without ruining it.</param>
internal sealed record TakeInput(Take Take, IReadOnlyList<string> Warnings)
{
    public static Argument<string> CreateArgument() => new("INPUT") { Description = "A session file, or a recording." };

    /// <summary>Reads the files that a session names, and opens its videos. Nothing is checked yet.</summary>
    /// <param name="isStrict">
    /// Whether to refuse a video that cannot be used, even if IMUs could track without it.
    /// </param>
    public static TakeInput Open(Session session, bool isStrict = false)
    {
        var videos = new VideoCameras(keepsGoing: !isStrict && session.Imus.Count > 0);
        return new(videos.Open(TakeReader.Read(session)), videos.Warnings);
    }

    /// <summary>Reads and checks everything but the pictures in videos.</summary>
    public static TakeInput Inspect(Session session, bool isStrict = false) => Open(session, isStrict).Checked();

    /// <summary>Files that are played beside live sensors are not a whole take, and are not checked as one.</summary>
    public static TakeInput ToServe(Session session) => session.LiveSensors().Any() ? Open(session) : Inspect(session);

    /// <summary>A take that is ready to be solved: every camera has its keypoints.</summary>
    public static TakeInput Load(string path, DetectorQuality quality, Report report, CancellationToken cancellation) =>
        Load(SessionFile.Load(path), quality, report, cancellation);

    public static TakeInput Load(Session session, DetectorQuality quality, Report report, CancellationToken cancellation)
    {
        CommandLog.Shared.Opened(Outlines.Of(session));
        DeviceInput.RequireNone(session);
        var opened = Open(session);

        // A fault in the other files should not cost the wait for detection.
        var inspected = opened.Checked();
        if (opened.Take.Session.Cameras.All(camera => camera.VideoFile is null))
            return inspected;

        var videos = new VideoCameras(keepsGoing: opened.Take.Session.Imus.Count > 0);
        var take =
            report.WithDetection((cache, show) => videos.Detect(opened.Take, quality, cache, show, cancellation));
        return new TakeInput(take, [.. opened.Warnings, .. videos.Warnings]).Checked();
    }

    private TakeInput Checked() => this with { Warnings = [.. Warnings, .. TakeChecks.Run(Take)] };
}
