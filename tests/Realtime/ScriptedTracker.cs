using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Tests;

/// <summary>Stands in for the estimator: poses are a known function of time, and everything it is given is kept.</summary>
internal sealed class ScriptedTracker(Session session) : ITracker
{
    public const int WindowTicks = 5;

    private readonly Queue<SubjectPose[]> window = new();
    private readonly int[] calibrationCounts = [.. session.Subjects.Select(_ => 1)];

    /// <summary>Each reading's stamp, and the number of the tick that it came in time for.</summary>
    public List<(double TimeSeconds, int Tick)> Samples { get; } = [];

    public List<(double TimeSeconds, int Tick)> Pictures { get; } = [];
    public List<double> TickTimes { get; } = [];
    public List<int> HeadingResets { get; } = [];
    public Action? DuringTick { get; set; }
    /// <summary>Changes each pose before it is given out.</summary>
    public Func<SubjectPose, SubjectPose> Amend { get; set; } = pose => pose;

    public int? UncalibratedSubject { get; init; }

    public static Pose PoseAt(Session session, int subject, double timeSeconds) => Pose.FromLocalRotations(
        session.Subjects[subject].InitialProportions(),
        new(subject, 1, Math.Sin(timeSeconds)),
        [.. Skeleton.Joints.Select(joint => Rotation.Exp(new(0.01 * (int)joint, 0.2 * Math.Sin(timeSeconds), -0.1)))]);

    public void Add(in Measurement measurement) =>
        (measurement.Sensor.Kind == SensorKind.Imu ? Samples : Pictures).Add((measurement.Value.TimeSeconds, TickTimes.Count));

    public TickResult Tick(double timeSeconds)
    {
        DuringTick?.Invoke();
        TickTimes.Add(timeSeconds);
        var contacts = new FootContacts(LeftHeel: true, LeftBall: false, RightHeel: false, RightBall: true);
        var poses = Enumerable.Range(0, session.Subjects.Count).Where(subject => subject != UncalibratedSubject)
            .Select(subject =>
                new SubjectPose(subject, timeSeconds, PoseAt(session, subject, timeSeconds), contacts, TrackingState.Degraded, true))
            .Select(Amend)
            .ToArray();
        window.Enqueue(poses);
        return new(poses, window.Count > WindowTicks ? window.Dequeue() : [], []);
    }

    public TickResult Flush() => new([], [.. window.SelectMany(poses => poses)], []);

    public void Calibrate(int subjectIndex) => calibrationCounts[subjectIndex]++;

    public void ResetHeading(int subjectIndex) => HeadingResets.Add(subjectIndex);

    public TrackerStatus Status() => new(
        [.. calibrationCounts.Select((count, subject) => subject == UncalibratedSubject
            ? new SubjectStatus(TrackingState.Calibrating, false, 0, 0.25, "Hold still.")
            : new SubjectStatus(TrackingState.Degraded, true, count, 0, null))],
        new(
            [.. session.Subjects.Select(subject => subject.InitialProportions())],
            [.. session.Imus.Select((_, imu) =>
                imu > 0 ? null : new ImuCalibration(Rotation.Identity, default, 0.1, 0.2, 0.3, 0.4, 0.5, null))],
            [.. session.Cameras.Select(_ =>
                new CameraCalibration(new(Rotation.Identity, new(1, 2, 3)), new(900, 901, 640, 360), 0.11, 0, 4))]));
}
