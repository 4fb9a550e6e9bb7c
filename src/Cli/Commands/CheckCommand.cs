using System.CommandLine;
using VipLive.Cli.Live;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class CheckCommand
{
    public static Command Create()
    {
        var input = TakeInput.CreateArgument();
        var command = new Command("check", "Validate a session and its data, and summarise each sensor and camera.") { input };
        command.SetAction(async (parsed, cancellation) =>
        {
            var report = new Report(parsed.InvocationConfiguration.Output);
            if (Recording.TryOpen(parsed.GetRequiredValue(input)) is { } recording)
            {
                CommandLog.Shared.Opened(Outlines.Of(recording.Session));
                RecordingInput.Check(report, recording);
                return;
            }

            var session = SessionFile.Load(parsed.GetRequiredValue(input));
            CommandLog.Shared.Opened(Outlines.Of(session));
            if (session.LiveSensors().Any())
            {
                await DeviceInput.CheckAsync(report, session, cancellation);
                return;
            }

            var (take, warnings) = TakeInput.Inspect(session, isStrict: true);
            TakeSummary.Write(report, take);
            report.Lines("warning", warnings);
            report.Line(warnings.Count == 0 ? "No problems found." : "The take can be used, with the warnings above.");
        });
        return command;
    }
}
