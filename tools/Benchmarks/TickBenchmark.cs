using System.CommandLine;
using System.Diagnostics;
using VipLive.Fusion.Options;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>
/// Times each tick of the live tracker on a simulated scene, paced by the clock, with calibration on its own thread as in a live
/// session.
/// </summary>
internal static class TickBenchmark
{
    public static Command Command()
    {
        var subjects = new Option<int>("--subjects") { DefaultValueFactory = _ => 1 };
        var rate = new Option<double>("--rate") { Description = "Poses and samples a second.", DefaultValueFactory = _ => 60 };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 30 };
        var delay = new Option<double>("--camera-delay")
        {
            Description = "How many seconds after the motion its pictures come.",
            DefaultValueFactory = _ => 0.025,
        };
        var command = new Command("tick", "Times live ticks: 13 IMUs on each subject, and one camera.") { subjects, rate, seconds, delay, Settings.Option };
        command.SetAction(parsed =>
            Run(Scenes.Studio(parsed.GetValue(subjects), parsed.GetValue(rate), parsed.GetValue(delay)), parsed.GetValue(seconds), Settings.Of(parsed)));
        return command;
    }

    private static void Run(Scene scene, double seconds, EstimatorOptions options)
    {
        var take = scene.ToTake(seconds);
        var assignments = new List<Assignment>();
        using var tracker = new LiveTracker(take.Session, options, new ThreadedWork());
        using var ticks = TakeTracker.Run(take, tracker).GetEnumerator();
        var clock = Stopwatch.StartNew();
        var processor = Environment.CpuUsage.TotalTime;
        var stolen = new StolenTime();
        List<(double Seconds, long Bytes)> timed = [];
        for (var tick = 0; ; tick++)
        {
            Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, tick / take.Session.RateHz - clock.Elapsed.TotalSeconds)));
            var started = Stopwatch.GetTimestamp();
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            if (!ticks.MoveNext())
                break;
            if (ticks.Current.Newest.Count > 0)
                timed.Add((Stopwatch.GetElapsedTime(started).TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - allocated));
            assignments.AddRange(ticks.Current.Assignments);
        }

        var milliseconds = timed.ConvertAll(tick => 1000 * tick.Seconds);
        Console.WriteLine($"{take.Session.Subjects.Count} subject(s) at {take.Session.RateHz} Hz, {timed.Count} ticks: "
            + Percentiles.Describe(milliseconds));
        Console.WriteLine($"first 3 s of poses: {Percentiles.Describe(milliseconds.Take((int)(3 * take.Session.RateHz)))}");
        Console.WriteLine($"longer than a frame: {timed.Count(tick => tick.Seconds > 1 / take.Session.RateHz)} ticks");
        Console.WriteLine(
            $"allocated around the solver: {Percentiles.Of(timed.Select(tick => (double)tick.Bytes), 50):0} bytes a tick at the median");
        Console.WriteLine(
            $"processor time with calibration: {(Environment.CpuUsage.TotalTime - processor) / clock.Elapsed:P0} of one core");
        Console.WriteLine(stolen);
        var truth = scene.TrueAssignments(seconds).ToHashSet();
        Console.WriteLine(
            $"assigned: {assignments.Count(truth.Contains)} rightly of {truth.Count}, {assignments.Except(truth).Count()} wrongly");
    }
}
