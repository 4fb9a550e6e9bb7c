using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// Waits for one subject to hold the calibration pose: at the times that the session gives, or else until they keep
/// still.
/// </summary>
internal sealed class HoldDetector(Session session, int subject, ImuBuffer imus, StartOptions options)
{
    private const double GlanceSeconds = 0.25;

    private const double CautionSeconds = 15;

    private readonly List<int> worn = HeldPose.Worn(session, subject);
    private TimeRange? stated = session.Calibration.Held;
    private double? stillSinceSeconds;
    private (string Message, double UntilSeconds)? caution;
    private double nextGlanceSeconds = double.NegativeInfinity;

    public bool IsWaiting { get; private set; } = HeldPose.Worn(session, subject).Count > 0;

    /// <summary>From 0 to 1.</summary>
    public double Progress { get; private set; }

    /// <summary>What is keeping the subject from being calibrated.</summary>
    public string? Advice { get; private set; }

    /// <summary>For a while after a pose that was held unsteadily, says so.</summary>
    public string? Caution(double timeSeconds) => timeSeconds < caution?.UntilSeconds ? caution.Value.Message : null;

    public void WaitAgain()
    {
        IsWaiting = true;
        stated = null;
        stillSinceSeconds = null;
        Progress = 0;
        Advice = null;
    }

    /// <summary>Stops waiting, because the subject has been calibrated in another way.</summary>
    public void Finish()
    {
        IsWaiting = false;
        Progress = 1;
        Advice = null;
    }

    /// <summary>Returns the hold at the tick that completes it.</summary>
    /// <remarks>Stated times count from the first IMU sample.</remarks>
    public TimeRange? Poll(double timeSeconds)
    {
        if (!IsWaiting)
            return null;
        var hold = stated is { } times
            ? AwaitStated(times.Shifted(imus.FirstSeconds), timeSeconds)
            : AwaitStillness(timeSeconds);
        if (hold is not { } held)
            return null;

        Finish();
        var unsteady = worn.FindAll(imu => imus.Raw(imu, held) is { Length: > 0 } samples
            && Stillness.Measure(samples.Span).Movement(session.Imus[imu].Segment) > Stillness.NoticeableMovement);
        caution = unsteady.Count == 0
            ? null
            : ($"{string.Join(", ", unsteady.Select(imu => session.Imus[imu].Id))} moved during the calibration pose, "
                + "so it is trusted less. " + "If the body looks wrong, calibrate again.", timeSeconds
                    + CautionSeconds);
        return held;
    }

    private TimeRange? AwaitStated(TimeRange times, double timeSeconds)
    {
        Progress = Math.Clamp((timeSeconds - times.StartSeconds) / times.DurationSeconds, 0, 1);
        Advice = HoldStill();
        if (timeSeconds < times.EndSeconds - Stamps.RoundingSeconds)
            return null;
        var hold = StillestPart(
            times with { StartSeconds = Math.Max(times.StartSeconds, times.EndSeconds - options.LongestHoldSeconds) });
        stated = null;
        return (Advice = Objection(hold, isStated: true)) is null ? hold : null;
    }

    private TimeRange? AwaitStillness(double timeSeconds)
    {
        if (timeSeconds < nextGlanceSeconds)
            return null;
        nextGlanceSeconds = timeSeconds + GlanceSeconds - Stamps.RoundingSeconds;
        var hold = new TimeRange(stillSinceSeconds ??= timeSeconds, timeSeconds);
        var objection = Objection(
            hold with { StartSeconds = Math.Min(hold.StartSeconds, timeSeconds - GlanceSeconds) }, isStated: false);
        if (objection is not null)
            stillSinceSeconds = timeSeconds;
        Progress = Math.Min(1, (timeSeconds - stillSinceSeconds.Value) / options.HoldSeconds);
        Advice = objection ?? HoldStill();
        return objection is null && hold.DurationSeconds >= options.HoldSeconds - Stamps.RoundingSeconds
            ? StillestPart(hold)
            : null;
    }

    private TimeRange StillestPart(TimeRange hold) =>
        HeldPose.StillestPart(
            worn.ConvertAll(imu => new WornSamples(session.Imus[imu].Segment, imus.Raw(imu, hold))), hold);

    private string HoldStill() => session.Calibration.Pose == CalibrationPose.TPose
        ? "Stand upright with your arms out to the sides, and hold still."
        : "Stand upright with your arms hanging, and hold still.";

    private string? Objection(TimeRange hold, bool isStated)
    {
        var heard = worn.FindAll(imu => imus.Raw(imu, hold).Length > 0);
        bool HasForward(int imu) => session.Imus[imu].Forward is not null;
        if (2 * heard.Count < worn.Count || heard.Exists(HasForward) != worn.Exists(HasForward))
            return $"Waiting for sensors: {string.Join(", ", worn.Except(heard).Select(imu => session.Imus[imu].Id))}.";
        foreach (var imu in heard)
        {
            var settings = session.Imus[imu];
            var samples = imus.Raw(imu, hold).Span;
            var stillness = Stillness.Measure(samples);
            var allowedMovement = settings.Segment.IsOnArm() ? options.ClearlyStillArm : options.ClearlyStill;
            if (isStated
                ? !stillness.CanBeHeld(settings.Segment)
                : stillness.Movement(settings.Segment) > allowedMovement)
            {
                return $"{settings.Id} is moving. {HoldStill()}";
            }

            // This also keeps most sensors that lie on a table from being taken for a person standing still.
            var fault = RestCheck.Diagnose(samples)
                ?? (settings.Forward is { } forward
                    ? RestCheck.DiagnoseForward(forward, stillness.ZUpFromSensor)
                    : null);
            if (fault is not null)
                return $"{settings.Id} {fault.Cause} {fault.Remedy}";
        }

        return null;
    }
}
