using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// A person's readings at the instants around a time that the predictor looks at. They are read from the history once,
/// and serve the mirror image too.
/// </summary>
internal sealed class SensorTaps
{
    public const double PastSeconds = 0.9;
    public const double FutureSeconds = 28.0 / 60;
    public const int Count = 8;

    private const int PastCount = 5;

    private static readonly double[] TapSeconds =
        [-3.0 / 60, -8.0 / 60, -16.0 / 60, -0.5, -PastSeconds, 4.0 / 60, 0.2, FutureSeconds];

    private readonly Rotation?[] present = new Rotation?[Segments.Count];
    private readonly Rotation?[,] rotations = new Rotation?[Segments.Count, Count];
    private readonly Vector3D?[,] accelerations = new Vector3D?[Segments.Count, Count];

    /// <summary>Whether readings come out as a mirror across the plane X = 0 shows them.</summary>
    public bool IsMirrored { get; set; }

    /// <summary>How far a tap lies from the time.</summary>
    public static double Seconds(int tap) => TapSeconds[tap];

    /// <summary>A tap's acceleration is the mean from there to the next tap nearer to the time.</summary>
    public static double NearerSeconds(int tap) => tap is 0 or PastCount ? 0 : TapSeconds[tap - 1];

    public Rotation? Now(Segment segment) =>
        IsMirrored ? present[(int)segment.Mirror()]?.Mirrored() : present[(int)segment];

    public Rotation? Then(Segment segment, int tap) =>
        IsMirrored ? rotations[(int)segment.Mirror(), tap]?.Mirrored() : rotations[(int)segment, tap];

    public Vector3D? Acceleration(Segment segment, int tap) =>
        IsMirrored ? accelerations[(int)segment.Mirror(), tap]?.Mirrored() : accelerations[(int)segment, tap];

    public void Read(ISensorHistory history, double timeSeconds, PredictionMode mode)
    {
        IsMirrored = false;
        Array.Clear(rotations);
        Array.Clear(accelerations);
        foreach (var segment in MotionFeatures.Sensors)
        {
            present[(int)segment] = history.TryGetRotation(segment, timeSeconds, out var now) && now.IsFinite
                ? now
                : null;
        }

        var tapCount = mode == PredictionMode.Causal ? PastCount : Count;
        foreach (var segment in MotionFeatures.Sensors)
        {
            for (var tap = 0; present[(int)segment] is not null && tap < tapCount; tap++)
            {
                if (history.TryGetRotation(segment, timeSeconds + Seconds(tap), out var then) && then.IsFinite)
                    rotations[(int)segment, tap] = then;
                var startSeconds = timeSeconds + Math.Min(NearerSeconds(tap), Seconds(tap));
                var endSeconds = timeSeconds + Math.Max(NearerSeconds(tap), Seconds(tap));
                if (history.TryGetMeanAcceleration(segment, startSeconds, endSeconds, out var mean) && mean.IsFinite)
                    accelerations[(int)segment, tap] = mean;
            }
        }
    }
}
