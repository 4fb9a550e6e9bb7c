using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Waits until one subject's saved calibration can be taken up: until the sensors say that somebody is upright, so that
/// sensors on a table are not tracked, and, if free headings have to be found, still.
/// </summary>
internal sealed class UprightDetector(Problem problem, int subject, ImuBuffer imus)
{
    private readonly Session session = problem.Session;
    private readonly StartOptions options = problem.Options.Start;
    private readonly List<int> worn = HeldPose.Worn(problem.Session, subject);
    private readonly bool needsStanding = problem.Session.Calibration.NeedsStanding(problem.Session, subject);
    private double? heardSinceSeconds;

    public bool IsWaiting { get; private set; } = problem.Session.Calibration.Resumes(subject);

    /// <summary>What the subject is waited for to do.</summary>
    public string? Advice { get; private set; }

    public void Finish()
    {
        IsWaiting = false;
        Advice = null;
    }

    /// <summary>Returns the times to read the sensors at, as soon as there are such.</summary>
    public TimeRange? Poll(double timeSeconds)
    {
        if (!IsWaiting)
            return null;
        var times = new TimeRange(
            timeSeconds - (needsStanding ? options.UprightSeconds : 2 * Stretch.StepSeconds), timeSeconds);
        var heard = worn.FindAll(imu => imus.Raw(imu, times).Length > 0);
        heardSinceSeconds = 2 * heard.Count < worn.Count ? null : heardSinceSeconds ?? timeSeconds;
        Advice = null;
        if (heardSinceSeconds is null)
            return null;
        if (session.Calibration.Saved!.Subjects[subject]!.Place is not null)
            return times;

        Advice = needsStanding ? "Stand upright and still, with your arms hanging or out to the sides." : null;
        bool IsMoving(int imu) =>
            Stillness.Measure(imus.Raw(imu, times).Span).Movement(session.Imus[imu].Segment) > options.UprightMovement;
        if (needsStanding
            && (heardSinceSeconds > times.StartSeconds + Stamps.RoundingSeconds || heard.Exists(IsMoving)))
        {
            return null;
        }

        var (tilted, radians) = Read(times).MostTilted();
        if (radians <= options.UprightRadians)
            return times;
        Advice = $"Stand upright. If {session.Imus[tilted].Id} is worn differently from when it was calibrated, hold "
            + "the calibration pose.";
        return null;
    }

    private Resuming Read(TimeRange times) => new(problem, subject, imus.Raw(times), times);
}
