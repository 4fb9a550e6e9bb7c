using System.CommandLine;
using System.Diagnostics;
using VipLive.Fusion.Refining;
using VipLive.Sessions;

namespace VipLive.Benchmarks;

/// <summary>Times the refinement of simulated takes of several lengths, and reports the process's peak memory.</summary>
internal static class RefineBenchmark
{
    public static Command Command()
    {
        var seconds = new Argument<double[]>("SECONDS")
        {
            Description = "The takes' lengths, shortest first.",
            DefaultValueFactory = _ => [60, 600],
        };
        var command = new Command("refine", "Times refinement: 13 IMUs and one camera at 60 Hz.") { seconds };
        command.SetAction(parsed => Array.ForEach(parsed.GetRequiredValue(seconds), Run));
        return command;
    }

    private static void Run(double seconds)
    {
        var take = Scenes.Studio().ToTake(seconds);
        var clock = Stopwatch.StartNew();
        var processor = Environment.CpuUsage.TotalTime;
        var refinement = TakeRefiner.Refine(take, TrackingMethod.Default, progress: null, CancellationToken.None);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{seconds} s, {refinement.Poses[0].Count} frames: {clock.Elapsed.TotalSeconds:0.0} s on {Environment.ProcessorCount} cores "
            + $"({seconds / clock.Elapsed.TotalSeconds:0.0} times real time, "
            + $"{(Environment.CpuUsage.TotalTime - processor).TotalSeconds:0.0} s of processor time), "
            + $"peak memory {process.PeakWorkingSet64 / 1e6:0} MB with the take");
    }
}
