using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>
/// Checks a take's IMUs: that the calibration pose is there and is held, and that gravity is as it should be.
/// </summary>
internal static class ImuChecks
{
    public const string HardlyMoves = "hardly moves in this take";

    private const double FrozenRadians = 1e-6;

    // Over this long, a person's own acceleration averages out and leaves gravity.
    private const double AveragingSeconds = 5;

    public static void Run(Take take, List<string> warnings)
    {
        var session = take.Session;
        if (session.Imus.Count == 0)
            return;

        foreach (var (imu, samples) in session.Imus.Zip(take.ImuSamples))
        {
            if (imu.SubjectIndex is { } wearer && take.AbsentSubjects.Contains(wearer))
                continue;
            if (samples.Length < 2)
                throw Fault(imu, new("has no samples.", "Give it a file, or remove it from the session."));
            if (samples[^1].TimeSeconds - samples[0].TimeSeconds < AveragingSeconds)
                continue;

            // A hand-held camera never rests, so the whole take has to stand in for rest.
            if ((RestCheck.DiagnoseConvention(samples)
                ?? (imu.CameraIndex is null ? null : RestCheck.Diagnose(samples))) is { } fault)
            {
                throw Fault(imu, fault);
            }
        }

        var duration = take.Span().DurationSeconds;
        if (session.Calibration.Held is { } held && held.EndSeconds > duration + 1 / Limits.LowestRateHz)
        {
            throw new InputException(
                session.Calibration.Location,
                Invariant(
                    $"The calibration pose is held until {held.EndSeconds} s, and the data end after {duration:0.##} s."),
                "Give start_s and end_s in seconds from the first IMU sample.");
        }

        for (var subject = 0; subject < session.Subjects.Count; subject++)
        {
            if (HeldPose.Worn(session, subject) is { Count: > 0 } worn && !take.AbsentSubjects.Contains(subject))
            {
                if (session.Calibration.NeedsStanding(session, subject))
                    CheckPose(take, subject, worn, warnings);
                CheckMotion(take, subject, worn, warnings);
            }
        }
    }

    private static InputException Fault(ImuSettings imu, SensorFault fault) =>
        new(imu.Location, $"{Name(imu)} {fault.Cause}", fault.Remedy);

    private static string Name(ImuSettings imu) => TakeChecks.Describe(imu.Id, imu.File);

    private static void CheckPose(Take take, int subject, List<int> worn, List<string> warnings)
    {
        if (HeldPose.Find(take, subject) is not { } held)
        {
            CheckNeverStill(take, subject, worn, warnings);
            return;
        }
        var counted = held.Shifted(-take.Span().StartSeconds);
        var when = Invariant($"the calibration pose ({counted.StartSeconds:0.##} to {counted.EndSeconds:0.##} s)");
        var sensors = worn.ConvertAll(index =>
        {
            var imu = take.Session.Imus[index];
            var samples = take.ImuSamples[index].During(held);
            return samples.Length > 0
                ? (Index: index, Imu: imu, Stillness: Stillness.Measure(samples))
                : throw Fault(
                    imu,
                    new($"has no samples during {when}.", "Set start_s and end_s to a time when every sensor is on."));
        });

        // Noise in a smaller unit looks like shaking, and real turning spoils the rest check, so turning is judged
        // first and shaking last.
        RequireStill(
            sensors.ConvertAll(sensor => (sensor.Imu, sensor.Stillness with { Shake = 0 })), take.Session, when);
        foreach (var (index, imu, stillness) in sensors)
        {
            var fault = RestCheck.Diagnose(take.ImuSamples[index].During(held))
                ?? (imu.Forward is { } forward ? RestCheck.DiagnoseForward(forward, stillness.ZUpFromSensor) : null);
            if (fault is not null)
                throw Fault(imu, fault);
        }

        RequireStill(sensors.ConvertAll(sensor => (sensor.Imu, sensor.Stillness)), take.Session, when);
        if (take.Holds?.ContainsKey(subject) != true && take.Session.Calibration.Held is { } stated
            && held.DurationSeconds < stated.DurationSeconds - Stamps.RoundingSeconds)
        {
            warnings.Add(
                Invariant(
                    $"{Spelling.Quote(take.Session.Subjects[subject].Id)} moves between start_s and end_s, so only the ") + Invariant($"stillest part is used, from {counted.StartSeconds:0.##} to {counted.EndSeconds:0.##} s. ") + "Check that the calibration pose is held then.");
        }

        warnings.AddRange(sensors
            .Where(sensor => sensor.Stillness.Movement(sensor.Imu.Segment) > Stillness.NoticeableMovement)
            .Select(sensor => $"{Name(sensor.Imu)} moves during {when}, so calibration trusts the pose less there. "
                + "A steadier time would calibrate it better."));
    }

    private static void RequireStill(List<(ImuSettings Imu, Stillness Stillness)> sensors, Session session, string when)
    {
        var moving = sensors.FindAll(sensor => !sensor.Stillness.CanBeHeld(sensor.Imu.Segment));
        if (moving.Count == 0)
            return;

        var (imu, stillness) = moving.MaxBy(sensor => sensor.Stillness.Movement(sensor.Imu.Segment));
        var how = stillness.Shake > 0
            ? Invariant($"shakes by {stillness.Shake:0.0} m/s²")
            : Invariant($"turns by {double.RadiansToDegrees(stillness.SwayRadians):0} degrees");
        throw new InputException(
            session.Calibration.Location,
            $"The subject moves during {when}: {Name(imu)} {how}.",
            "Set start_s and end_s to a time when the pose is held still, or leave both out to use the first still "
                + "second.");
    }

    private static void CheckNeverStill(Take take, int subject, List<int> worn, List<string> warnings)
    {
        foreach (var imu in worn)
        {
            if (RestCheck.Diagnose(take.ImuSamples[imu]) is { } fault)
                throw Fault(take.Session.Imus[imu], fault);
        }

        warnings.Add(
            $"{Spelling.Quote(take.Session.Subjects[subject].Id)} never holds still for a second with every sensor "
                + "on, so the "
                + "sensors are calibrated from the motion alone. "
                + "Beginning with the calibration pose is more accurate.");
    }

    private static void CheckMotion(Take take, int subject, List<int> worn, List<string> warnings)
    {
        var sensors = worn.ConvertAll(
            index => (Imu: take.Session.Imus[index], Stillness: Stillness.Measure(take.ImuSamples[index])));
        if (sensors.TrueForAll(sensor => sensor.Stillness.Movement(sensor.Imu.Segment) < Stillness.NoticeableMovement))
        {
            warnings.Add(
                $"{Spelling.Quote(take.Session.Subjects[subject].Id)} {HardlyMoves}, so mountings and lengths "
                    + "cannot be learned from motion. They rest on the calibration pose and the height.");
            return;
        }

        warnings.AddRange(
            sensors.Where(sensor => sensor.Stillness.SwayRadians < FrozenRadians)
                .Select(sensor => $"{Name(sensor.Imu)} reports one orientation throughout while the subject moves. "
                    + "It may have frozen."));
    }
}
