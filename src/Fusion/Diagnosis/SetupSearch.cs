using VipLive.Body;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>
/// Looks for a better explanation of one subject's IMUs than the session gives. Rivals are tried quickly, the best is
/// followed for as long as one gains, and what remains must win again after self-calibration.
/// </summary>
internal sealed class SetupSearch(Excerpt excerpt, EstimatorOptions estimator, ParallelOptions parallel)
{
    private const int MostSteps = 12;
    private const int MostFinalists = 4;

    private readonly DiagnosisOptions options = estimator.Diagnosis;
    private readonly SetupJudge judge = new(excerpt, estimator);
    private readonly Rivals rivals = new(excerpt, estimator.Diagnosis);

    /// <summary>The session's own explanation with any missing headings filled in, and the best one.</summary>
    public (Setup Declared, Setup Found) Run(bool mayChangePose)
    {
        var declared = Setup.Of(excerpt.Take.Session);
        var lacksForces = declared.Sensors.Any(sensor => !sensor.IsForceKnown);
        declared =
            declared with { Sensors = [.. declared.Sensors.Select(sensor => sensor with { IsForceKnown = true })] };
        var isIncomplete = Rivals.LacksHeadings(declared);
        var first = Each([.. isIncomplete ? rivals.WithHeadings(declared) : [declared]], judge.Try)
            .MinBy(judged => judged.Cost)!;

        // Sensors of one make share their firmware, so where one turns its acceleration the others may too.
        var best = lacksForces ? Improve(first, Rivals.SharedForceTurns(first.Setup)) : first;
        for (var step = 0; step < MostSteps; step++)
        {
            var before = best;
            best = Improve(best, rivals.OfWholeBody(best.Setup, mayChangePose).Concat(OfSuspects(best)));
            var turnsForces = lacksForces || best.Setup.Sensors.Any(sensor => sensor.ForceTurn != Rotation.Identity);
            if (isIncomplete || turnsForces || Suspects(best).Count > options.SuspectCount)
                best = Sweep(best);
            if (ReferenceEquals(best, before))
                break;
        }

        // Self-calibration can turn the arms by a right angle, so the right pose has little left to save afterwards.
        var isPlain = isIncomplete
            || best.Setup.IsSameAs(first.Setup with { Pose = best.Setup.Pose })
            || best.Cost < first.Cost * (1 - options.PlainShare);
        var found = ReferenceEquals(best, first) ? first.Setup : Confirm(first.Setup, best.Setup, isPlain);

        // A heading that the session leaves out is no mistake, however late in the search it was settled.
        var filled = declared with
        {
            Sensors =
            [
                .. declared.Sensors.Zip(
                    found.Sensors, (own, other) => own with { Forward = own.Forward ?? other.Forward }),
            ],
        };
        return (isIncomplete ? filled : declared, found);
    }

    private List<int> Suspects(Judgement judged)
    {
        var sensors = judged.Setup.Sensors;
        var hasFullLegs = sensors.Count(sensor => sensor.Segment >= Segment.LeftThigh) > 2;
        double Excess(int imu) =>
            judged.UnexplainedShares[imu]
                / (hasFullLegs && sensors[imu].Segment >= Segment.LeftThigh
                    ? options.LegSuspectShare
                    : options.SuspectShare);
        return [.. Enumerable.Range(0, sensors.Length).Where(imu => Excess(imu) > 1).OrderByDescending(Excess)];
    }

    private IEnumerable<Setup> OfSuspects(Judgement judged)
    {
        var suspects = Suspects(judged);
        var sharesNorth = judged.Setup.Sensors.Any(sensor => sensor.Heading == HeadingKind.Magnetic);
        var own = suspects.Take(options.SuspectCount).SelectMany(imu => rivals.OfSensor(judged.Setup, imu));
        return suspects.Count > 1 && sharesNorth ? own.Concat(rivals.WithFreeHeadings(judged.Setup)) : own;
    }

    /// <summary>With many sensors at fault, each in turn gets the changes that such sensors tend to share.</summary>
    private Judgement Sweep(Judgement best)
    {
        for (var imu = 0; imu < excerpt.Imus.Count; imu++)
        {
            best = Improve(
                best,
                rivals.ForceTurns(best.Setup, imu, Vector3D.UnitZ).Concat(rivals.Turns(best.Setup, imu)),
                options.TrialShare / 4);
        }
        return best;
    }

    private Judgement Improve(Judgement present, IEnumerable<Setup> setups, double? leastShare = null)
    {
        List<Setup> distinct = [present.Setup];
        foreach (var setup in setups.Where(setup => !distinct.Exists(setup.IsSameAs)))
            distinct.Add(setup);
        var glances = Each(distinct, judge.Glance);
        var finalists = distinct
            .Zip(glances)
            .Skip(1)
            .Where(each => each.Second < options.HopelessRatio * glances[0])
            .OrderBy(each => each.Second);
        var rival =
            Each([.. finalists.Take(MostFinalists).Select(each => each.First)], judge.Try).MinBy(judged => judged.Cost);
        return rival?.Cost < present.Cost * (1 - (leastShare ?? options.TrialShare)) ? rival : present;
    }

    /// <summary>
    /// Keeps an explanation if it is clearly better after self-calibration, less each change that it does not need.
    /// </summary>
    private Setup Confirm(Setup first, Setup found, bool isPlain)
    {
        var costs = Each([first, found], judge.Calibrated);
        var share = isPlain ? 0 : Math.Max(options.ClearShare, options.UnplainCost / costs[0]);
        if (!IsClearlyBelow(costs[1], costs[0], share))
            return first;

        var changes = SetupChanges.Between(first, found);
        var without = changes.Count > 1 ? Each(changes, change => judge.Calibrated(change.Undo(found))) : [];
        // Free headings have more freedom, and so always fit a little better.
        bool IsNeeded(SetupChange change, double cost) =>
            IsClearlyBelow(costs[1], cost, change.Kind == SetupChangeKind.North ? options.ClearShare : 0);
        return changes
            .Zip(without)
            .Where(change => !IsNeeded(change.First, change.Second))
            .Aggregate(found, (kept, change) => change.First.Undo(kept));
    }

    private bool IsClearlyBelow(double cost, double other, double share) =>
        cost < other * (1 - share) && cost < other - options.ClearCost;

    private TResult[] Each<TItem, TResult>(List<TItem> items, Func<TItem, TResult> work)
    {
        var results = new TResult[items.Count];
        Parallel.For(0, items.Count, parallel, index => results[index] = work(items[index]));
        return results;
    }
}
