using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>Finds when a subject holds the calibration pose in a take.</summary>
internal static class HeldPose
{
    private const double DurationSeconds = 1;
    private const double StrideSeconds = 0.25;

    // With no times given, the first span that is clearly still is better than an earlier one that barely is.
    private const double ClearlyStill = 0.4;

    // Long enough for a step to show as movement.
    private const double ShortestSeconds = 0.5;

    /// <summary>
    /// On the take's clock: the times used live, else the stillest part of the session's, else the first still second, if there is one.
    /// </summary>
    public static TimeRange? Find(Take take, int subjectIndex)
    {
        if (take.Holds?.TryGetValue(subjectIndex, out var recorded) == true)
            return recorded;
        var span = take.Span();
        if (!take.Session.Calibration.NeedsStanding(take.Session, subjectIndex))
            return new(span.StartSeconds, span.StartSeconds + 1 / Limits.LowestRateHz);

        var worn = Worn(take.Session, subjectIndex)
            .ConvertAll(imu => new WornSamples(take.Session.Imus[imu].Segment, take.ImuSamples[imu]));
        return take.Session.Calibration.Held is { } held
            ? StillestPart(worn, held.Shifted(span.StartSeconds))
            : Stillest(worn, span, DurationSeconds, StrideSeconds);
    }

    /// <summary>The whole of a steady hold, and otherwise its stillest half second. Sensors that are silent in it have no say.</summary>
    public static TimeRange StillestPart(List<WornSamples> worn, TimeRange held)
    {
        var heard = worn.FindAll(sensor => sensor.During(held).Length > 1);
        return heard.TrueForAll(sensor => Stillness.Measure(sensor.During(held)).Movement(sensor.Segment) <= Stillness.NoticeableMovement)
            ? held
            : Stillest(heard, held, ShortestSeconds, ShortestSeconds / 5) ?? held;
    }

    /// <summary>The indices of the IMUs that a subject wears.</summary>
    public static List<int> Worn(Session session, int subjectIndex) =>
        [.. Enumerable.Range(0, session.Imus.Count).Where(imu => session.Imus[imu].SubjectIndex == subjectIndex)];

    /// <summary>The samples within a range, ends included.</summary>
    public static ReadOnlySpan<ImuSample> During(this ImuSample[] samples, TimeRange range) =>
        samples.AsSpan(Stamps.Between<ImuSample>(samples, range.StartSeconds, range.EndSeconds));

    /// <summary>The first span that is clearly still, or else the stillest in which a pose can have been held.</summary>
    private static TimeRange? Stillest(List<WornSamples> worn, TimeRange within, double durationSeconds, double strideSeconds)
    {
        TimeRange? best = null;
        var leastMovement = double.PositiveInfinity;
        var latestStart = within.EndSeconds - durationSeconds + Stamps.RoundingSeconds;
        for (var start = within.StartSeconds; start <= latestStart && leastMovement > ClearlyStill; start += strideSeconds)
        {
            var range = new TimeRange(start, Math.Min(start + durationSeconds, within.EndSeconds));
            var movement = 0.0;
            foreach (var sensor in worn.TakeWhile(_ => movement < leastMovement))
            {
                var stillness = sensor.During(range) is { Length: > 1 } samples ? Stillness.Measure(samples) : (Stillness?)null;
                movement = stillness?.CanBeHeld(sensor.Segment) == true
                    ? Math.Max(movement, stillness.Value.Movement(sensor.Segment))
                    : double.PositiveInfinity;
            }

            if (movement < leastMovement)
            {
                best = range;
                leastMovement = movement;
            }
        }

        return best;
    }
}

/// <summary>One worn sensor's samples, in order of time.</summary>
internal readonly record struct WornSamples(Segment Segment, ReadOnlyMemory<ImuSample> Samples)
{
    public ReadOnlySpan<ImuSample> During(TimeRange range) =>
        Samples.Span[Stamps.Between(Samples.Span, range.StartSeconds, range.EndSeconds)];
}
