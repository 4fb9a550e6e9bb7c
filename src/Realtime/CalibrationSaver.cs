using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>Keeps the session's calibration file up to date, away from the tick.</summary>
/// <param name="warn">Is told once if the file cannot be written. Tracking goes on.</param>
internal sealed class CalibrationSaver(Session session, Action<string> warn)
{
    /// <summary>
    /// The share of the headings' last saved uncertainty below which the calibration counts as improved.
    /// </summary>
    private const double ImprovedShare = 0.9;

    // Worn sensors fit within a few degrees, and a forearm's within twenty. Far worse means that they have slipped or
    // been taken off.
    private static readonly double WorstFitRadians = double.DegreesToRadians(25);
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    private SavedCalibration? saved = session.Calibration.Saved;
    private (int CalibrationCount, double UncertaintyRadians) savedAt = (0, double.PositiveInfinity);
    private bool hasWarned;

    /// <summary>Whether the file has been written in this session.</summary>
    public bool HasSaved { get; private set; }

    /// <summary>Saves whenever the calibration has improved, and when the pipeline has stopped.</summary>
    public async Task RunAsync(LivePipeline pipeline, Task running)
    {
        for (var isLast = session.Calibration.File is null; !isLast;)
        {
            isLast = await Task.WhenAny(running, Task.Delay(Interval, pipeline.Clock.Time)) == running;
            Offer(pipeline.Status.Tracker, isLast);
        }
    }

    public void Offer(TrackerStatus status, bool isLast)
    {
        if (!status.FitsSession)
            return;
        var found = SavedCalibration.Of(session, status.Calibration);
        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            var isUnfit = HeldPose.Worn(session, subject)
                .Exists(imu => status.Calibration.Imus[imu]?.OrientationFitRadians > WorstFitRadians);
            if (isUnfit || IsFacingGuessed(status, subject)
                || status.Subjects[subject].State == TrackingState.Calibrating)
            {
                found = found.Without(subject);
            }
        }

        if (found.Subjects.All(subject => subject is null))
            return;
        var now = (
            CalibrationCount: status.Subjects.Sum(subject => subject.CalibrationCount),
            UncertaintyRadians: status.Calibration.Imus.Average(imu => imu?.HeadingUncertaintyRadians) ?? 0);
        var isSurer = now.UncertaintyRadians < ImprovedShare * savedAt.UncertaintyRadians;
        if (!isLast && !isSurer && now.CalibrationCount == savedAt.CalibrationCount)
            return;
        try
        {
            SavedCalibrationFile.Save(session.Calibration.File!, session, saved = found.Or(session, saved));
            savedAt = now;
            HasSaved = true;
            TrackingLog.Shared.CalibrationSaved(session.Calibration.File!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            TrackingLog.Shared.CalibrationNotSaved(session.Calibration.File!, error);
            if (!hasWarned)
                warn($"The calibration cannot be saved to {session.Calibration.File}: {error.Message}");
            hasWarned = true;
        }
    }

    /// <summary>
    /// Which way a free sensor without a forward faces is a guess, until the check of the set-up notes that it has
    /// found out. Nothing is sought in a session that starts from the file, so a saved guess would never be put right.
    /// </summary>
    private bool IsFacingGuessed(TrackerStatus status, int subject)
    {
        var assessment = status.Subjects[subject].Assessment;
        var isFound = assessment.Verdict != Verdict.Bad
            && assessment.Findings.Any(note => note.Verdict == Verdict.Good);
        return !isFound && HeldPose.Worn(session, subject)
            .Exists(imu => session.Imus[imu] is { Heading: HeadingKind.Free, Forward: null });
    }
}
