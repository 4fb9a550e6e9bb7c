using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Guesses when the calibration pose is held, and which it is.</summary>
internal static class StandingGuess
{
    private const double LongestHoldSeconds = 4;
    private const double StrideSeconds = 0.25;
    private const double Steady = 0.2;

    /// <summary>The first still second, drawn out for as long as the stillness lasts. On the samples' clock.</summary>
    public static TimeRange? FindHold(IReadOnlyList<FoundSensor> sensors)
    {
        ImuSettings[] imus =
            [.. sensors.Select(sensor => sensor.Settings with { SubjectIndex = 0, Segment = sensor.Segment ?? Segment.Pelvis })];
        var take = new Take(new() { Subjects = [], Imus = imus }, [.. sensors.Select(sensor => sensor.Samples)], []);
        if (imus.Length == 0 || HeldPose.Find(take, 0) is not { } held)
            return null;

        // Looking a stride beyond the end keeps the start of the first movement out of the hold.
        bool IsSteadyAround(double seconds) => imus.Zip(take.ImuSamples).All(imu =>
            imu.Second.During(new(seconds - StrideSeconds, seconds + 2 * StrideSeconds)) is { Length: > 1 } samples
            && Stillness.Measure(samples).Movement(imu.First.Segment) < Steady);
        var latestSeconds = take.Span().EndSeconds - StrideSeconds;
        while (held.DurationSeconds < LongestHoldSeconds && held.EndSeconds <= latestSeconds
            && IsSteadyAround(held.EndSeconds))
        {
            held = held with { EndSeconds = held.EndSeconds + StrideSeconds };
        }

        return held;
    }

    /// <summary>Arms mostly hang. If they are tilted in the hold as they usually are afterwards, they hung then too.</summary>
    /// <returns>The pose, if the data tell, and the reason as a sentence.</returns>
    public static (CalibrationPose? Pose, string Reason) FindPose(IReadOnlyList<FoundSensor> sensors, TimeRange? hold)
    {
        const string Unknown = "\"t-pose\" (arms out, palms down) or \"n-pose\" (arms hanging).";
        List<FoundSensor> On(params Segment?[] segments) => [.. sensors.Where(sensor => segments.Contains(sensor.Segment))];
        var arms = new[]
        {
            On(Segment.LeftUpperArm, Segment.RightUpperArm),
            On(Segment.LeftForearm, Segment.RightForearm, Segment.LeftHand, Segment.RightHand),
            On([null]),
        }.FirstOrDefault(found => found.Count > 0);
        if (arms is null)
            return (CalibrationPose.NPose, "No sensor is on an arm, so this matters little. The other is \"t-pose\".");
        if (hold is not { } held || FirstMovement(sensors, held) is not { } movingSeconds)
            return (null, Unknown);

        var degrees = arms.ConvertAll(arm => UsualTiltDegrees(arm.Samples, held, movingSeconds));
        return degrees.Max() < 40 ? (CalibrationPose.NPose, "A guess: the arms seem to hang. The other is \"t-pose\".")
            : degrees.Min() > 50 && arms[0].Segment is not null
                ? (CalibrationPose.TPose, "A guess: the arms drop afterwards. The other is \"n-pose\".")
            : (null, Unknown);
    }

    /// <summary>When any sensor has first clearly turned away from where it was held.</summary>
    public static double? FirstMovement(IReadOnlyList<FoundSensor> sensors, TimeRange held) => sensors.Min(sensor =>
    {
        var standing = Stillness.Measure(sensor.Samples.During(held)).ZUpFromSensor;
        return sensor.Samples
            .Where(sample => sample.TimeSeconds > held.EndSeconds && sample.ZUpFromSensor.AngleTo(standing) > double.DegreesToRadians(15))
            .Select(sample => (double?)sample.TimeSeconds)
            .FirstOrDefault();
    });

    private static double UsualTiltDegrees(ImuSample[] samples, TimeRange held, double movingSeconds)
    {
        var heldUp = Stillness.Measure(samples.During(held)).ZUpFromSensor.Inverse() * Vector3D.UnitZ;
        var usualUp = samples
            .Where(sample => sample.TimeSeconds >= movingSeconds)
            .Aggregate(Vector3D.Zero, (sum, sample) => sum + sample.ZUpFromSensor.Inverse() * Vector3D.UnitZ);
        return double.RadiansToDegrees(heldUp.AngleTo(usualUp));
    }
}
