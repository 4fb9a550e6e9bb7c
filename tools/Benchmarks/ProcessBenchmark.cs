using System.CommandLine;
using System.Diagnostics;

namespace VipLive.Benchmarks;

/// <summary>
/// Times <c>refine</c> and <c>track</c> as whole processes. Builds take turns, so that a machine whose speed drifts
/// treats them alike.
/// </summary>
internal static class ProcessBenchmark
{
    public static Command Command()
    {
        var session = new Argument<FileInfo>("SESSION");
        var programs = new Argument<FileInfo[]>("VIPLIVE")
        {
            Description = "The programs. Each is compared with the first.",
            Arity = ArgumentArity.OneOrMore,
        };
        var runs = new Option<int>("--runs") { DefaultValueFactory = _ => 5 };
        var command = new Command("processes", "Times builds of viplive side by side.") { session, programs, runs };
        command.SetAction(parsed =>
        {
            foreach (var verb in (string[])["refine", "track"])
                Run(verb, parsed.GetRequiredValue(session), parsed.GetRequiredValue(programs), parsed.GetValue(runs));
        });
        return command;
    }

    private static void Run(string verb, FileInfo session, FileInfo[] programs, int runCount)
    {
        var runs = Enumerable.Range(0, runCount)
            .Select(_ => Array.ConvertAll(programs, program => Seconds(program, verb, session)))
            .ToList();
        double Median(int program) => Percentiles.Of(runs.Select(run => run[program]), 50);
        foreach (var (index, program) in programs.Index())
            Console.WriteLine($"{verb}: median {Median(index):0.00} s, {Median(0) / Median(index):0.00} x, {program}");
    }

    private static double Seconds(FileInfo program, string verb, FileInfo session)
    {
        var output = Directory.CreateTempSubdirectory("viplive-benchmark-");
        try
        {
            var started = Stopwatch.GetTimestamp();
            string[] arguments = [verb, session.FullName, "--out", output.FullName];
            using var process =
                Process.Start(new ProcessStartInfo(program.FullName, arguments) { RedirectStandardOutput = true })!;
            var printed = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? Stopwatch.GetElapsedTime(started).TotalSeconds
                : throw new InvalidOperationException($"{program} {verb} failed: {printed}");
        }
        finally
        {
            output.Delete(recursive: true);
        }
    }
}
