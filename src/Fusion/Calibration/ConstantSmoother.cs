using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// Joins the stretches' summaries into the constants of each. From one stretch to the next most constants stay as
/// they are, headings wander, and some start afresh. A forward sweep eliminates each value that has a successor, and a
/// backward sweep recovers it, so the work grows linearly with the take.
/// </summary>
internal sealed class ConstantSmoother(ConstantLayout layout)
{
    private readonly Belief folded = new(layout.Count);
    private readonly Belief working = new(layout.Count);
    private readonly int[] reported =
        [.. Enumerable.Range(0, layout.Count).Where(place => layout.BlockAt(place).ReportsDeviation)];
    private double? foldedSeconds;

    /// <summary>By place, at the last stretch, for the blocks that ask for it.</summary>
    public double[] Deviations { get; } = new double[layout.Count];

    /// <summary>Keeps what the oldest stretch says for good, so that the stretch can be dropped.</summary>
    public void Fold(Stretch stretch)
    {
        Enter(folded, foldedSeconds, stretch, []);
        foldedSeconds = stretch.Constants.ReferenceSeconds;
    }

    /// <summary>Moves every stretch's constants towards the optimum.</summary>
    /// <returns>
    /// How far, as a share of the largest step allowed. Null if there is no optimum, and nothing was moved.
    /// </returns>
    public double? Solve(IReadOnlyList<Stretch> stretches)
    {
        working.CopyFrom(folded);
        var eliminations = stretches.Select(_ => new List<Belief.Elimination>()).ToArray();
        for (var index = 0; index < stretches.Count; index++)
        {
            var previousSeconds = index == 0 ? foldedSeconds : stretches[index - 1].Constants.ReferenceSeconds;
            Enter(working, previousSeconds, stretches[index], eliminations[index]);
        }

        if (working.Solve(reported) is not var (values, deviations) || !values.All(double.IsFinite))
            return null;
        foreach (var (place, deviation) in reported.Zip(deviations))
            Deviations[place] = deviation;

        var targets = new double[stretches.Count][];
        var largest = 0.0;
        for (var index = stretches.Count - 1; index >= 0; index--)
        {
            var constants = stretches[index].Constants;
            targets[index] = [.. values];
            for (var place = 0; place < values.Length; place++)
            {
                if (layout.BlockAt(place).IsEstimated)
                {
                    largest = Math.Max(
                        largest, Math.Abs(values[place] - constants.Values[place]) / layout.BlockAt(place).LargestStep);
                }
            }

            if (index == 0)
                break;
            for (var step = eliminations[index].Count - 1; step >= 0; step--)
                eliminations[index][step].Undo(values);
            foreach (var (value, rate) in layout.Rates)
            {
                values[value] -=
                    values[rate] * (constants.ReferenceSeconds - stretches[index - 1].Constants.ReferenceSeconds);
            }
        }

        var share = 1 / Math.Max(1, largest);
        foreach (var (stretch, target) in stretches.Zip(targets))
        {
            for (var place = 0; place < target.Length; place++)
            {
                var remaining = target[place] - stretch.Constants.Values[place];
                stretch.Constants.Values[place] += layout.BlockAt(place).IsEstimated ? share * remaining : 0;
            }

            stretch.Constants.Decode();
        }

        return largest;
    }

    private void Enter(Belief belief, double? previousSeconds, Stretch stretch, List<Belief.Elimination> eliminations)
    {
        var seconds = stretch.Constants.ReferenceSeconds - previousSeconds ?? 0;
        foreach (var (value, rate) in layout.Rates)
            belief.Advance(value, rate, layout.BlockAt(rate).IsEstimated ? seconds : 0);
        for (var place = 0; place < layout.Count; place++)
        {
            var restarts = stretch.Restarts.TryGetValue(place, out var restart);
            var variance = layout.BlockAt(place).WanderPerSecond * Math.Abs(seconds);
            if ((restarts || variance > 0) && belief.Succeed(place, restarts ? 0 : 1 / variance) is { } elimination)
                eliminations.Add(elimination);
            if (restarts || previousSeconds is null)
                belief.AddPrior(restarts ? restart : layout.Priors[place]);
            Repeat(belief, stretch, place, layout.GaussianAt(place).RepeatsPerSecond);
        }

        foreach (var summary in stretch.Summaries.OfType<Summary>())
        {
            belief.Add(summary);
            foreach (var place in summary.IsAnyoneInView ? [] : summary.Constants)
                Repeat(belief, stretch, place, layout.BlockAt(place).UnseenRepeatsPerSecond);
        }
    }

    private void Repeat(Belief belief, Stretch stretch, int place, double perSecond)
    {
        if (perSecond * stretch.Times.Count * stretch.Times.StepSeconds is > 0 and var repeats)
        {
            belief.AddPrior(
                layout.Priors[place] with { Deviation = layout.Priors[place].Deviation / Math.Sqrt(repeats) });
        }
    }
}
