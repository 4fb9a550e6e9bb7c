using System.CommandLine;
using VipLive.Body;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>Solves seeded scenes whose set-up is right, so that every repair or doubt is a false one.</summary>
internal static class AlarmBenchmark
{
    private static readonly IReadOnlyList<Segment>[] Worn =
        [Rigs.Five, Rigs.Six, Rigs.Seven, Rigs.Eight, Rigs.Thirteen];

    public static Command Command()
    {
        var seeds = new Option<int>("--seeds") { Description = "How many scenes.", DefaultValueFactory = _ => 100 };
        var seconds =
            new Option<double>("--seconds") { Description = "The length of each.", DefaultValueFactory = _ => 15 };
        var live = new Option<bool>("--live") { Description = "Track them instead of refining them." };
        var command =
            new Command("alarms", "Counts false repairs and false alarms.") { seeds, seconds, live, Settings.Option };
        command.SetAction(parsed =>
            Run(parsed.GetValue(seeds), parsed.GetValue(seconds), parsed.GetValue(live), Settings.Of(parsed)));
        return command;
    }

    private static int Run(int seedCount, double seconds, bool isLive, EstimatorOptions options)
    {
        var found = Enumerable.Range(0, seedCount)
            .AsParallel()
            .AsOrdered()
            .Select(seed => Findings(SceneOf(seed).ToTake(seconds), isLive, options))
            .ToList();
        foreach (var (seed, findings) in found.Index())
            findings.ForEach(finding => Console.WriteLine($"{seed}: {finding.Verdict}: {finding.Message}"));
        var alarmCount = found.Count(findings => findings.Count > 0);
        Console.WriteLine($"{alarmCount} of {seedCount} scenes had a false repair or alarm");
        return alarmCount == 0 ? 0 : 1;
    }

    private static Scene SceneOf(int seed) => new()
    {
        Seed = seed,
        RateHz = 30,
        Subjects = [new("a", new Performer(new() { Seed = seed, FacingRadians = seed }), Worn[seed % Worn.Length])],
        Cameras = seed % 3 == 0 ? [new()] : [],
    };

    private static List<Finding> Findings(Take take, bool isLive, EstimatorOptions options) => isLive
        ? [.. TakeTracker.Run(take, options).SelectMany(tick => tick.Assessment?.Findings ?? [])]
        : [.. TakeRefiner.Refine(take, options, progress: null, CancellationToken.None).Assessment.Findings];
}
