using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>The live estimator: calibrates, associates, solves and eases, in that order, once a tick.</summary>
internal sealed class LiveTracker : ITracker, IDisposable
{
    private const double ResetHoldSeconds = 0.3;
    private const double SearchIntervalSeconds = 0.03;

    private readonly Session session;
    private readonly BackgroundWork work;
    private readonly bool usesCameras;
    private readonly Inputs inputs;
    private readonly Failures failures;
    private readonly LiveCalibration calibration;
    private readonly LiveSightings sightings;
    private readonly Subject[] subjects;
    private double originSeconds = double.PositiveInfinity;
    private double lastTickSeconds = double.NegativeInfinity;

    public LiveTracker(Session session, TrackingMethod method, BackgroundWork work)
    {
        this.session = session;
        usesCameras = method.UsesCameras();
        this.work = work;
        inputs = new(session);
        failures = new(session.Subjects.Count);
        calibration = new(session, method, work, inputs, failures);
        sightings = new(session, inputs, calibration.Motion);
        subjects =
            [.. session.Subjects.Select((_, subject) => new Subject(session, subject, inputs, new(method, work)))];
    }

    /// <summary>The live windows, one for each chain.</summary>
    public IReadOnlyList<FixedLagSmoother> Smoothers => calibration.Smoothers;

    public long FailureCount => failures.Count;

    public void Add(in Measurement measurement)
    {
        var index = measurement.Sensor.Index;
        if (measurement.Value is KeypointFrame frame)
            inputs.Pictures[index].Add(frame);
        if (measurement.Value is ImuSample { IsSound: true } sample
            && inputs.Imus[index].Add(sample with { ZUpFromSensor = sample.ZUpFromSensor.Normalized() }))
        {
            originSeconds = Math.Min(originSeconds, sample.TimeSeconds);
        }
    }

    public TickResult Tick(double timeSeconds)
    {
        List<SubjectPose> newest = [], smoothed = [];
        if (Math.Abs((timeSeconds - lastTickSeconds) * session.RateHz - 1) > 0.5)
            Array.ForEach(calibration.Smoothers, smoother => smoother.Restart());
        lastTickSeconds = timeSeconds;
        inputs.Advance(timeSeconds);
        List<CalibrationEvent> calibrations = [];
        for (var subject = 0; subject < subjects.Length; subject++)
        {
            if (subjects[subject].WearsNothing)
            {
                Attempt(calibration.Motion.SmootherOf(subject), () => FindIfUnseen(subject, timeSeconds));
            }
            else
            {
                Attempt(
                    calibration.Motion.SmootherOf(subject), () => CalibrateIfHeld(subject, timeSeconds, calibrations));
            }
        }

        calibration.Advance(timeSeconds);

        var active = Array.FindAll(calibration.Smoothers, smoother =>
            smoother.Chain.People.Any(person => calibration.IsCalibrated(person.Owner)));
        foreach (var smoother in active)
        {
            // Frames that a restart dropped from the window are still owed to the smoothed stream.
            Attempt(smoother, () => smoother.Append(timeSeconds, calibration.Constants));
            if (smoother.Window.FrameCount == 1)
                Array.ForEach(smoother.Chain.People, person => subjects[person.Owner].SettleAll(smoothed));
        }

        var assignments = usesCameras && active.Length > 0 ? Associate() : [];
        foreach (var smoother in active)
        {
            Attempt(smoother, () => Solve(smoother));
            foreach (var person in smoother.Chain.People.Where(person => calibration.IsCalibrated(person.Owner)))
            {
                var subject = subjects[person.Owner];
                newest.Add(subject.Latest = Newest(smoother, person, timeSeconds));
                subject.Unsettled.Enqueue(subject.Latest);
                if (smoother.Left is { } left)
                    Settle(smoother, person, left, smoothed);
                Attempt(smoother, () => subject.Recovery.Advance(smoother, person, timeSeconds));
            }
        }

        return new(newest, smoothed, assignments) { Calibrations = calibrations, Failures = failures.TakeFresh() };
    }

    public TickResult Flush()
    {
        List<SubjectPose> smoothed = [];
        foreach (var smoother in calibration.Smoothers)
        {
            foreach (var frame in smoother.Window.Frames)
                Array.ForEach(smoother.Chain.People, person => Settle(smoother, person, frame, smoothed));
            smoother.Restart();
        }

        Array.ForEach(subjects, subject => subject.SettleAll(smoothed));
        return new([], smoothed, []);
    }

    public void Calibrate(int subjectIndex)
    {
        // Someone who wears nothing has nothing to calibrate, so the request is done at once.
        subjects[subjectIndex].Upright.Finish();
        if (subjects[subjectIndex].WearsNothing)
            subjects[subjectIndex].CalibrationCount++;
        else
            subjects[subjectIndex].Hold.WaitAgain();
    }

    /// <summary>Has the next tick calibrate as a recorded one did, whatever the subject is seen to do.</summary>
    public void Impose(CalibrationEvent recorded) => subjects[recorded.SubjectIndex].Imposed = recorded;

    /// <summary>
    /// The calibration as of the last tick, with the session's saved one for subjects who have not begun.
    /// </summary>
    public SavedCalibration CalibrationInForce() =>
        calibration.InForce(lastTickSeconds).Or(session, session.Calibration.Saved);

    public void ResetHeading(int subjectIndex) =>
        subjects[subjectIndex].WantsHeadingReset = calibration.IsCalibrated(subjectIndex);

    public TrackerStatus Status() => new(
        [
            .. subjects.Select((subject, index) => new SubjectStatus(
                subject.Hold.IsWaiting ? TrackingState.Calibrating : subject.Latest?.State ?? TrackingState.Calibrating,
                sightings.IsInView(index),
                subject.CalibrationCount,
                subject.Hold.Progress,
                failures.Message(index, lastTickSeconds)
                    ?? subject.Upright.Advice ?? subject.Hold.Advice ?? sightings.Advice(calibration.Placement)
                    ?? subject.Hold.Caution(lastTickSeconds))),
        ],
        calibration.Result);

    public void Dispose()
    {
        calibration.Dispose();
        Array.ForEach(subjects, subject => subject.Recovery.Dispose());
        work.Dispose();
    }

    /// <summary>A fault in one chain's work restarts that chain alone.</summary>
    private void Attempt(FixedLagSmoother smoother, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            smoother.Restart();
            NoteFailure(smoother, error);
        }
    }

    private void Solve(FixedLagSmoother smoother)
    {
        if (smoother.Window.FrameCount > 0 && !smoother.Solve(sightings.PicturedUntilSeconds))
            NoteFailure(smoother, null);
    }

    private void NoteFailure(FixedLagSmoother smoother, Exception? error)
    {
        foreach (var person in smoother.Chain.People)
            failures.Note(person.Owner, lastTickSeconds, Failures.Solver, error);
    }

    private Assignment[] Associate()
    {
        try
        {
            return sightings.Attach(calibration.Placement);
        }
        catch (Exception error)
        {
            failures.Note(null, lastTickSeconds, Failures.Association, error);
            return [];
        }
    }

    private void FindIfUnseen(int index, double timeSeconds)
    {
        var subject = subjects[index];
        if (sightings.IsInView(index) || timeSeconds < subject.NextSearchSeconds)
            return;
        var isFound = calibration.Find(index, timeSeconds);
        subject.NextSearchSeconds = timeSeconds + (isFound ? LiveSightings.InViewSeconds : SearchIntervalSeconds);
    }

    private void CalibrateIfHeld(int index, double timeSeconds, List<CalibrationEvent> done)
    {
        var subject = subjects[index];
        var due = subject.Imposed
            ?? (subject.Upright.Poll(timeSeconds) is { } upright ? new(index, CalibrationKind.Resumed, upright)
            : subject.Hold.Poll(timeSeconds, originSeconds) is { } held ? new(index, CalibrationKind.Pose, held)
            : subject.WantsHeadingReset
                ? new(index, CalibrationKind.HeadingReset, new(timeSeconds - ResetHoldSeconds, timeSeconds))
            : null);
        subject.Imposed = null;
        subject.WantsHeadingReset = false;
        if (due is null || (due.Kind == CalibrationKind.Resumed && !subject.Upright.IsWaiting))
            return;

        if (due.Kind == CalibrationKind.Resumed)
            calibration.Resume(index, subject.Upright.Read(due.Times), due.Times);
        else
            calibration.Hold(index, due.Times, keepsMountings: due.Kind == CalibrationKind.HeadingReset);
        done.Add(due);
        if (due.Kind == CalibrationKind.HeadingReset)
            return;
        subject.Upright.Finish();
        subject.Hold.Finish();
        subject.CalibrationCount++;
    }

    private SubjectPose Newest(FixedLagSmoother smoother, ChainBody person, double timeSeconds)
    {
        var subject = subjects[person.Owner];
        var latest = smoother.Latest(person);
        var frames = smoother.Window.Frames;
        var isInView = sightings.IsInView(person.Owner);
        var eased = subject.Easing.Ease(frames.Length > 1 ? frames[^2].Bodies[person.Slot] : latest, latest, isInView);
        var pose = eased.ToPose(calibration.Constants.Proportions(person.Owner));
        if (frames.IsEmpty)
            return new(person.Owner, timeSeconds, pose, default, TrackingState.Lost, isInView);
        var state = subject.Hold.IsWaiting
            ? TrackingState.Calibrating
            : frames[^1].StateOf(smoother.Chain, person, isInView);
        return new(person.Owner, timeSeconds, pose, frames[^1].People[person.Slot].FootContacts, state, isInView);
    }

    /// <summary>
    /// Sends a frame's final estimate to the smoothed stream, in place of the one that was sent first.
    /// </summary>
    private void Settle(FixedLagSmoother smoother, ChainBody person, Frame frame, List<SubjectPose> smoothed)
    {
        var unsettled = subjects[person.Owner].Unsettled;
        if (!unsettled.TryPeek(out var first) || first.TimeSeconds != frame.TimeSeconds)
            return;
        var pose = frame.Bodies[person.Slot].ToPose(frame.Constants.Proportions(person.Owner));
        var state = first.State == TrackingState.Calibrating
            ? first.State
            : frame.StateOf(smoother.Chain, person, first.IsInView);
        smoothed.Add(
            unsettled.Dequeue() with { Pose = pose, Contacts = frame.People[person.Slot].FootContacts, State = state });
    }

    private sealed class Subject(Session session, int index, Inputs inputs, LiveRecovery recovery)
    {
        public LiveRecovery Recovery => recovery;
        public HoldDetector Hold { get; } = new(session, index, inputs);
        public UprightDetector Upright { get; } = new(session, index, inputs);
        public CorrectionEasing Easing { get; } = new(1 / session.RateHz);
        public bool WearsNothing { get; } = session.WearsNothing(index);

        /// <summary>Poses that were sent, and whose frames are still in the window.</summary>
        public Queue<SubjectPose> Unsettled { get; } = [];

        public SubjectPose? Latest { get; set; }
        public CalibrationEvent? Imposed { get; set; }
        public int CalibrationCount { get; set; }
        public double NextSearchSeconds { get; set; } = double.NegativeInfinity;
        public bool WantsHeadingReset { get; set; }

        public void SettleAll(List<SubjectPose> smoothed)
        {
            smoothed.AddRange(Unsettled);
            Unsettled.Clear();
        }
    }
}
