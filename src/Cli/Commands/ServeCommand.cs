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

            if (DeviceInput.Find(parsed.GetRequiredValue(input)) is { } session)
            {
                await LiveService.RunAsync(DeviceInput.Open(session), settings, cancellation);
                return;
            }

            var (take, warnings) = TakeInput.Load(parsed.GetRequiredValue(input));
            new Report(settings.Output).Lines("warning", warnings);
            await LiveService.RunAsync(new(take.Session, Playback.Of(take), take.Span().StartSeconds), settings, cancellation);
        });
        return command;
    }
}
