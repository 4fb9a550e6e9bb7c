using Spectre.Console;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>
/// Shows the pipeline's status while it runs: a table in a terminal, otherwise plain lines for a log.
/// </summary>
internal static class StatusDisplay
{
    private const double LineIntervalSeconds = 5;

    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(250);

    public static Task ShowAsync(LivePipeline pipeline, Task running, TextWriter output) =>
        IsTerminal(output) ? ShowTableAsync(pipeline, running) : ShowLinesAsync(pipeline, running, output);

    public static bool IsTerminal(TextWriter output) =>
        output == Console.Out && !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    private static Task ShowTableAsync(LivePipeline pipeline, Task running) => AnsiConsole.Live(Text.Empty)
        .Overflow(VerticalOverflow.Ellipsis)
        .Cropping(VerticalOverflowCropping.Bottom)
        .StartAsync(async display =>
        {
            while (await WaitAsync(pipeline, running))
            {
                display.UpdateTarget(
                    StatusTable.Render(pipeline.Session, pipeline.Status, pipeline.Clock.StartSeconds));
            }
        });

    /// <summary>
    /// A line every few seconds, and one as soon as a subject's state changes or an IMU comes or goes.
    /// </summary>
    private static async Task ShowLinesAsync(LivePipeline pipeline, Task running, TextWriter output)
    {
        var dueSeconds = double.NegativeInfinity;
        var shown = pipeline.Status;
        while (await WaitAsync(pipeline, running))
        {
            var status = pipeline.Status;
            var hasChanged = status.Tracker.Subjects
                .Zip(shown.Tracker.Subjects)
                .Any(pair => pair.First.State != pair.Second.State)
                || status
                    .Of(SensorKind.Imu)
                    .Zip(shown.Of(SensorKind.Imu))
                    .Any(pair => pair.First.Source.State != pair.Second.Source.State)
                || status.Outputs.Zip(shown.Outputs).Any(pair => pair.First.State != pair.Second.State);
            if (!hasChanged && status.Recording?.State == shown.Recording?.State && status.TimeSeconds < dueSeconds)
                continue;
            output.WriteLine(StatusText.Line(pipeline.Session, status, pipeline.Clock.StartSeconds));
            shown = status;
            dueSeconds = status.TimeSeconds + LineIntervalSeconds;
        }
    }

    private static async Task<bool> WaitAsync(LivePipeline pipeline, Task running) =>
        await Task.WhenAny(running, Task.Delay(RefreshInterval, pipeline.Clock.Time)) != running;
}
