using System.Collections.Immutable;
using VipLive.Body;
using static VipLive.Body.Segment;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// A person's readings at the instants around a time that the predictor looks at. They are read from the history once,
/// and serve the mirror image too. A channel is an IMU or a tracker on one segment.
/// </summary>
internal sealed class SensorTaps
{
    public const double PastSeconds = 16.0 / 30;
    public const double FutureSeconds = 14.0 / 30;
    public const int PastCount = 4;
    public const int Count = 7;
    public const int ImuCount = 13;
    public const int ChannelCount = 16;

    private static readonly double[] TapSeconds =
        [-1.0 / 30, -4.0 / 30, -8.0 / 30, -PastSeconds, 2.0 / 30, 6.0 / 30, FutureSeconds];

    private static readonly int[] Mirrors = [0, 1, 2, 4, 3, 6, 5, 8, 7, 10, 9, 12, 11, 13, 15, 14];

    private readonly Tap[] present = new Tap[ChannelCount];
    private readonly Tap[] taps = new Tap[ChannelCount * Count];

    /// <summary>By channel, the IMUs first. IMUs on shoulders and hands are ignored.</summary>
    public static ImmutableArray<Segment> Segments { get; } =
    [
        Pelvis, Chest, Head, LeftUpperArm, RightUpperArm, LeftForearm, RightForearm,
        LeftThigh, RightThigh, LeftShank, RightShank, LeftFoot, RightFoot, Head, LeftHand, RightHand,
    ];

    /// <summary>Whether readings come out as a mirror across the plane X = 0 shows them.</summary>
    public bool IsMirrored { get; set; }

    /// <summary>How many taps were read.</summary>
    public int ReadCount { get; private set; }

    /// <summary>How far a tap lies from the time.</summary>
    public static double Seconds(int tap) => TapSeconds[tap];

    /// <summary>A tap's acceleration is the mean from there to the next tap nearer to the time.</summary>
    public static double NearerSeconds(int tap) => tap is 0 or PastCount ? 0 : TapSeconds[tap - 1];

    public Tap Now(int channel) => IsMirrored ? present[Mirrors[channel]].Mirrored() : present[channel];

    public Tap Then(int channel, int tap) =>
        IsMirrored ? taps[Mirrors[channel] * Count + tap].Mirrored() : taps[channel * Count + tap];

    /// <summary>False if nothing has a reading at this time.</summary>
    public bool Read(ISensorHistory history, double timeSeconds, PredictionMode mode)
    {
        IsMirrored = false;
        ReadCount = mode == PredictionMode.Causal ? PastCount : Count;
        var isAnyPresent = false;
        for (var channel = 0; channel < ChannelCount; channel++)
        {
            present[channel] = ReadAt(history, channel, timeSeconds);
            isAnyPresent |= present[channel].HasRotation;
            for (var tap = 0; present[channel].HasRotation && tap < ReadCount; tap++)
            {
                ref var then = ref taps[channel * Count + tap];
                then = ReadAt(history, channel, timeSeconds + Seconds(tap));
                var startSeconds = timeSeconds + Math.Min(NearerSeconds(tap), Seconds(tap));
                var endSeconds = timeSeconds + Math.Max(NearerSeconds(tap), Seconds(tap));
                if (channel < ImuCount)
                {
                    then.HasVector =
                        history.TryGetMeanAcceleration(Segments[channel], startSeconds, endSeconds, out then.Vector)
                        && then.Vector.IsFinite;
                }
            }
        }

        return isAnyPresent;
    }

    private static Tap ReadAt(ISensorHistory history, int channel, double timeSeconds)
    {
        Tap tap = default;
        var isRead = channel < ImuCount
            ? history.TryGetRotation(Segments[channel], timeSeconds, out tap.WorldFromBone)
            : history.TryGetTracked(Segments[channel], timeSeconds, out tap.WorldFromBone, out tap.Vector);
        tap.HasRotation = isRead && tap.WorldFromBone.IsFinite && tap.Vector.IsFinite;
        tap.HasVector = tap.HasRotation && channel >= ImuCount;
        return tap;
    }

    internal struct Tap
    {
        public bool HasRotation;
        public bool HasVector;
        public Rotation WorldFromBone;

        /// <summary>An IMU's mean acceleration, or a tracker's position.</summary>
        public Vector3D Vector;

        public readonly Tap Mirrored() =>
            this with { WorldFromBone = WorldFromBone.Mirrored(), Vector = Vector.Mirrored() };
    }
}
