using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>One tracker's samples in order of time, read at any instant.</summary>
internal readonly struct TrackerTrack(ReadOnlyMemory<TrackerSample> samples)
{
    /// <summary>Across a longer gap, or this long after the last sample, the tracker counts as lost.</summary>
    public const double SilenceSeconds = 0.2;

    private const double LongestExtrapolationSeconds = 0.06;

    // Stamps jitter, so speeds come from samples that are not too close together.
    private const double ShortestSpanSeconds = 0.012;

    public ReadOnlySpan<TrackerSample> Samples => samples.Span;

    /// <summary>The pose, interpolated, or extrapolated a little beyond the last sample.</summary>
    /// <param name="gapSecondsSquared">
    /// Times an acceleration, this is how far that could take it from the truth.
    /// </param>
    public bool TryRead(double timeSeconds, out TrackerSample pose, out double gapSecondsSquared)
    {
        var all = Samples;
        var after = Stamps.CountUpTo(all, timeSeconds + Stamps.RoundingSeconds);
        pose = after > 0 ? all[after - 1] : default;
        gapSecondsSquared = 0;
        var ageSeconds = timeSeconds - pose.TimeSeconds;
        if (after == 0 || ageSeconds > SilenceSeconds)
            return false;
        if (ageSeconds <= Stamps.RoundingSeconds)
            return true;

        if (after < all.Length && all[after].TimeSeconds - pose.TimeSeconds <= SilenceSeconds)
        {
            gapSecondsSquared = ageSeconds * (all[after].TimeSeconds - timeSeconds) / 2;
            pose = Along(pose, all[after], timeSeconds);
            return true;
        }

        var earlier = all[Math.Max(0, Stamps.CountUpTo(all, pose.TimeSeconds - ShortestSpanSeconds) - 1)];
        var spanSeconds = pose.TimeSeconds - earlier.TimeSeconds;
        gapSecondsSquared = ageSeconds * (ageSeconds + Math.Min(spanSeconds, SilenceSeconds));
        if (spanSeconds is >= ShortestSpanSeconds and <= SilenceSeconds)
            pose = Along(earlier, pose, pose.TimeSeconds + Math.Min(ageSeconds, LongestExtrapolationSeconds));
        return true;
    }

    /// <summary>In m/s and rad/s, in the world. Zero where samples are missing.</summary>
    public (Vector3D Linear, Vector3D Angular) VelocityAround(double timeSeconds)
    {
        if (!TryRead(timeSeconds - ShortestSpanSeconds, out var before, out _)
            || !TryRead(timeSeconds + ShortestSpanSeconds, out var after, out _))
        {
            return default;
        }

        return (
            (after.Position - before.Position) / (2 * ShortestSpanSeconds),
            (after.WorldFromDevice * before.WorldFromDevice.Inverse()).Log() / (2 * ShortestSpanSeconds));
    }

    private static TrackerSample Along(in TrackerSample from, in TrackerSample to, double timeSeconds)
    {
        var fraction = (timeSeconds - from.TimeSeconds) / (to.TimeSeconds - from.TimeSeconds);
        return new(
            timeSeconds,
            Vector3D.Lerp(from.Position, to.Position, fraction),
            Rotation.Slerp(from.WorldFromDevice, to.WorldFromDevice, fraction));
    }
}
