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
            for (var settings = options.Read(parsed); settings is not null;)
                settings = await ServeAsync(parsed.GetRequiredValue(input), settings, cancellation);
        });
        return command;
    }

    private static async Task<LiveSettings?> ServeAsync(
        string path, LiveSettings settings, CancellationToken cancellation)
    {
        if (Recording.TryOpen(path) is { } recording)
        {
            new Report(settings.Output).Lines("warning", recording.Warnings);
            var played = new LiveInput(
                recording.Session, [new RecordingPlayback(recording)], recording.Span.StartSeconds, recording);
            return await LiveService.RunAsync(played, settings, cancellation);
        }

        var (take, warnings) = TakeInput.ToServe(SessionFile.Load(path));
        take = RawSamples.AsLive(take);
        var report = new Report(settings.Output);
        using var cameras = report.WithProgress(show => new LiveCameras(take.Session, show, cancellation));
        report.Lines("warning", [.. warnings, .. cameras.Warnings, .. TrackerRules.OutputWarnings(take.Session)]);
        ISource[] sources =
            [.. take.Session.LiveSensors().Any() ? DeviceInput.Sources(take) : Playback.Of(take), .. cameras.Sources];
        var input =
            new LiveInput(take.Session, sources, take.Span().StartSeconds) { SessionPath = path, Cameras = cameras };
        return await LiveService.RunAsync(input, settings, cancellation);
    }
}
