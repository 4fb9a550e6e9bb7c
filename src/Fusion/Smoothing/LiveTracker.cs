using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>The live estimator, with the watch that replaces it when the session turns out to be wrong.</summary>
internal sealed class LiveTracker(Session session, EstimatorOptions options, BackgroundWork work)
    : ITracker, IDisposable
{
    private const double ShownSeconds = 30;

    private const string Withdrawn = "More motion has shown that the session is right as it is written.";

    private const string NotSaved =
        "Until then the calibration is not saved, and a recording must begin with the calibration pose.";

    private readonly SetupWatch watch = new(session, options, work);

    // Disposing one waits for its jobs, which a tick must not do.
    private readonly List<LiveEstimator> retired = [];
    private Verdict[] toldVerdicts = [];
    private LiveEstimator estimator = new(session, options, work);
    private (string Message, double UntilSeconds)? notice;
    private int earlierCalibrationCount;
    private long earlierFailureCount;
    private bool fitsSession = true;

    /// <summary>The live windows, one for each chain.</summary>
    public IReadOnlyList<FixedLagSmoother> Smoothers => estimator.Smoothers;

    public long FailureCount => earlierFailureCount + estimator.FailureCount;

    public void Add(in Measurement measurement)
    {
        watch.Add(measurement);
        estimator.Add(watch.Repairs.Apply(measurement));
    }

    public TickResult Tick(double timeSeconds)
    {
        if (timeSeconds > notice?.UntilSeconds)
            notice = null;
        var before = Collect(timeSeconds);
        var result = estimator.Tick(timeSeconds);
        watch.Ticked(timeSeconds, result);
        return before is null ? result : result with
        {
            Smoothed = [.. before.Smoothed, .. result.Smoothed],
            Failures = [.. before.Failures, .. result.Failures],
            Findings = before.Findings,
        };
    }

    public TickResult Flush() => estimator.Flush();

    public void Calibrate(int subjectIndex)
    {
        watch.Stop();
        toldVerdicts = [];
        notice = null;
        estimator.Calibrate(subjectIndex);
    }

    /// <inheritdoc cref="LiveEstimator.Impose"/>
    public void Impose(CalibrationEvent recorded) => estimator.Impose(recorded);

    /// <summary>
    /// The calibration as of the last tick, with the session's saved one for subjects who have not begun. Null if it
    /// would be misread with the session as it is written.
    /// </summary>
    public SavedCalibration? CalibrationInForce() => fitsSession ? estimator.CalibrationInForce() : null;

    public void ResetHeading(int subjectIndex) => estimator.ResetHeading(subjectIndex);

    public TrackerStatus Status()
    {
        var status = estimator.Status();
        if (notice is null && retired.Count == 0)
            return status;
        var subject = status.Subjects.Single();
        subject = subject with
        {
            CalibrationCount = earlierCalibrationCount + subject.CalibrationCount,
            Message = notice?.Message ?? subject.Message,
        };
        return status with { Subjects = [subject], FitsSession = fitsSession };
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
        SetupOutcome? outcome;
        try
        {
            outcome = watch.Collect(timeSeconds);
        }
        catch (Exception error)
        {
            earlierFailureCount++;
            return new([], [], []) { Failures = [new("Checking the set-up failed. Please report this.", error)] };
        }

        if (outcome is null)
            return null;
        if (outcome.Successor is null
            && outcome.Findings.Select(finding => finding.Verdict).SequenceEqual(toldVerdicts))
        {
            return null;
        }
        toldVerdicts = [.. outcome.Findings.Select(finding => finding.Verdict)];
        var last = outcome.Successor is { } successor ? HandOver(successor) : new([], [], []);
        var assessment = new Assessment(outcome.Findings)
            .With(Verdict.Good, outcome.Findings.Count == 0 ? [Withdrawn] : fitsSession ? [] : [NotSaved]);

        // A mistake that is left in place is shown until a repair or a new calibration.
        var untilSeconds = assessment.Verdict == Verdict.Bad ? double.PositiveInfinity : timeSeconds + ShownSeconds;
        notice = (string.Join(' ', assessment.Findings.Select(finding => finding.Message)), untilSeconds);
        return last with { Findings = assessment.Findings };
    }

    private TickResult HandOver(LiveEstimator successor)
    {
        var last = estimator.Flush();
        earlierCalibrationCount +=
            estimator.Status().Subjects[0].CalibrationCount - successor.Status().Subjects[0].CalibrationCount;
        earlierFailureCount += estimator.FailureCount;
        retired.Add(estimator);
        estimator = successor;
        fitsSession = watch.Repairs.KeepCalibration;
        return last;
    }
}
