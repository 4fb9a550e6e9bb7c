using System.CommandLine;
using System.Diagnostics;
using Microsoft.Extensions.Time.Testing;
using VipLive.Realtime;

namespace VipLive.Benchmarks;

/// <summary>
/// Runs the real tracker and server with 100 clients on loopback, on a clock that moves as fast as the healthy clients can read.
/// It tests what goes wrong over time; whether they can keep up with the real clock is not tested.
/// </summary>
internal static class SoakBenchmark
{
    private const int ReportCount = 12;

    // Half of the shortest queue that the server keeps for a client.
    private const int LargestBacklog = 4;

    // Calibration keeps most of a minute, so memory rises until then.
    private const double ShortestJudgedSeconds = 300;
    private const double LargestGrowthBytes = 8e6;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly (ClientHabit Habit, int Count)[] Crowd =
        [(ClientHabit.Healthy, 70), (ClientHabit.Stalled, 15), (ClientHabit.Reconnecting, 15)];

    public static Command Command()
    {
        var minutes = new Option<double>("--minutes") { Description = "Simulated time.", DefaultValueFactory = _ => 60 };
        var rate = new Option<double>("--rate") { Description = "Poses and samples a second.", DefaultValueFactory = _ => 30 };
        var command = new Command("soak", "Serves 100 clients while sensors drop out, and checks memory and every pose.") { minutes, rate };
        command.SetAction((parsed, cancellation) => RunAsync(60 * parsed.GetValue(minutes), parsed.GetValue(rate), cancellation));
        return command;
    }

    private static async Task<int> RunAsync(double seconds, double rateHz, CancellationToken cancellation)
    {
        var sensors = new SoakSensors(seconds, rateHz);
        var time = new FakeTimeProvider();
        await using var service = await LoopbackService.StartAsync(sensors.Session, new(time));
        List<SoakClient> clients =
        [
            .. Crowd.SelectMany(group => Enumerable.Repeat(group.Habit, group.Count))
                .Select((habit, index) =>
                    new SoakClient(service, habit, index % 5 == 0 ? V1.PoseStream.Smoothed : V1.PoseStream.Newest, index)),
        ];
        Console.WriteLine($"{seconds / 60} simulated minutes at {rateHz} Hz; 13 IMUs and a camera: {SoakSensors.Description}");
        Console.WriteLine(
            $"clients: {string.Join(", ", Crowd.Select(group => $"{group.Count} {group.Habit}"))}; a fifth read the smoothed stream");

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var runs = clients.ToLookup(client => client.Habit == ClientHabit.Stalled, client => client.RunAsync(stop.Token));
        await Task.WhenAll(clients.Select(client => client.Subscribed)).WaitAsync(Patience, cancellation);
        var healthy = clients.FindAll(client => client.Habit == ClientHabit.Healthy);
        var heaps = await Task.Factory.StartNew(
            () => Drive(service.Pipeline, sensors, time, healthy, seconds, cancellation),
            cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await Task.WhenAll(runs[false]).WaitAsync(Patience, cancellation);
        await stop.CancelAsync();
        await Task.WhenAll(runs[true]);

        var isSolved = Check(service.FailureCount == 0, $"the estimator recovered from {service.FailureCount} failures");
        bool[] passed = [isSolved, .. Judge(service.Pipeline, clients, seconds), JudgeMemory(heaps, seconds)];
        return passed.All(check => check) ? 0 : 1;
    }

    /// <summary>Returns the live heap at each report.</summary>
    private static List<long> Drive(
        LivePipeline pipeline, SoakSensors sensors, FakeTimeProvider time, List<SoakClient> healthy, double seconds,
        CancellationToken cancellation)
    {
        var feed = sensors.FeedTo(pipeline.Intake);
        var wall = Stopwatch.StartNew();
        var heaps = new List<long>();
        Console.WriteLine("simulated min   real s   processor s   live heap MB   working set MB   streams");
        pipeline.Clock.Start();
        while (heaps.Count < ReportCount)
        {
            cancellation.ThrowIfCancellationRequested();
            time.Advance(TimeSpan.FromSeconds(Math.Max(0, pipeline.NextTickSeconds - pipeline.Clock.NowSeconds)));
            feed();
            pipeline.Tick();
            AwaitClients(healthy, LargestBacklog);
            if (pipeline.Clock.NowSeconds < seconds * (heaps.Count + 1) / ReportCount)
                continue;
            heaps.Add(GC.GetTotalMemory(forceFullCollection: true));
            Console.WriteLine(
                $"{pipeline.Clock.NowSeconds / 60,13:0.0} {wall.Elapsed.TotalSeconds,8:0} "
                + $"{Environment.CpuUsage.TotalTime.TotalSeconds,13:0.0} "
                + $"{heaps[^1] / 1e6,14:0.0} {Environment.WorkingSet / 1e6,16:0} "
                + $"{pipeline.Newest.SubscriberCount + pipeline.Smoothed.SubscriberCount,9}");
        }

        // The end empties the smoother's window into the queues at once.
        AwaitClients(healthy, 0);
        pipeline.Finish();
        return heaps;
    }

    private static void AwaitClients(List<SoakClient> healthy, int largestBacklog)
    {
        for (var started = Stopwatch.GetTimestamp(); healthy.Exists(client => client.Backlog > largestBacklog); Thread.Sleep(1))
        {
            if (Stopwatch.GetElapsedTime(started) > Patience)
                throw new TimeoutException("A healthy client has stopped getting poses.");
        }
    }

    private static IEnumerable<bool> Judge(LivePipeline pipeline, List<SoakClient> clients, double seconds)
    {
        // Nothing is sent before the calibration pose has been held.
        var expected = (seconds - pipeline.Session.Calibration.Held!.Value.EndSeconds) * pipeline.Session.RateHz;
        var frames = pipeline.Newest.FrameCount;
        yield return Check(frames >= expected - 1 && pipeline.Smoothed.FrameCount == frames, $"{frames} frames on each stream, one a tick");

        var unsound = clients.Sum(client => client.UnsoundCount);
        var disordered = clients.Sum(client => client.DisorderedCount);
        yield return Check(
            unsound + disordered == 0,
            $"{clients.Sum(client => client.ReceivedCount)} frames read: {unsound} not finite, {disordered} out of order");

        var missed = clients.Where(client => client.Habit == ClientHabit.Healthy)
            .Sum(client => client.PublishedCount - client.ReceivedCount);
        var dropped = pipeline.Newest.DroppedCount + pipeline.Smoothed.DroppedCount;
        var reconnections = clients.Sum(client => client.ConnectionCount - 1);
        yield return Check(
            missed == 0, $"healthy clients missed {missed} frames; others lost {dropped} and reconnected {reconnections} times");
    }

    /// <summary>Takes the least of four reports, since a round of calibration may be under way at a report.</summary>
    private static bool JudgeMemory(List<long> heaps, double seconds)
    {
        if (seconds < ShortestJudgedSeconds)
        {
            Console.WriteLine($"memory is not judged in less than {ShortestJudgedSeconds / 60} minutes");
            return true;
        }

        var growthBytes = heaps[^4..].Min() - heaps[2..6].Min();
        return Check(
            growthBytes < LargestGrowthBytes, $"the live heap grew by {growthBytes / 1e6:0.0} MB from reports 3 to 6 to the last four");
    }

    private static bool Check(bool isMet, string text)
    {
        Console.WriteLine($"{(isMet ? "ok" : "FAILED")}: {text}");
        return isMet;
    }
}
