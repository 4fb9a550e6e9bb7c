using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Levelling;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

// The way from a calibration file's world into the corrected one.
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
    /// Drops all that was concluded through the cameras as they were. Those who wear sensors do not hold the pose
    /// again: it is read once more while its samples are kept, and after that they go on from their calibration.
    /// </summary>
    private void StartAgainIn(WorldCorrection correction, double timeSeconds)
    {
        var corrected = correction.Apply(session);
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
