using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// The tick's side of live calibration: cuts the input into stretches, starts rounds, and collects their results
/// without waiting.
/// </summary>
internal sealed class BackgroundCalibration(
    Problem problem, BackgroundWork work, Inputs inputs, Failures failures)
    : IDisposable
{
    // The last pictures and samples of a stretch arrive after its end.
    private const double SettlingSeconds = 0.5;

    private readonly SmoothingOptions options = problem.Options.Smoothing;

    // Beside a live tick, one thread is all that can be spared.
    private readonly CalibrationRounds rounds = new(problem, work.Calibration is null ? Environment.ProcessorCount : 1);
    private readonly BackgroundJob<CalibrationUpdate> round = new(work.Calibration, inlineSeconds: 0.2);
    private readonly List<StretchRequest> waiting = [];
    private bool isRunningStale;
    private double nextRoundSeconds;
    private double changedSeconds;
    private Growing? growing;

    /// <summary>
    /// Begins a new stretch, with constants that start afresh. A round that is under way knows nothing of them, and is
    /// ignored.
    /// </summary>
    public void Restart(
        double fromSeconds, double nowSeconds, IEnumerable<ConstantPrior> restarts, BodyState[][] states)
    {
        ConstantPrior[] unsent = [];
        if (growing is { IsSent: false } && fromSeconds - growing.StartSeconds < options.StretchSeconds)
        {
            fromSeconds = Math.Min(fromSeconds, growing.StartSeconds);
            unsent = growing.Restarts;
        }
        else if (growing is { IsSent: false })
        {
            Request(growing.StartSeconds + options.StretchSeconds);
        }
        growing = new(fromSeconds, [.. unsent, .. restarts], states);
        isRunningStale = true;
        nextRoundSeconds = nowSeconds;
        changedSeconds = nowSeconds;
    }

    /// <summary>Returns a round's result, if one has finished, and starts the next if it is due.</summary>
    public CalibrationUpdate? Poll(double nowSeconds, Func<BodyState[][]> states)
    {
        CalibrationUpdate? update = null;
        if (round.Collect(nowSeconds) is { } finished)
        {
            if (finished.Exception is { } error)
                failures.Note(null, nowSeconds, Failures.Calibration, error);
            update = isRunningStale || finished.IsFaulted ? null : finished.Result;
            foreach (var failure in update?.Failures ?? [])
                failures.Note(failure.Subject, nowSeconds, failure.Message);
        }

        var isRoundDue = !round.IsRunning && nowSeconds >= nextRoundSeconds;
        if (isRoundDue && growing is not null && nowSeconds - growing.StartSeconds > 4 * Stretch.StepSeconds)
            Start(nowSeconds, states);
        return update;
    }

    public void Dispose() => round.Dispose();

    private void Start(double nowSeconds, Func<BodyState[][]> states)
    {
        var endSeconds = growing!.StartSeconds + options.StretchSeconds;
        var isComplete = nowSeconds >= endSeconds + SettlingSeconds;
        Request(Math.Min(nowSeconds, endSeconds));
        if (isComplete)
        {
            // On a machine that cannot keep up, what has fallen behind is skipped.
            var hasFallenBehind = nowSeconds - endSeconds > options.StretchSeconds;
            growing = new(hasFallenBehind ? nowSeconds - options.StretchSeconds : endSeconds, [], states());
            Request(nowSeconds);
        }

        // Early on, every second of motion teaches much.
        nextRoundSeconds = nowSeconds
            + Math.Clamp(
                (nowSeconds - changedSeconds) / 6, options.ShortestIntervalSeconds, options.LongestIntervalSeconds);
        StretchRequest[] requests = [.. waiting];
        waiting.Clear();
        isRunningStale = false;
        round.Start(nowSeconds, () => rounds.Run(requests));
    }

    private void Request(double endSeconds)
    {
        var range = new TimeRange(growing!.StartSeconds, endSeconds);
        waiting.Add(
            new(
                Stretch.TimesOf(range),
                inputs.Snapshot(range),
                growing.Restarts,
                growing.Starts,
                Regrows: growing.IsSent));
        growing = growing with { IsSent = true };
    }

    /// <summary>The newest stretch, which each round takes again until it is full.</summary>
    private sealed record Growing(
        double StartSeconds, ConstantPrior[] Restarts, BodyState[][] Starts, bool IsSent = false);
}
