using VipLive.Contracts;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Recordings;

/// <summary>
/// A tracker that is given a recording's requests and calibrations again, each in the tick that had it live.
/// </summary>
internal sealed class ReplayTracker(LiveTracker tracker, Recording recording) : ITracker
{
    private readonly Queue<V1.RecordedControl> controls = new(recording.Controls);
    private readonly Queue<V1.RecordedCalibration> calibrations = new(recording.Calibrations);

    // By subject: the holds that this tracker has found by itself, ahead of the recorded ones.
    private readonly int[] holdsAhead = new int[recording.Session.Subjects.Count];

    /// <summary>
    /// Gives every tick what it had live, without waiting. The last result has what was still in the window.
    /// </summary>
    public static IEnumerable<TickResult> Run(Recording recording, EstimatorOptions options)
    {
        using var live = new LiveTracker(recording.Session, options, BackgroundWork.Inline);
        var replay = new ReplayTracker(live, recording);
        foreach (var message in recording.Messages())
        {
            if (message.ToReading() is { } reading)
                replay.Add(reading.Measurement);
            else if (message is V1.RecordedTick tick)
                yield return replay.Tick(tick.TimeSeconds);
        }

        yield return replay.Flush();
    }

    public TickResult Tick(double timeSeconds)
    {
        var dueSeconds = timeSeconds + Stamps.RoundingSeconds;
        for (; controls.TryPeek(out var control) && control.TimeSeconds <= dueSeconds; controls.Dequeue())
        {
            if (control.Action == V1.RecordedControl.Types.Action.Calibrate)
                Calibrate((int)control.SubjectIndex);
            else if (control.Action == V1.RecordedControl.Types.Action.ResetHeading)
                ResetHeading((int)control.SubjectIndex);
        }

        // A recording that began during a hold has too little of it for the hold to be noticed again.
        for (; calibrations.TryPeek(out var next) && next.TimeSeconds <= dueSeconds; calibrations.Dequeue())
        {
            if (next.ToEvent() is { } recorded
                && (recorded.Kind != CalibrationKind.Pose || holdsAhead[recorded.SubjectIndex]-- <= 0))
            {
                tracker.Impose(recorded);
            }
        }

        var result = tracker.Tick(timeSeconds);
        foreach (var done in result.Calibrations.Where(done => done.Kind == CalibrationKind.Pose))
            holdsAhead[done.SubjectIndex]++;
        return result;
    }

    public void Add(in Measurement measurement) => tracker.Add(measurement);

    public TickResult Flush() => tracker.Flush();

    public void Calibrate(int subjectIndex) => tracker.Calibrate(subjectIndex);

    public void ResetHeading(int subjectIndex) => tracker.ResetHeading(subjectIndex);

    public TrackerStatus Status() => tracker.Status();
}
