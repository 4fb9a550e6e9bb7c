namespace VipLive.Sessions;

/// <summary>Finds when a subject holds the calibration pose in a take.</summary>
internal static class HeldPose
{
    private const double DurationSeconds = 1;
    private const double StrideSeconds = 0.25;

    // With no times given, the first span that is clearly still is better than an earlier one that barely is.
    private const double ClearlyStill = 0.4;

    /// <summary>On the take's clock: the times used live, else the session's, else the first still second, if there is one.</summary>
    public static TimeRange? Find(Take take, int subjectIndex)
    {
        if (take.Holds?.TryGetValue(subjectIndex, out var recorded) == true)
            return recorded;
        var span = take.Span();
        if (!take.Session.Calibration.NeedsStanding(take.Session, subjectIndex))
            return new(span.StartSeconds, span.StartSeconds + 1 / Limits.LowestRateHz);
        if (take.Session.Calibration.Held is { } held)
            return held.Shifted(span.StartSeconds);

        var worn = Worn(take.Session, subjectIndex);
        var (best, leastMovement) = ((TimeRange?)null, 1.0);
        var latestStart = span.EndSeconds - DurationSeconds;
        for (var start = span.StartSeconds; start <= latestStart && leastMovement > ClearlyStill; start += StrideSeconds)
        {
            var range = new TimeRange(start, start + DurationSeconds);
            var movement = 0.0;
            foreach (var imu in worn.TakeWhile(_ => movement < leastMovement))
            {
                var samples = take.ImuSamples[imu].During(range);
                movement = Math.Max(movement, samples.Length < 2 ? 1 : Stillness.Measure(samples).Movement(take.Session.Imus[imu].Segment));
            }

            if (movement < leastMovement)
                (best, leastMovement) = (range, movement);
        }

        return best;
    }

    /// <summary>The indices of the IMUs that a subject wears.</summary>
    public static List<int> Worn(Session session, int subjectIndex) =>
        [.. Enumerable.Range(0, session.Imus.Count).Where(imu => session.Imus[imu].SubjectIndex == subjectIndex)];

    /// <summary>The samples within a range, ends included.</summary>
    public static ReadOnlySpan<ImuSample> During(this ImuSample[] samples, TimeRange range) =>
        samples.AsSpan(Stamps.Between<ImuSample>(samples, range.StartSeconds, range.EndSeconds));
}
