using System.CommandLine;
using VipLive.Acquisition;
using VipLive.Cli.Live;
using VipLive.Formats;

namespace VipLive.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var input = TakeInput.CreateArgument();
        var command = new Command("serve", "Track a session live and stream its poses over gRPC. Files play at their own pace.") { input };
        var options = new LiveOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var settings = options.Read(parsed);
            if (Recording.TryOpen(parsed.GetRequiredValue(input)) is { } recording)
            {
                new Report(settings.Output).Lines("warning", recording.Warnings);
                var played = new LiveInput(recording.Session, [new RecordingPlayback(recording)], recording.Span.StartSeconds, recording);
                await LiveService.RunAsync(played, settings, cancellation);
                return;
            }

            var live = DeviceInput.Find(parsed.GetRequiredValue(input));
            var (take, warnings) = live is null ? TakeInput.Inspect(parsed.GetRequiredValue(input)) : TakeInput.Open(live);
            var report = new Report(settings.Output);
            using var cameras = report.WithProgress(show => new LiveCameras(take.Session, show, cancellation));
            report.Lines("warning", [.. warnings, .. cameras.Warnings]);
            ISource[] sources = [.. live is null ? Playback.Of(take) : DeviceInput.Sources(take), .. cameras.Sources];
            await LiveService.RunAsync(new(take.Session, sources, take.Span().StartSeconds), settings, cancellation);
        });
        return command;
    }
}
