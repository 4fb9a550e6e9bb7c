using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Measurements.Tracked;
using VipLive.Fusion.Placement.Levelling;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

// The way from a calibration file's world into the corrected one, or from a usual height to the measured one.
internal sealed partial class LiveEstimator
{
    // Disposing waits for background work, which a tick must not do.
    private readonly List<IDisposable> retired = [];

    private WorldCorrection? PollLevelling(double timeSeconds)
    {
        try
        {
            return levelling.Poll(timeSeconds);
        }
        catch (Exception error)
        {
            failures.Note(null, timeSeconds, Failures.Association, error);
            return null;
        }
    }

    /// <summary>
    /// Before a calibration takes effect: starts again if it shows a height that was left to the headset.
    /// </summary>
    private void MeasureHeight(CalibrationEvent due, double timeSeconds)
    {
        // Whoever holds the pose may not be the one whose calibration was saved.
        var present = problem.Session;
        var asked = due.Kind == CalibrationKind.Pose
            ? present with { Calibration = present.Calibration with { Saved = null } }
            : present;
        var measured = HeadsetStart.WithHeight(asked, due.SubjectIndex, inputs.Live.Trackers, due.Times.EndSeconds);
        if (due.Kind == CalibrationKind.HeadingReset || ReferenceEquals(measured, asked))
            return;

        subjects[due.SubjectIndex].LastCalibration = null;
        StartAgainIn(measured with { Calibration = present.Calibration }, timeSeconds);
    }

    /// <summary>
    /// Drops all that was concluded from the session as it was. Those who wear sensors do not hold the pose
    /// again: it is read once more while its samples are kept, and after that they go on from their calibration.
    /// </summary>
    private void StartAgainIn(Session corrected, double timeSeconds)
    {
        var holdsAreKept = Array.TrueForAll(subjects, subject => subject.LastCalibration is not { } last
            || (last.Kind == CalibrationKind.Pose && timeSeconds - last.Times.StartSeconds < Inputs.KeptSeconds / 2));
        if (!holdsAreKept)
            corrected = corrected with { Calibration = session.Calibration with { Saved = CalibrationInForce() } };

        retired.Add(calibration);
        Array.Clear(inputs.Live.Starts);
        inputs.Live.Keypoints.ForgetSightings();
        for (var imu = 0; imu < session.Imus.Count; imu++)
        {
            if (session.Imus[imu].SubjectIndex is not null)
                inputs.Imus.UsableFromSeconds[imu] = null;
        }

        problem = new(corrected, problem.Options);
        OpenWindows();
        foreach (var (index, subject) in subjects.Index())
        {
            retired.Add(subject.Recovery);
            subject.Recovery = Recovery(index);
            subject.Easing = new(1 / session.RateHz, problem.Options.Smoothing);
            subject.Doubts = new(problem, index);
            ground.Restart(index);
            subject.NextSearchSeconds = double.NegativeInfinity;
            if (subject.LastCalibration is not { } last)
                continue;
            if (holdsAreKept)
                calibration.Hold(index, last.Times, keepsMountings: false);
            else
                subject.Upright = new(problem, index, inputs.Imus);
        }
    }
}
