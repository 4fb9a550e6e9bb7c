using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Realtime.Tracking;
using VipLive.Sessions;

namespace VipLive.Realtime;

internal enum BackgroundWork
{
    /// <summary>Calibration runs on its own thread, and counts when it is done.</summary>
    Threaded,

    /// <summary>Calibration runs within the tick and counts a fixed time later, so that the same input always gives the same poses.</summary>
    Inline,
}

/// <summary>The live estimator: calibrates, associates, solves and eases, in that order, once a tick.</summary>
internal sealed class LiveTracker : ITracker, IDisposable
{
    private const double ResetHoldSeconds = 0.3;
    private const double FailureShownSeconds = 10;

    private readonly Session session;
    private readonly bool usesCameras;
    private readonly Inputs inputs;
    private readonly LiveCalibration calibration;
    private readonly LiveSightings sightings;
    private readonly Subject[] subjects;
    private double originSeconds = double.PositiveInfinity;
    private double lastTickSeconds = double.NegativeInfinity;

    public LiveTracker(Session session, TrackingMethod method, BackgroundWork work)
    {
        (this.session, usesCameras) = (session, method.UsesCameras());
        inputs = new(session);
        calibration = new(session, method, work, inputs);
        sightings = new(session, inputs, calibration.Motion);
        subjects = [.. session.Subjects.Select((_, subject) => new Subject(new(session, subject, inputs), new(1 / session.RateHz)))];
    }

    public void Add(int imuIndex, in ImuSample sample)
    {
        var isSound = Math.Abs(sample.ZUpFromSensor.Norm - 1) < 0.1 && sample.SpecificForce?.IsFinite != false && double.IsFinite(sample.TimeSeconds);
        if (isSound && inputs.Imus[imuIndex].Add(sample with { ZUpFromSensor = sample.ZUpFromSensor.Normalized() }))
            originSeconds = Math.Min(originSeconds, sample.TimeSeconds);
    }

    public void Add(int cameraIndex, KeypointFrame frame) => inputs.Pictures[cameraIndex].Add(frame);

    public TickResult Tick(double timeSeconds)
    {
        List<SubjectPose> newest = [], smoothed = [];
        if (Math.Abs((timeSeconds - lastTickSeconds) * session.RateHz - 1) > 0.5)
            Array.ForEach(calibration.Smoothers, smoother => smoother.Restart());
        lastTickSeconds = timeSeconds;
        inputs.Advance(timeSeconds);
        for (var subject = 0; subject < subjects.Length; subject++)
            CalibrateIfHeld(subject, timeSeconds);
        calibration.Advance(timeSeconds);

        var active = Array.FindAll(calibration.Smoothers, smoother => smoother.Chain.People.Any(person => calibration.IsCalibrated(person.Owner)));
        foreach (var smoother in active)
        {
            // Frames that a restart dropped from the window are still owed to the smoothed stream.
            if (smoother.Window.FrameCount == 0)
                Array.ForEach(smoother.Chain.People, person => subjects[person.Owner].SettleAll(smoothed));
            smoother.Append(timeSeconds, calibration.Constants);
        }

        var assignments = usesCameras && active.Length > 0 ? sightings.Attach(calibration.Placement) : [];
        foreach (var smoother in active)
        {
            var isSolved = smoother.Solve();
            foreach (var person in smoother.Chain.People.Where(person => calibration.IsCalibrated(person.Owner)))
            {
                var subject = subjects[person.Owner];
                subject.FailedSeconds = isSolved ? subject.FailedSeconds : timeSeconds;
                newest.Add(subject.Latest = Newest(smoother, person, timeSeconds));
                subject.Unsettled.Enqueue(subject.Latest);
                if (smoother.Left is { } left)
                    Settle(smoother, person, left, smoothed);
            }
        }

        return new(newest, smoothed, assignments);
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

    public void Calibrate(int subjectIndex) => subjects[subjectIndex].Hold.WaitAgain();

    public void ResetHeading(int subjectIndex) => subjects[subjectIndex].WantsHeadingReset = calibration.IsCalibrated(subjectIndex);

    public TrackerStatus Status() => new(
        [
            .. subjects.Select((subject, index) => new SubjectStatus(
                subject.Hold.IsWaiting ? TrackingState.Calibrating : subject.Latest?.State ?? TrackingState.Calibrating,
                sightings.IsInView(index),
                subject.CalibrationCount,
                subject.Hold.Progress,
                subject.Hold.Advice ?? (lastTickSeconds - subject.FailedSeconds < FailureShownSeconds ? "The solver failed, and tracking restarted from the last pose." : null))),
        ],
        calibration.Result);

    public void Dispose() => calibration.Dispose();

    private void CalibrateIfHeld(int index, double timeSeconds)
    {
        var subject = subjects[index];
        if (subject.Hold.Poll(timeSeconds, originSeconds) is { } held)
        {
            calibration.Hold(index, held, keepsMountings: false);
            subject.CalibrationCount++;
        }
        else if (subject.WantsHeadingReset)
        {
            calibration.Hold(index, new(timeSeconds - ResetHoldSeconds, timeSeconds), keepsMountings: true);
        }

        subject.WantsHeadingReset = false;
    }

    private SubjectPose Newest(FixedLagSmoother smoother, ChainBody person, double timeSeconds)
    {
        var (subject, latest) = (subjects[person.Owner], smoother.Latest(person));
        var frames = smoother.Window.Frames;
        var eased = subject.Easing.Ease(frames.Length > 1 ? frames[^2].Bodies[person.Slot] : latest, latest);
        var (pose, isInView) = (eased.ToPose(calibration.Constants.Proportions(person.Owner)), sightings.IsInView(person.Owner));
        if (frames.IsEmpty)
            return new(person.Owner, timeSeconds, pose, default, TrackingState.Lost, isInView);
        var state = subject.Hold.IsWaiting ? TrackingState.Calibrating : frames[^1].StateOf(smoother.Chain, person, isInView);
        return new(person.Owner, timeSeconds, pose, frames[^1].People[person.Slot].FootContacts, state, isInView);
    }

    /// <summary>Sends a frame's final estimate to the smoothed stream, in place of the one that was sent first.</summary>
    private void Settle(FixedLagSmoother smoother, ChainBody person, Frame frame, List<SubjectPose> smoothed)
    {
        var unsettled = subjects[person.Owner].Unsettled;
        if (!unsettled.TryPeek(out var first) || first.TimeSeconds != frame.TimeSeconds)
            return;
        var pose = frame.Bodies[person.Slot].ToPose(frame.Constants.Proportions(person.Owner));
        var state = first.State == TrackingState.Calibrating ? first.State : frame.StateOf(smoother.Chain, person, first.IsInView);
        smoothed.Add(unsettled.Dequeue() with { Pose = pose, Contacts = frame.People[person.Slot].FootContacts, State = state });
    }

    private sealed record Subject(HoldDetector Hold, CorrectionEasing Easing)
    {
        /// <summary>Poses that were sent, and whose frames are still in the window.</summary>
        public Queue<SubjectPose> Unsettled { get; } = [];

        public SubjectPose? Latest { get; set; }
        public int CalibrationCount { get; set; }
        public bool WantsHeadingReset { get; set; }
        public double FailedSeconds { get; set; } = double.NegativeInfinity;

        public void SettleAll(List<SubjectPose> smoothed)
        {
            smoothed.AddRange(Unsettled);
            Unsettled.Clear();
        }
    }
}
