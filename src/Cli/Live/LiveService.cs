using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Live;

/// <summary>What a live session is fed with.</summary>
/// <param name="StartSeconds">The time of the first tick on the sources' clock.</param>
internal sealed record LiveInput(Session Session, IReadOnlyList<ISource> Sources, double StartSeconds);

/// <summary>Runs sources, pipeline, server and status display together, until the session ends.</summary>
internal static class LiveService
{
    public static async Task RunAsync(LiveInput input, LiveSettings settings, CancellationToken cancellation)
    {
        var output = settings.Output;
        using var tracker = new LiveTracker(input.Session, settings.Method, BackgroundWork.Threaded);
        using var pipeline = new LivePipeline(input.Session, tracker, new(TimeProvider.System, input.StartSeconds));
        await using var server = await LiveServer.StartAsync(pipeline, settings.Server, cancellation);
        output.WriteLine($"gRPC  {server.GrpcAddress.Authority}  (viplive.v1.PoseService/StreamPoses)");
        output.WriteLine($"HTTP  {server.HttpAddress}  (metrics at /metrics)");
        output.WriteLine("Press Ctrl-C to stop.");

        var running = pipeline.RunAsync(input.Sources, settings.DurationSeconds, cancellation);
        try
        {
            await StatusDisplay.ShowAsync(pipeline, running, output);
        }
        finally
        {
            // The stream matters more than its display, so it goes on if the terminal fails.
            await running;
        }

        var elapsedSeconds = pipeline.Status.TimeSeconds - input.StartSeconds;
        var ending = pipeline.Intake.HasEnded ? "The input ended" : "Stopped";
        output.WriteLine($"{ending} after {elapsedSeconds:F1} s, with {pipeline.Newest.FrameCount} frames of poses.");
    }
}
