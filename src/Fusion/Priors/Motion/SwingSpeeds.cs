using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// How each of a person's measured bones lies and how fast it swings, read once for all that go by it.
/// </summary>
internal sealed class SwingSpeeds
{
    private const double SpanSeconds = 0.1;

    private readonly Rotation?[] rotations = new Rotation?[Segments.Count];
    private readonly double?[] speeds = new double?[Segments.Count];

    /// <summary>In rad/s. A limb's twist is left out, being mostly flesh. Null where no sensor tells.</summary>
    public double? this[Segment segment] => speeds[(int)segment];

    public Rotation? WorldFromBone(Segment segment) => rotations[(int)segment];

    /// <summary>Measures just before this time, and if the mode allows just after it.</summary>
    public void Read(ISensorHistory history, double timeSeconds, PredictionMode mode)
    {
        Array.Clear(rotations);
        Array.Clear(speeds);
        for (Segment segment = 0; (int)segment < Segments.Count; segment++)
        {
            if (!TryGetRotation(history, segment, timeSeconds, out var now))
                continue;

            var axis = segment.Bone().TwistAxis();
            var squaredRadians = 0.0;
            var count = 0;
            for (var sign = -1; sign <= (mode == PredictionMode.Causal ? -1 : 1); sign += 2)
            {
                if (!TryGetRotation(history, segment, timeSeconds + sign * SpanSeconds, out var then))
                    continue;
                var swing = segment > Segment.Head ? then * axis - now * axis : 2 * (then * now.Inverse()).Imaginary;
                squaredRadians += swing.LengthSquared;
                count++;
            }

            rotations[(int)segment] = now;
            speeds[(int)segment] = count > 0 ? Math.Sqrt(squaredRadians / count) / SpanSeconds : null;
        }
    }

    private static bool TryGetRotation(
        ISensorHistory history, Segment segment, double timeSeconds, out Rotation bone) =>
        history.TryGetRotation(segment, timeSeconds, out bone)
        || history.TryGetTracked(segment, timeSeconds, out bone, out _);
}
