using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Fusion.Factors;

internal enum SolveStage
{
    /// <summary>One stretch's frames, while calibrating.</summary>
    Stretch,
    Constants,
    Association,
    FinalPass,
}

/// <param name="Subject">Null if it concerns everybody.</param>
internal readonly record struct SolveFailure(SolveStage Stage, TimeRange Times, int? Subject = null)
{
    private const string Remedy = "Look for wild values in the data there. If there are none, please report this.";

    public string Message
    {
        get
        {
            var when = Invariant($"between {Times.StartSeconds:0.0} and {Times.EndSeconds:0.0} s");
            return Stage switch
            {
                SolveStage.Stretch =>
                    $"Self-calibration could not solve the motion {when}, and did without it. {Remedy}",
                SolveStage.Constants =>
                    $"Self-calibration failed {when}, so the sensors' mountings and headings may be off. {Remedy}",
                SolveStage.Association =>
                    $"Too many detections competed {when} to find the best match, so some may be given to the "
                        + "wrong person or to nobody. Check the poses there.",
                _ => $"The solver failed {when}, so poses there are rough guesses. {Remedy}",
            };
        }
    }
}

/// <summary>The solves that failed, so that the user hears of each. Safe to add to from several threads.</summary>
internal sealed class SolveFailures
{
    private readonly Lock gate = new();
    private readonly List<SolveFailure> failures = [];

    public void Add(SolveFailure failure)
    {
        lock (gate)
            failures.Add(failure);
    }

    /// <summary>Forgets a stage's failures as it is run again, since only the last run's result stands.</summary>
    public void Forget(SolveStage stage)
    {
        lock (gate)
            failures.RemoveAll(failure => failure.Stage == stage);
    }

    public SolveFailure[] ToArray()
    {
        lock (gate)
            return [.. failures];
    }

    /// <summary>One for each stage that failed, from its first failure to its last.</summary>
    public IEnumerable<Finding> Findings() =>
        from failure in ToArray()
        group failure.Times by failure.Stage into stage
        orderby stage.Key
        let times = new TimeRange(stage.Min(each => each.StartSeconds), stage.Max(each => each.EndSeconds))
        select new Finding(
            stage.Key == SolveStage.FinalPass ? Verdict.Bad : Verdict.Doubtful,
            new SolveFailure(stage.Key, times).Message);
}
