using System.CommandLine;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var input = TakeInput.CreateArgument();
        var command = new Command(
            "serve", "Track a session live and stream its poses over gRPC. Files play at their own pace.") { input };
        var options = new LiveOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = options.Read(parsed);
            await using var host = new LiveHost(settings.Server);
            await ServeAsync(parsed.GetRequiredValue(input), settings, host, cancellation);
        });
        return command;
    }

    /// <summary>Serves a file, and again whenever a client asks for a restart.</summary>
    public static async Task ServeAsync(
        string path, LiveSettings settings, LiveHost host, CancellationToken cancellation)
    {
        for (var next = settings; next is not null;)
            next = await ServeOnceAsync(path, next, host, cancellation);
    }

    private static async Task<LiveSettings?> ServeOnceAsync(
        string path, LiveSettings settings, LiveHost host, CancellationToken cancellation)
    {
        if (Recording.TryOpen(path) is { } recording)
        {
            new Report(settings.Output).Lines("warning", recording.Warnings);
            var played = new LiveInput(
                recording.Session, [new RecordingPlayback(recording)], recording.Span.StartSeconds, recording);
            return await LiveService.RunAsync(played, settings, host, cancellation);
        }

        var session = SessionFile.Load(path);
        var (take, warnings) =
            TakeInput.ToServe(session with { SlimeVRListen = settings.SlimeVRListen ?? session.SlimeVRListen });
        take = RawSamples.AsLive(take);
        var report = new Report(settings.Output);
        using var cameras = report.WithProgress(show => new LiveCameras(take.Session, show, cancellation));
        report.Lines("warning", [.. warnings, .. cameras.Warnings, .. TrackerRules.OutputWarnings(take.Session)]);
        ISource[] sources =
            [.. take.Session.LiveSensors().Any() ? DeviceInput.Sources(take) : Playback.Of(take), .. cameras.Sources];
        var input =
            new LiveInput(take.Session, sources, take.Span().StartSeconds) { SessionPath = path, Cameras = cameras };
        return await LiveService.RunAsync(input, settings, host, cancellation);
    }
}
