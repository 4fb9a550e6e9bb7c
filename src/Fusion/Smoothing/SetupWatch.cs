using VipLive.Fusion.Diagnosis;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Looks for mistakes in a lone subject's set-up after each calibration pose, in the background and at doubling
/// intervals. Whatever was estimated under a mistake is worthless, so a repair tracks the time since the pose again.
/// </summary>
internal sealed class SetupWatch(Session session, EstimatorOptions options, BackgroundWork work) : IDisposable
{
    // Longer than any pose, with the margin that a wrong clock needs.
    private const double KeptBeforePoseSeconds = 12;
    private const double InlineSeconds = 0.5;

    private const string NotSaved =
        "Until then the calibration is not saved, and a recording must begin with the calibration pose.";

    private readonly bool isPossible = session.Subjects.Count == 1 && !session.WearsNothing(0);
    private readonly Journal journal = new();
    private readonly List<LiveEstimator> unwanted = [];
    private readonly BackgroundJob<Look> job = new(work.Diagnosis, InlineSeconds);
    private LiveDiagnosis known = new(Repairs.None(session), [], []);
    private Mender mender = new(Repairs.None(session), options.Diagnosis);
    private Watch? watch;

    public Repairs Repairs => known.Repairs;

    /// <summary>The same object until a look has finished.</summary>
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <summary>Keeps a measurement for the looks to come, and returns it as the repairs so far read it.</summary>
    public Measurement Pass(in Measurement measurement)
    {
        if (isPossible)
            journal.Add(measurement);
        return mender.Apply(measurement);
    }

    /// <summary>The subject is about to hold the pose again, so what was left unmended no longer counts.</summary>
    public void Stop()
    {
        watch = null;
        Findings = [.. Findings.Where(finding => finding.Verdict == Verdict.Good)];
    }

    /// <summary>Call after each tick.</summary>
    public void Ticked(double timeSeconds, TickResult result)
    {
        if (!isPossible)
            return;
        journal.Tick(timeSeconds);
        for (var index = 0; index < result.Calibrations.Count; index++)
        {
            if (result.Calibrations[index].Kind == CalibrationKind.Pose)
            {
                watch = new(result.Calibrations[index], timeSeconds)
                {
                    NextLookSeconds = options.Diagnosis.FirstLookSeconds,
                };
            }
        }

        if (job.IsRunning)
            return;
        if (watch?.NextLookSeconds > options.Diagnosis.LastLookSeconds)
            watch = null;
        journal.ForgetBefore((watch?.TickSeconds ?? timeSeconds) - KeptBeforePoseSeconds);
        if (watch is not { } due || timeSeconds < due.TickSeconds + due.NextLookSeconds)
            return;
        var looksAtCameras = due.NextLookSeconds > options.Diagnosis.FirstLookSeconds
            && due.NextLookSeconds <= options.Diagnosis.LastCameraLookSeconds;
        due.NextLookSeconds *= 2;
        var count = journal.Count;
        var before = known;
        job.Start(timeSeconds, () => Run(due, count, before, looksAtCameras));
    }

    /// <summary>Call before each tick. It throws what a look threw.</summary>
    /// <returns>If there are new repairs: an estimator that has tracked with them since the pose, up to now.</returns>
    public LiveEstimator? Collect(double timeSeconds)
    {
        if (job.Collect(timeSeconds)?.GetAwaiter().GetResult() is not { } look)
            return null;
        if (look.Watch != watch)
        {
            unwanted.AddRange(look.Successor is { } stale ? [stale.Estimator] : []);
            return null;
        }

        known = look.Diagnosis;
        Findings = [.. known.Findings, .. Repairs.KeepCalibration ? [] : (Finding[])[new(Verdict.Good, NotSaved)]];
        if (look.Successor is not { } successor)
            return null;
        mender = successor.Mender;
        foreach (var measurement in Measurements(look.EntryCount..))
            successor.Estimator.Add(mender.Apply(measurement));
        return successor.Estimator;
    }

    public void Dispose()
    {
        job.Dispose();
        unwanted.ForEach(estimator => estimator.Dispose());
    }

    private IEnumerable<Measurement> Measurements(Range range) =>
        journal.Read(range).Select(entry => entry.Measurement).OfType<Measurement>();

    private Look Run(Watch due, int count, LiveDiagnosis before, bool looksAtCameras)
    {
        var diagnosis = before.LookAgain(Measurements(..count), due.Hold.Times, options, looksAtCameras);
        if (ReferenceEquals(diagnosis.Repairs, before.Repairs))
            return new(due, count, diagnosis, null);

        var mended = diagnosis.Repairs.Session;
        var successor =
            new LiveEstimator(mended with { Calibration = mended.Calibration with { Saved = null } }, options, work);
        var ownMender = new Mender(diagnosis.Repairs, options.Diagnosis);
        successor.Impose(due.Hold);
        foreach (var entry in journal.Read(..count))
        {
            if (entry.Measurement is { } measurement)
                successor.Add(ownMender.Apply(measurement));
            else if (entry.TimeSeconds >= due.TickSeconds)
                successor.Tick(entry.TimeSeconds);
        }

        successor.Flush();
        return new(due, count, diagnosis, (successor, ownMender));
    }

    private sealed record Look(
        Watch Watch, int EntryCount, LiveDiagnosis Diagnosis, (LiveEstimator Estimator, Mender Mender)? Successor);

    private sealed class Watch(CalibrationEvent hold, double tickSeconds)
    {
        public CalibrationEvent Hold => hold;
        public double TickSeconds => tickSeconds;

        /// <summary>Counted from the tick that took the pose.</summary>
        public double NextLookSeconds { get; set; }
    }
}
