using System.Runtime.CompilerServices;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Inertial;

/// <summary>One IMU's samples in order of time, read at any instant, whatever rate the sensor runs at.</summary>
internal readonly struct ImuTrack(ReadOnlyMemory<ImuSample> samples)
{
    /// <summary>Across a longer gap, or this long after the last sample, the sensor counts as silent.</summary>
    public const double SilenceSeconds = 0.3;

    private const double LongestExtrapolationSeconds = 0.06;
    private const double TypicalTurnChange = 15;

    public ReadOnlySpan<ImuSample> Samples => samples.Span;

    /// <summary>The samples from one time up to and including another.</summary>
    public ImuTrack Between(double fromSeconds, double toSeconds) =>
        new(samples[Stamps.Between(Samples, fromSeconds, toSeconds)]);

    public ImuTrack Copy() => new(samples.ToArray());

    /// <summary>The reading in a Y-up world, interpolated, or extrapolated a little beyond the last sample.</summary>
    /// <param name="timeSeconds">The instant.</param>
    /// <param name="yUpFromSensor">The reading.</param>
    /// <param name="gapRadians">How far a limb's usual angular acceleration could take it from that.</param>
    public bool TryGetOrientation(double timeSeconds, out Rotation yUpFromSensor, out double gapRadians)
    {
        yUpFromSensor = default;
        gapRadians = 0;
        var all = Samples;
        var after = CountUpTo(timeSeconds + Stamps.RoundingSeconds);
        if (after == 0)
            return false;
        var latest = all[after - 1];
        var ageSeconds = timeSeconds - latest.TimeSeconds;
        var reading = latest.ZUpFromSensor;
        if (ageSeconds > SilenceSeconds)
            return false;
        if (ageSeconds > Stamps.RoundingSeconds)
        {
            if (after < all.Length && all[after].TimeSeconds - latest.TimeSeconds <= SilenceSeconds)
            {
                reading = Rotation.Slerp(
                    reading, all[after].ZUpFromSensor, ageSeconds / (all[after].TimeSeconds - latest.TimeSeconds));
                gapRadians = TypicalTurnChange * ageSeconds * (all[after].TimeSeconds - timeSeconds) / 2;
            }
            else
            {
                // Stamps jitter, so the turn rate comes from samples that are not too close together.
                var earlier = all[Math.Max(0, CountUpTo(latest.TimeSeconds - 0.012) - 1)];
                var spanSeconds = latest.TimeSeconds - earlier.TimeSeconds;
                if (spanSeconds > 0.005)
                {
                    var aheadSeconds = Math.Min(ageSeconds, LongestExtrapolationSeconds);
                    reading = Rotation.Slerp(earlier.ZUpFromSensor, reading, 1 + aheadSeconds / spanSeconds);
                }

                gapRadians = TypicalTurnChange * ageSeconds * (ageSeconds + Math.Min(spanSeconds, SilenceSeconds));
            }
        }

        yUpFromSensor = Rotation.YUpFromZUp * reading;
        return true;
    }

    /// <summary>What a frame at this time knows of the sensor.</summary>
    /// <remarks>
    /// A second difference of positions is exactly the acceleration averaged under a triangle that spans the three
    /// frames. Averaging the samples likewise makes the acceleration factor right at any frame rate.
    /// </remarks>
    public void Read(double timeSeconds, double stepSeconds, double accelerationDelaySeconds, ref ImuReading reading)
    {
        reading.IsPresent = TryGetOrientation(timeSeconds, out reading.YUpFromSensor, out reading.GapRadians);
        var all = Samples;
        var stampSeconds = timeSeconds + accelerationDelaySeconds;

        var untilSeconds = Math.Max(timeSeconds, stampSeconds) + stepSeconds;
        reading.IsComplete = !all.IsEmpty && all[^1].TimeSeconds >= untilSeconds - Stamps.RoundingSeconds;
        reading.AccelerationDelaySeconds = accelerationDelaySeconds;
        (reading.Acceleration, reading.AccelerationCoverage) = AccelerationAround(stampSeconds, stepSeconds);
    }

    /// <summary>
    /// How fast the acceleration that <see cref="Read"/> gives changes with time. Zero where samples are missing.
    /// </summary>
    public Vector3D JerkAround(double timeSeconds, double stepSeconds)
    {
        var before = AccelerationAround(timeSeconds - stepSeconds / 8, stepSeconds);
        var after = AccelerationAround(timeSeconds + stepSeconds / 8, stepSeconds);
        return Math.Min(before.Coverage, after.Coverage) > 0.5
            ? (after.Acceleration - before.Acceleration) / (stepSeconds / 4)
            : default;
    }

    /// <summary>The acceleration averaged under a triangle, and how much of that the samples cover.</summary>
    private (Vector3D Acceleration, double Coverage) AccelerationAround(double timeSeconds, double halfWidthSeconds)
    {
        var all = Samples;
        var sum = Vector3D.Zero;
        var total = 0.0;
        var covered = 0.0;
        var untilSeconds = timeSeconds + halfWidthSeconds;
        for (var index = CountUpTo(timeSeconds - halfWidthSeconds);
            index < all.Length && all[index].TimeSeconds < untilSeconds;
            index++)
        {
            if (FreeAcceleration(all[index]) is not { } acceleration)
                continue;
            var weight = 1 - Math.Abs(all[index].TimeSeconds - timeSeconds) / halfWidthSeconds;
            var periodSeconds = index > 0 ? Math.Min(all[index].TimeSeconds - all[index - 1].TimeSeconds, 1.0 / 30) : 0;
            sum += acceleration * weight;
            total += weight;
            covered += weight * periodSeconds / halfWidthSeconds;
        }

        return covered > 0.1 ? (sum / total, Math.Min(1, covered * covered)) : default;
    }

    /// <summary>
    /// The mean acceleration without gravity, in the sensor's Y-up world, of all the samples that have one.
    /// </summary>
    public Vector3D? MeanAcceleration()
    {
        var sum = Vector3D.Zero;
        var count = 0;
        foreach (ref readonly var sample in Samples)
        {
            if (FreeAcceleration(sample) is { } acceleration)
            {
                sum += acceleration;
                count++;
            }
        }

        return count > 0 ? sum / count : null;
    }

    /// <summary>The mean reading in a Y-up world, of samples that differ little.</summary>
    public Rotation? MeanOrientation()
    {
        if (Samples.IsEmpty)
            return null;
        var middle = Samples[Samples.Length / 2].ZUpFromSensor;
        var sum = Vector3D.Zero;
        foreach (ref readonly var sample in Samples)
            sum += (sample.ZUpFromSensor * middle.Inverse()).Log();
        return Rotation.YUpFromZUp * Rotation.Exp(sum / Samples.Length) * middle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D? FreeAcceleration(in ImuSample sample)
    {
        if (sample.SpecificForce is not { } force)
            return null;
        var zUp = sample.ZUpFromSensor * force;
        return new(zUp.X, zUp.Z - ImuSample.GravityMetersPerSecondSquared, -zUp.Y);
    }

    private int CountUpTo(double timeSeconds) => Stamps.CountUpTo(Samples, timeSeconds);
}
