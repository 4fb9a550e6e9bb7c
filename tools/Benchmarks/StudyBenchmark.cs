using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>Times <c>batch</c> against refining the same trials one by one on one core. It needs Linux.</summary>
internal static class StudyBenchmark
{
    private const int TrialsOfVisit = 10;
    private const int VisitsOfAthlete = 2;
    private const int Parts = 4;

    public static Command Command()
    {
        var program = new Argument<FileInfo>("VIPLIVE");
        var trials = new Option<int>("--trials") { DefaultValueFactory = _ => 200 };
        var seconds = new Option<double>("--seconds") { DefaultValueFactory = _ => 10 };
        var hasStatics = new Option<bool>("--static") { Description = "Call the first trial of each visit static." };
        var sample =
            new Option<int?>("--one-by-one") { Description = "Refine only so many one by one, and scale their time." };
        var command =
            new Command("study", "Times a batch of simulated trials.") { program, trials, seconds, hasStatics, sample };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("viplive-benchmark-");
            try
            {
                var sessions =
                    Write(folder, parsed.GetValue(trials), parsed.GetValue(seconds), parsed.GetValue(hasStatics));
                var sampleCount = Math.Min(parsed.GetValue(sample) ?? int.MaxValue, sessions.Length);
                Run(parsed.GetRequiredValue(program).FullName, folder, sessions, sampleCount);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static string[] Write(DirectoryInfo folder, int count, double seconds, bool hasStatics) =>
    [
        .. ParallelEnumerable.Range(0, count).AsOrdered().Select(trial =>
        {
            var (visit, place) = Math.DivRem(trial, TrialsOfVisit);
            var scene =
                new Scene { Seed = visit, Subjects = [new("a", new Performer(new() { Seed = trial }), Rigs.Seven)] };
            var name = hasStatics && place == 0 ? "static" : $"walk{place}";
            return scene.WriteTake(
                Path.Combine(folder.FullName, "study", $"athlete{visit / VisitsOfAthlete}",
                    $"visit{visit % VisitsOfAthlete}", name), seconds);
        }),
    ];

    private static void Run(string program, DirectoryInfo folder, string[] sessions, int sampleCount)
    {
        string[] batch =
            ["batch", Path.Combine(folder.FullName, "study"), "--out", Path.Combine(folder.FullName, "out")];
        var peaks = new double[Parts];
        var ended = 0;
        var first = Seconds(program, batch, (process, line) =>
        {
            // After the last trial the process may be gone.
            if (!line.StartsWith('[') || ++ended == sessions.Length)
                return;
            ref var peak = ref peaks[Parts * ended / sessions.Length];
            peak = Math.Max(peak, Megabytes(process.Id));
        });
        Console.WriteLine($"batch: {first:0.0} s for {ended} trials on {Environment.ProcessorCount} cores");
        var quarters = string.Join(", ", peaks.Select(peak => $"{peak:0}"));
        Console.WriteLine($"most memory of its processes as a trial ends, by quarter: {quarters} MB");
        Console.WriteLine($"again, unchanged: {Seconds(program, batch):0.0} s");

        var alone = Enumerable.Range(0, sampleCount)
            .Select(index => sessions[index * sessions.Length / sampleCount])
            .Sum(session => Seconds("taskset",
                ["--cpu-list", "0", program, "refine", session, "--out", Path.Combine(folder.FullName, "alone")]));
        var scaled = alone * sessions.Length / sampleCount;
        Console.WriteLine($"one by one on one core: {scaled:0.0} s, from {sampleCount} trials");
        Console.WriteLine($"the batch takes {first / scaled:0.00} of that");
    }

    /// <summary>What a process and its children hold now.</summary>
    private static double Megabytes(int processId)
    {
        var megabytes = 0.0;
        Seconds(
            "ps",
            ["--pid", $"{processId}", "--ppid", $"{processId}", "--format", "rss="],
            (_, kilobytes) => megabytes += double.Parse(kilobytes, CultureInfo.InvariantCulture) * 1024 / 1e6);
        return megabytes;
    }

    private static double Seconds(string program, string[] arguments, Action<Process, string>? heard = null)
    {
        var started = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        while (process.StandardOutput.ReadLine() is { } line)
            heard?.Invoke(process, line);
        process.WaitForExit();
        return process.ExitCode == 0
            ? Stopwatch.GetElapsedTime(started).TotalSeconds
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed.");
    }
}
