using System.CommandLine;
using Grpc.Core;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>
/// Times the way from a sample to a gRPC client. Samples arrive just as their tick is due, so that none waits for it. The time runs
/// from then until the client holds the decoded pose, and so includes a tick that starts late.
/// </summary>
internal static class LatencyBenchmark
{
    public static Command Command()
    {
        var subjects = new Option<int>("--subjects") { DefaultValueFactory = _ => 1 };
        var rate = new Option<double>("--rate") { Description = "Poses and samples a second.", DefaultValueFactory = _ => 60 };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 60 };
        var command = new Command("latency", "Times samples to a gRPC client on loopback: 13 IMUs on each subject, and one camera.")
        {
            subjects, rate, seconds,
        };
        command.SetAction((parsed, cancellation) =>
            RunAsync(Scenes.Studio(parsed.GetValue(subjects), parsed.GetValue(rate)).ToTake(parsed.GetValue(seconds)), cancellation));
        return command;
    }

    private static async Task RunAsync(Take take, CancellationToken cancellation)
    {
        var session = take.Session;
        var clock = new SessionClock(TimeProvider.System, take.Span().StartSeconds);
        await using var service = await LoopbackService.StartAsync(session, clock);
        using var channel = service.Connect();
        using var call = new V1.PoseService.PoseServiceClient(channel).StreamPoses(new(), cancellationToken: cancellation);
        await call.ResponseHeadersAsync;
        await ClientWarmUp.RunAsync(cancellation);

        var stolen = new StolenTime();
        var running = service.Pipeline.RunAsync(Playback.Of(take), double.PositiveInfinity, cancellation);
        List<double> milliseconds = [];
        await foreach (var frame in call.ResponseStream.ReadAllAsync(cancellation))
            milliseconds.Add(1000 * (clock.NowSeconds - frame.CaptureTimeSeconds));
        await running;

        var lost = service.Pipeline.Newest.FrameCount - milliseconds.Count;
        Console.Write($"{session.Subjects.Count} subject(s) at {session.RateHz} Hz, ");
        Console.WriteLine($"{milliseconds.Count} frames: {Percentiles.Describe(milliseconds)}");
        Console.WriteLine($"the longest was frame {milliseconds.IndexOf(milliseconds.Max()) + 1}");
        Console.WriteLine($"first 3 s of poses: {Percentiles.Describe(milliseconds.Take((int)(3 * session.RateHz)))}");
        Console.WriteLine($"later than a frame: {milliseconds.Count(value => value > 1000 / session.RateHz)}; "
            + $"ticks skipped: {service.Pipeline.Status.SkippedTickCount}; frames lost on the way: {lost}");
        Console.WriteLine(stolen);
    }
}
