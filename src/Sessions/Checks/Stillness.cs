using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>How much one sensor moved over some samples.</summary>
/// <param name="ZUpFromSensor">Its mean orientation.</param>
/// <param name="SwayRadians">Root mean square angle from that mean.</param>
/// <param name="Shake">Root mean square of the acceleration about its own mean, in m/s². Zero if the sensor reports none.</param>
internal readonly record struct Stillness(Rotation ZUpFromSensor, double SwayRadians, double Shake)
{
    /// <summary>Above this <see cref="Movement"/>, a pose was held unsteadily, and the user is told.</summary>
    public const double NoticeableMovement = 0.6;

    // Someone standing sways by a degree or two. A walking thigh swings by more than ten.
    private const double SwayLimitDegrees = 6;
    private const double ShakeLimit = 2;

    /// <summary>Needs at least one sample.</summary>
    public static Stillness Measure(ReadOnlySpan<ImuSample> samples)
    {
        var sum = default(Rotation);
        var forceSum = Vector3D.Zero;
        var forceSquares = 0.0;
        var forceCount = 0;
        foreach (ref readonly var sample in samples)
        {
            var q = sample.ZUpFromSensor;
            var sign = q.W * sum.W + q.Imaginary.Dot(sum.Imaginary) < 0 ? -1 : 1;
            sum = new(sum.W + sign * q.W, sum.X + sign * q.X, sum.Y + sign * q.Y, sum.Z + sign * q.Z);
            if (sample.SpecificForce is { } force)
            {
                forceSum += force;
                forceSquares += force.LengthSquared;
                forceCount++;
            }
        }

        var mean = sum.Normalized();
        var angleSquares = 0.0;
        foreach (ref readonly var sample in samples)
            angleSquares += (sample.ZUpFromSensor * mean.Inverse()).Log().LengthSquared;

        var variance = forceCount == 0 ? 0 : forceSquares / forceCount - (forceSum / forceCount).LengthSquared;
        return new(mean, Math.Sqrt(angleSquares / samples.Length), Math.Sqrt(Math.Max(0, variance)));
    }

    /// <summary>The movement as a share of what a well held pose may have.</summary>
    public double Movement(Segment segment)
    {
        // People glance about and fidget while they otherwise stand well.
        var allowance = segment is Segment.Head or (>= Segment.LeftForearm and <= Segment.RightHand) ? 2 : 1;
        return Math.Max(double.RadiansToDegrees(SwayRadians) / (allowance * SwayLimitDegrees), Shake / ShakeLimit);
    }

    /// <summary>Whether the subject can be standing in a pose at all. Arms that are held out often sink or rise on the way.</summary>
    public bool CanBeHeld(Segment segment) => Movement(segment) <= (segment.IsOnArm() ? 2.5 : 1);
}
