using System.Diagnostics.CodeAnalysis;
using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Levelling;
using VipLive.Fusion.Priors.Ground;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Tracks a session as it is described: calibrates, associates, solves and eases, in that order, once a tick.
/// </summary>
internal sealed partial class LiveEstimator : ITracker, IDisposable
{
    private const double ResetHoldSeconds = 0.3;
    private const double SearchIntervalSeconds = 0.03;

    private readonly Session session;
    private readonly BackgroundWork work;
    private readonly Inputs inputs;
    private readonly Failures failures;
    private readonly LiveLevelling levelling;
    private readonly Subject[] subjects;
    private Problem problem;
    private LiveCalibration calibration;
    private LiveSightings sightings;
    private SmoothedStream smoothed;
    private LiveGround ground;
    private Finding[] worldFindings = [];
    private double lastTickSeconds = double.NegativeInfinity;

    public LiveEstimator(Session session, EstimatorOptions options, BackgroundWork work)
    {
        this.session = session;
        this.work = work;
        problem = new(session, options);
        inputs = new(problem);
        failures = new(session.Subjects.Count);
        levelling = new(problem, inputs);
        OpenWindows();
        subjects =
            [.. session.Subjects.Select((_, subject) => new Subject(problem, subject, inputs.Imus, Recovery(subject)))];
    }

    /// <summary>The live windows, one for each chain.</summary>
    public IReadOnlyList<FixedLagSmoother> Smoothers => calibration.Smoothers;

    public long FailureCount => failures.Count;

    /// <summary>What was found of the cameras' world, and what is hard to believe of a subject's body.</summary>
    public (IReadOnlyList<Finding> OfWorld, IReadOnlyList<Finding> OfBody) Findings(int subject) =>
        (worldFindings, subjects[subject].Doubts.Findings);

    public void Add(in Measurement measurement) => inputs.Add(measurement);

    public TickResult Tick(double timeSeconds)
    {
        if (Math.Abs((timeSeconds - lastTickSeconds) * session.RateHz - 1) > 0.5)
            Array.ForEach(calibration.Smoothers, smoother => smoother.Restart());
        lastTickSeconds = timeSeconds;
        inputs.Advance(timeSeconds);
        if (PollLevelling(timeSeconds) is not { } correction)
            return Track(timeSeconds);
        if (!problem.Options.Diagnosis.Repairs)
        {
            worldFindings = [new(Verdict.Bad, WorldCorrection.NotMade)];
            return Track(timeSeconds);
        }

        worldFindings = [new(Verdict.Good, correction.Message)];
        var unsent = smoothed.Flush();
        StartAgainIn(correction.Apply(session), timeSeconds);
        var result = Track(timeSeconds);
        return result with { Smoothed = [.. unsent, .. result.Smoothed] };
    }

    public TickResult Flush()
    {
        var result = new TickResult([], smoothed.Flush(), []);
        Array.ForEach(calibration.Smoothers, smoother => smoother.Restart());
        return result;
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
                    ?? subject.Hold.Caution(lastTickSeconds) ?? levelling.Advice(lastTickSeconds))),
        ],
        calibration.Result.Moved(calibration.SpaceFromWorld));

    public void Dispose()
    {
        calibration.Dispose();
        Array.ForEach(subjects, subject => subject.Recovery.Dispose());
        retired.ForEach(each => each.Dispose());
    }

    [MemberNotNull(nameof(calibration), nameof(sightings), nameof(smoothed), nameof(ground))]
    private void OpenWindows()
    {
        calibration = new(problem, work, inputs, failures);
        sightings = new(problem, inputs, calibration.Motion);
        smoothed = new(calibration.Motion, problem.Options.Ground.Lock);
        ground = new(problem, inputs);
    }

    private LiveRecovery Recovery(int subject) => new(
        calibration.Motion.SmootherOf(subject), calibration.Motion.Person(subject), problem.Options.Recovery, work);

    private TickResult Track(double timeSeconds)
    {
        List<SubjectPose> newest = [];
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
            Attempt(smoother, () => smoother.Append(timeSeconds, calibration.Constants));

        var assignments = problem.UsesCameras && active.Length > 0 ? Associate() : [];
        foreach (var smoother in active)
        {
            Attempt(smoother, () => Solve(smoother));
            foreach (var person in smoother.Chain.People.Where(person => calibration.IsCalibrated(person.Owner)))
            {
                var subject = subjects[person.Owner];
                var pose = Newest(smoother, person, timeSeconds);

                // Feet that slide are evidence, so that is judged before they are locked.
                subject.Doubts.Add(subject.Latest, pose, calibration, inputs.Imus.FirstSeconds);
                subject.Latest = pose;
                newest.Add(Finish(pose, smoother, person));
            }
        }

        var aged = smoothed.Advance(timeSeconds, newest, calibration.SpaceFromWorld);
        var result = new TickResult(newest, aged, assignments);
        Array.ForEach(active, ground.Advance);
        foreach (var pose in newest)
        {
            Attempt(calibration.Motion.SmootherOf(pose.SubjectIndex), () =>
                subjects[pose.SubjectIndex].Recovery.Advance(timeSeconds));
        }
        return result with { Calibrations = calibrations, Failures = failures.TakeFresh() };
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
        if (smoother.Window.FrameCount > 0 && !smoother.Solve())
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
        if (levelling.IsInDoubt || sightings.IsInView(index) || timeSeconds < subject.NextSearchSeconds)
            return;
        var isFound = calibration.Find(index, timeSeconds);
        subject.NextSearchSeconds =
            timeSeconds + (isFound ? problem.Options.Drift.InViewSeconds : SearchIntervalSeconds);
    }

    private void CalibrateIfHeld(int index, double timeSeconds, List<CalibrationEvent> done)
    {
        var subject = subjects[index];
        var due = subject.Imposed
            ?? (subject.Upright.Poll(timeSeconds) is { } upright ? new(index, CalibrationKind.Resumed, upright)
            : subject.Hold.Poll(timeSeconds) is { } held ? new(index, CalibrationKind.Pose, held)
            : subject.WantsHeadingReset
                ? new(index, CalibrationKind.HeadingReset, new(timeSeconds - ResetHoldSeconds, timeSeconds))
            : null);
        subject.Imposed = null;
        subject.WantsHeadingReset = false;
        if (due is null || (due.Kind == CalibrationKind.Resumed && !subject.Upright.IsWaiting))
            return;

        MeasureHeight(due, timeSeconds);
        if (due.Kind == CalibrationKind.Resumed)
            calibration.Resume(index, new(problem, index, inputs.Imus.Raw(due.Times), due.Times), due.Times);
        else
            calibration.Hold(index, due.Times, keepsMountings: due.Kind == CalibrationKind.HeadingReset);
        done.Add(due);
        subject.LastCalibration = due;
        if (due.Kind == CalibrationKind.HeadingReset)
            return;
        subject.Upright.Finish();
        subject.Hold.Finish();
        subject.Doubts = new(problem, index);
        ground.Restart(index);
        subject.CalibrationCount++;
    }

    private SubjectPose Newest(FixedLagSmoother smoother, ChainBody person, double timeSeconds)
    {
        var subject = subjects[person.Owner];
        var latest = smoother.Latest(person);
        var frames = smoother.Window.Frames;
        var isInView = sightings.IsInView(person.Owner);
        var frame = frames.IsEmpty ? null : frames[^1];
        var eased = subject.Easing.Ease(
            frames.Length > 1 ? frames[^2].Bodies[person.Slot] : latest,
            latest,
            isInView || frame is null ? default : frame.People[person.Slot].MeasuredBones);
        var state = frame is null ? TrackingState.Lost
            : subject.Hold.IsWaiting ? TrackingState.Calibrating
            : frame.People[person.Slot].State(isInView);
        var pose = eased.ToPose(calibration.Constants.Proportions(person.Owner));
        return new(person.Owner, timeSeconds, pose, frame?.FootContacts(person) ?? default, state, isInView)
        {
            IsHeadMeasured = frame?.People[person.Slot].MeasuredBones.Has(Joint.Head) ?? false,
            SpaceFloorMeters = calibration.SpaceFloorMeters(person.Owner),
            JumpCount = calibration.HeadsetJumpCount + subject.CalibrationCount,
            CalibrationCount = subject.CalibrationCount,
        };
    }

    private SubjectPose Finish(SubjectPose solved, FixedLagSmoother smoother, ChainBody person)
    {
        var body = calibration.Constants.Proportions(person.Owner);
        var pose = smoother.Window.Frames is [.., var frame]
            ? subjects[person.Owner].Feet.Place(solved.Pose, body, frame, person)
            : solved.Pose;
        return solved with { Pose = calibration.SpaceFromWorld * pose };
    }

    private sealed class Subject(Problem problem, int index, ImuBuffer imus, LiveRecovery recovery)
    {
        public LiveRecovery Recovery { get; set; } = recovery;
        public HoldDetector Hold { get; } = new(problem.Session, index, imus, problem.Options.Start);
        public UprightDetector Upright { get; set; } = new(problem, index, imus);
        public CorrectionEasing Easing { get; set; } = new(1 / problem.Session.RateHz, problem.Options.Smoothing);
        public LiveFeet Feet { get; } = new(problem.Options.Ground.Lock);

        public LiveDoubts Doubts { get; set; } = new(problem, index);
        public bool WearsNothing { get; } = problem.Session.WearsNothing(index);

        public SubjectPose? Latest { get; set; }
        public CalibrationEvent? Imposed { get; set; }
        public CalibrationEvent? LastCalibration { get; set; }
        public int CalibrationCount { get; set; }
        public double NextSearchSeconds { get; set; } = double.NegativeInfinity;
        public bool WantsHeadingReset { get; set; }
    }
}
