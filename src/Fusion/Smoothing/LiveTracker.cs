using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>The live estimator, with the watch that replaces it when the session turns out to be wrong.</summary>
internal sealed class LiveTracker(Session session, EstimatorOptions options, BackgroundWork work)
    : ITracker, IDisposable
{
    private readonly SetupWatch watch = new(session, options, work);
    private readonly LiveVerdict verdict = new(session.Subjects.Count);

    // Disposing one waits for its jobs, which a tick must not do.
    private readonly List<LiveEstimator> retired = [];
    private LiveEstimator estimator = new(session, options, work);
    private int earlierCalibrationCount;
    private long earlierFailureCount;

    /// <summary>The live windows, one for each chain.</summary>
    public IReadOnlyList<FixedLagSmoother> Smoothers => estimator.Smoothers;

    public long FailureCount => earlierFailureCount + estimator.FailureCount;

    public void Add(in Measurement measurement) => estimator.Add(watch.Pass(measurement));

    public TickResult Tick(double timeSeconds)
    {
        var before = Collect(timeSeconds);
        var result = estimator.Tick(timeSeconds);
        watch.Ticked(timeSeconds, result);
        if (verdict.Update(timeSeconds, watch.Findings, estimator) is { } changed)
            result = result with { Assessment = changed };
        return before is null ? result : result with
        {
            Smoothed = [.. before.Smoothed, .. result.Smoothed],
            Failures = [.. before.Failures, .. result.Failures],
        };
    }

    public TickResult Flush() => estimator.Flush();

    public void Calibrate(int subjectIndex)
    {
        watch.Stop();
        estimator.Calibrate(subjectIndex);
    }

    /// <inheritdoc cref="LiveEstimator.Impose"/>
    public void Impose(CalibrationEvent recorded) => estimator.Impose(recorded);

    /// <summary>
    /// The calibration as of the last tick, with the session's saved one for subjects who have not begun. Null if it
    /// would be misread with the session as it is written.
    /// </summary>
    public SavedCalibration? CalibrationInForce() =>
        watch.Repairs.KeepCalibration ? estimator.CalibrationInForce() : null;

    public void ResetHeading(int subjectIndex) => estimator.ResetHeading(subjectIndex);

    public TrackerStatus Status()
    {
        var status = estimator.Status();
        return status with
        {
            Subjects =
            [
                .. status.Subjects.Select((subject, index) => verdict.AddTo(subject, index) with
                {
                    CalibrationCount = earlierCalibrationCount + subject.CalibrationCount,
                }),
            ],
            FitsSession = watch.Repairs.KeepCalibration,
        };
    }

    public void Dispose()
    {
        watch.Dispose();
        retired.ForEach(earlier => earlier.Dispose());
        estimator.Dispose();
        work.Dispose();
    }

    /// <summary>Acts on a finished look. Returns what that adds to the tick's result.</summary>
    private TickResult? Collect(double timeSeconds)
    {
        try
        {
            return watch.Collect(timeSeconds) is { } successor ? HandOver(successor) : null;
        }
        catch (Exception error)
        {
            earlierFailureCount++;
            return new([], [], []) { Failures = [new("Checking the set-up failed. Please report this.", error)] };
        }
    }

    private TickResult HandOver(LiveEstimator successor)
    {
        var last = estimator.Flush();
        earlierCalibrationCount +=
            estimator.Status().Subjects[0].CalibrationCount - successor.Status().Subjects[0].CalibrationCount;
        earlierFailureCount += estimator.FailureCount;
        retired.Add(estimator);
        estimator = successor;
        return last;
    }
}
