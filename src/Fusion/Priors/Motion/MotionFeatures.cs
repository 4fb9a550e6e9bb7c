using System.Collections.Immutable;
using VipLive.Body;
using static VipLive.Body.Segment;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// Turns sensor readings into the network's inputs, for tracking and for training alike. Everything is seen from a
/// frame that faces where the measured bones do, and lengths are in legs, so neither facing nor size matters. What is
/// missing is 0. Any change here needs new weights.
/// </summary>
internal sealed class MotionFeatures
{
    public const int Count = TapCount + SensorCount * PerSensor;

    private const int SensorCount = 13;
    private const int TapCount = SensorTaps.Count;
    private const int PerSensor = 11 + 6 * TapCount;

    // Bounds what a knock on a sensor can do. In the units of the inputs, which are about 1 in brisk motion.
    private const double LargestAcceleration = 6;

    // By joint: the sensors whose frame its rotation is predicted in, best first. A thigh is its shank turned about the
    // knee, in poses never trained on too. Arms twist too much under their straps for that to hold from forearm to
    // upper arm.
    private static readonly Segment[][] References = [.. Skeleton.Joints.Select(Segment[] (joint) => joint switch
    {
        Joint.Pelvis or Joint.Spine1 => [Pelvis, Chest],
        Joint.Head => [Head, Chest, Pelvis],
        Joint.LeftHip => [LeftThigh, LeftShank],
        Joint.RightHip => [RightThigh, RightShank],
        Joint.LeftKnee => [LeftShank, LeftThigh],
        Joint.RightKnee => [RightShank, RightThigh],
        Joint.LeftAnkle => [LeftFoot, LeftShank],
        Joint.RightAnkle => [RightFoot, RightShank],
        Joint.LeftShoulder => [LeftUpperArm, Chest],
        Joint.RightShoulder => [RightUpperArm, Chest],
        Joint.LeftElbow or Joint.LeftWrist => [LeftForearm, LeftUpperArm],
        Joint.RightElbow or Joint.RightWrist => [RightForearm, RightUpperArm],
        _ => [Chest, Pelvis],
    })];

    private readonly Rotation?[] worldFromBone = new Rotation?[Segments.Count];

    /// <summary>The segments that are read. Sensors on shoulders and hands are ignored.</summary>
    public static ImmutableArray<Segment> Sensors { get; } =
    [
        Pelvis, Chest, Head, LeftUpperArm, RightUpperArm, LeftForearm, RightForearm,
        LeftThigh, RightThigh, LeftShank, RightShank, LeftFoot, RightFoot,
    ];

    /// <summary>A turn about Y, as of the last <see cref="Encode"/>.</summary>
    public Rotation WorldFromFacing { get; private set; }

    /// <summary>The frame that the bone's output is relative to, as of the last <see cref="Encode"/>.</summary>
    public Rotation WorldFromReference(Joint bone)
    {
        foreach (var segment in References[(int)bone])
        {
            if (worldFromBone[(int)segment] is { } measured)
                return measured;
        }

        return WorldFromFacing;
    }

    /// <summary>False if no sensor has a rotation at this time.</summary>
    public bool Encode(SensorTaps taps, double legMeters, Span<float> inputs)
    {
        inputs[..Count].Clear();
        var measuredCount = ReadPresent(taps);
        var facingFromWorld = WorldFromFacing.Inverse();
        for (var sensor = 0; sensor < SensorCount; sensor++)
        {
            var segment = Sensors[sensor];
            if (worldFromBone[(int)segment] is not { } now)
                continue;

            var own = inputs.Slice(TapCount + sensor * PerSensor, PerSensor);
            var matrix = (facingFromWorld * now).ToMatrix();
            own[0] = 1;
            Write(matrix.Row0, own[2..]);
            Write(matrix.Row1, own[5..]);
            Write(matrix.Row2, own[8..]);
            for (var tap = 0; tap < TapCount; tap++)
            {
                var far = SensorTaps.Seconds(tap);
                if (taps.Then(segment, tap) is { } then)
                {
                    // The first inputs say how much of each tap is there, and so also which mode this is.
                    inputs[tap] += 1f / measuredCount;
                    Write(
                        facingFromWorld * Change(segment, now, then) / Math.Sqrt(Math.Abs(far)), own[(11 + 6 * tap)..]);
                }

                if (taps.Acceleration(segment, tap) is { } acceleration)
                {
                    own[1] = 1;
                    var spanSeconds = Math.Abs(far - SensorTaps.NearerSeconds(tap));
                    var scaled = facingFromWorld * acceleration * (0.5 * Math.Sqrt(spanSeconds) / legMeters);
                    var bounded =
                        scaled / Math.Sqrt(1 + scaled.LengthSquared / (LargestAcceleration * LargestAcceleration));
                    Write(bounded, own[(14 + 6 * tap)..]);
                }
            }
        }

        return measuredCount > 0;
    }

    private static void Write(Vector3D value, Span<float> inputs)
    {
        inputs[0] = (float)value.X;
        inputs[1] = (float)value.Y;
        inputs[2] = (float)value.Z;
    }

    /// <summary>
    /// For a limb, how far its end has moved, which its noisy twist does not affect. For the trunk and head, the turn.
    /// </summary>
    private static Vector3D Change(Segment segment, Rotation now, Rotation then)
    {
        if (segment > Head)
        {
            var axis = segment.Bone().TwistAxis();
            return then * axis - now * axis;
        }

        var turn = then * now.Inverse();
        return turn.Imaginary * (turn.W < 0 ? -3 : 3);
    }

    private int ReadPresent(SensorTaps taps)
    {
        var count = 0;
        var sine = 0.0;
        var cosine = 0.0;
        foreach (var segment in Sensors)
        {
            worldFromBone[(int)segment] = taps.Now(segment);
            if (worldFromBone[(int)segment] is not { } now)
                continue;

            // Each bone votes for its own yaw, and less the further it is tilted.
            var weight = segment switch { Pelvis => 8, Chest => 4, Head or >= LeftThigh => 1, _ => 0.1 };
            sine += weight * 2 * now.W * now.Y;
            cosine += weight * (now.W * now.W - now.Y * now.Y);
            count++;
        }

        WorldFromFacing = Rotation.AboutY(Math.Atan2(sine, cosine));
        return count;
    }
}
