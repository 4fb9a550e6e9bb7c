using VipLive.Fusion.Calibration;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Realtime.Tracking;

/// <summary>
/// The tick's side of live calibration: cuts the input into stretches, starts rounds, and collects their results without waiting.
/// </summary>
internal sealed class BackgroundCalibration(Session session, TrackingMethod method, BackgroundWork work, Inputs inputs, Failures failures)
    : IDisposable
{
    // What a round is taken to last when it is run inline, so that a replay learns no sooner than a live session would.
    private const double InlineSeconds = 0.2;

    // The last pictures and samples of a stretch arrive after its end.
    private const double SettlingSeconds = 0.5;

    private const double LongestIntervalSeconds = 2;

    private readonly CalibrationRounds rounds = new(session, method);
    private readonly YieldingScheduler? scheduler = work == BackgroundWork.Threaded ? new("VipLive calibration") : null;
    private readonly List<StretchRequest> waiting = [];
    private Task<CalibrationUpdate>? running;
    private double runningSinceSeconds;
    private bool isRunningStale;
    private double nextRoundSeconds;
    private double changedSeconds;
    private Growing? growing;

    /// <summary>
    /// Begins a new stretch, with constants that start afresh. A round that is under way knows nothing of them, and is ignored.
    /// </summary>
    public void Restart(double fromSeconds, double nowSeconds, IEnumerable<Restart> restarts, BodyState[][] states)
    {
        Restart[] unsent = [];
        if (growing is { IsSent: false } && fromSeconds - growing.StartSeconds < CalibrationRounds.StretchSeconds)
        {
            fromSeconds = Math.Min(fromSeconds, growing.StartSeconds);
            unsent = growing.Restarts;
        }
        else if (growing is { IsSent: false })
        {
            Request(growing.StartSeconds + CalibrationRounds.StretchSeconds);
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
        if (running is { IsCompleted: true } && (work == BackgroundWork.Threaded || nowSeconds >= runningSinceSeconds + InlineSeconds))
        {
            if (running.Exception is { } error)
                failures.Note(null, nowSeconds, Failures.Calibration, error);
            update = isRunningStale || running.IsFaulted ? null : running.Result;
            running = null;
            foreach (var failure in update?.Failures ?? [])
                failures.Note(failure.Subject, nowSeconds, failure.Message);
        }

        var isRoundDue = running is null && nowSeconds >= nextRoundSeconds;
        if (isRoundDue && growing is not null && nowSeconds - growing.StartSeconds > 4 * Calibrator.StepSeconds)
            Start(nowSeconds, states);
        return update;
    }

    /// <summary>Lets a round that is under way finish, so that no work outlives the tracker.</summary>
    public void Dispose() => scheduler?.Dispose();

    private void Start(double nowSeconds, Func<BodyState[][]> states)
    {
        var endSeconds = growing!.StartSeconds + CalibrationRounds.StretchSeconds;
        var isComplete = nowSeconds >= endSeconds + SettlingSeconds;
        Request(Math.Min(nowSeconds, endSeconds));
        if (isComplete)
        {
            // On a machine that cannot keep up, what has fallen behind is skipped.
            var hasFallenBehind = nowSeconds - endSeconds > CalibrationRounds.StretchSeconds;
            growing = new(hasFallenBehind ? nowSeconds - CalibrationRounds.StretchSeconds : endSeconds, [], states());
            Request(nowSeconds);
        }

        // Early on, every second of motion teaches much.
        nextRoundSeconds = nowSeconds + Math.Clamp((nowSeconds - changedSeconds) / 6, 0.5, LongestIntervalSeconds);
        StretchRequest[] requests = [.. waiting];
        waiting.Clear();
        runningSinceSeconds = nowSeconds;
        isRunningStale = false;
        running = new(() => rounds.Run(requests));
        if (scheduler is null)
            running.RunSynchronously(TaskScheduler.Default);
        else
            running.Start(scheduler);
    }

    private void Request(double endSeconds)
    {
        var range = new TimeRange(growing!.StartSeconds, endSeconds);
        waiting.Add(new(Calibrator.TimesOf(range), inputs.Snapshot(range), growing.Restarts, growing.Starts, Regrows: growing.IsSent));
        growing = growing with { IsSent = true };
    }

    /// <summary>The newest stretch, which each round takes again until it is full.</summary>
    private sealed record Growing(double StartSeconds, Restart[] Restarts, BodyState[][] Starts, bool IsSent = false);
}
