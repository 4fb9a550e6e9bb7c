using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Starting;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Waits until one subject's saved calibration can be taken up: until the sensors say that somebody is upright, so that
/// sensors on a table are not tracked, and, if free headings have to be found, still.
/// </summary>
internal sealed class UprightDetector(Session session, int subject, Inputs inputs)
{
    private const double StillSeconds = 0.5;
    private const double AllowedMovement = 0.6;
    private const double AllowedTiltRadians = 35 * Angles.Degree;

    private readonly List<int> worn = HeldPose.Worn(session, subject);
    private readonly bool needsStanding = session.Calibration.NeedsStanding(session, subject);
    private double? heardSinceSeconds;

    public bool IsWaiting { get; private set; } = session.Calibration.Resumes(subject);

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
        var times =
            new TimeRange(timeSeconds - (needsStanding ? StillSeconds : 2 * Calibrator.StepSeconds), timeSeconds);
        var heard = worn.FindAll(imu => inputs.Raw(imu, times).Length > 0);
        heardSinceSeconds = 2 * heard.Count < worn.Count ? null : heardSinceSeconds ?? timeSeconds;
        Advice = null;
        if (heardSinceSeconds is null)
            return null;
        if (session.Calibration.Saved!.Subjects[subject]!.Place is not null)
            return times;

        Advice = needsStanding ? "Stand upright and still, with your arms hanging or out to the sides." : null;
        bool IsMoving(int imu) =>
            Stillness.Measure(inputs.Raw(imu, times).Span).Movement(session.Imus[imu].Segment) > AllowedMovement;
        if (needsStanding
            && (heardSinceSeconds > times.StartSeconds + Stamps.RoundingSeconds || heard.Exists(IsMoving)))
        {
            return null;
        }

        var (tilted, radians) = Read(times).MostTilted();
        if (radians <= AllowedTiltRadians)
            return times;
        Advice = $"Stand upright. If {session.Imus[tilted].Id} is worn differently from when it was calibrated, hold "
            + "the calibration pose.";
        return null;
    }

    public Resuming Read(TimeRange times)
    {
        var raw = new Evidence(session);
        foreach (var imu in worn)
            raw.Imus[imu] = new(inputs.Raw(imu, times));
        return new(session, subject, raw, times);
    }
}
