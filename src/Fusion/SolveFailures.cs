using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion;

internal enum SolveStage
{
    /// <summary>One stretch's frames, while calibrating.</summary>
    Stretch,
    Constants,
    Association,
    FinalPass,
}

/// <summary>The solves that failed, so that the user hears of each. Safe to add to from several threads.</summary>
internal sealed class SolveFailures
{
    private const string Remedy = "Look for wild values in the data there. If there are none, please report this.";

    private readonly Lock gate = new();
    private readonly List<(SolveStage Stage, TimeRange Times)> failures = [];

    public void Add(SolveStage stage, TimeRange times)
    {
        lock (gate)
            failures.Add((stage, times));
    }

    /// <summary>Forgets a stage's failures as it is run again, since only the last run's result stands.</summary>
    public void Forget(SolveStage stage)
    {
        lock (gate)
            failures.RemoveAll(failure => failure.Stage == stage);
    }

    /// <summary>One message for each stage that failed.</summary>
    public string[] Describe()
    {
        lock (gate)
            return [.. failures.GroupBy(each => each.Stage, each => each.Times).OrderBy(stage => stage.Key).Select(Describe)];
    }

    private static string Describe(IGrouping<SolveStage, TimeRange> stage)
    {
        var when = Invariant($"between {stage.Min(times => times.StartSeconds):0.0} and {stage.Max(times => times.EndSeconds):0.0} s");
        return stage.Key switch
        {
            SolveStage.Stretch => $"Self-calibration could not solve the motion {when}, and did without it. {Remedy}",
            SolveStage.Constants => $"Self-calibration failed {when}, so the sensors' mountings and headings may be off. {Remedy}",
            SolveStage.Association => $"Too many detections competed {when} to find the best match, so some may be given to the "
                + "wrong person or to nobody. Check the poses there.",
            _ => $"The solver failed {when}, so poses there are rough guesses. {Remedy}",
        };
    }
}
