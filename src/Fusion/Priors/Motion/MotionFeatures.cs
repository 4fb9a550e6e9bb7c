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
    /// <summary>The inputs from the present and the past.</summary>
    public const int PastCount = PastHeader + SensorTaps.ChannelCount * PerChannel + 3 * TrackerCount;

    /// <summary>Those from later readings.</summary>
    public const int FutureCount = FutureTaps + SensorTaps.ChannelCount * PerTap * FutureTaps;

    private const int FutureTaps = SensorTaps.Count - SensorTaps.PastCount;
    private const int TrackerCount = SensorTaps.ChannelCount - SensorTaps.ImuCount;
    private const int PastHeader = SensorTaps.PastCount + 4;
    private const int PerTap = 6;
    private const int PerPresent = 17;
    private const int PerChannel = PerPresent + PerTap * SensorTaps.PastCount;

    // Bounds what a knock on a sensor can do. In the units of the inputs, which are about 1 in brisk motion.
    private const double LargestInput = 6;

    // By joint: the sensors whose frame its rotation is predicted in, best first. A thigh is its shank turned about the
    // knee, in poses never trained on too. Arms twist too much under their straps for that to hold from forearm to
    // upper arm.
    private static readonly Segment[][] References = [.. Skeleton.Joints.Select(Segment[] (joint) => joint switch
    {
        Joint.Pelvis or Joint.Spine1 => [Pelvis, Chest],
        Joint.Head => [Head, Chest, Pelvis],
        Joint.LeftHip => [LeftThigh, LeftShank, Pelvis],
        Joint.RightHip => [RightThigh, RightShank, Pelvis],
        Joint.LeftKnee => [LeftShank, LeftThigh, Pelvis],
        Joint.RightKnee => [RightShank, RightThigh, Pelvis],
        Joint.LeftAnkle => [LeftFoot, LeftShank, Pelvis],
        Joint.RightAnkle => [RightFoot, RightShank, Pelvis],
        Joint.LeftShoulder => [LeftUpperArm, Chest, Pelvis],
        Joint.RightShoulder => [RightUpperArm, Chest, Pelvis],
        Joint.LeftElbow => [LeftForearm, LeftHand, LeftUpperArm, Chest, Pelvis],
        Joint.RightElbow => [RightForearm, RightHand, RightUpperArm, Chest, Pelvis],
        Joint.LeftWrist => [LeftHand, LeftForearm, LeftUpperArm, Chest, Pelvis],
        Joint.RightWrist => [RightHand, RightForearm, RightUpperArm, Chest, Pelvis],
        _ => [Chest, Pelvis],
    })];

    private readonly Rotation?[] worldFromBone = new Rotation?[Segments.Count];

    /// <summary>The segments whose IMUs are read.</summary>
    public static ImmutableArray<Segment> Sensors { get; } = SensorTaps.Segments[..SensorTaps.ImuCount];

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

    /// <param name="future">May be empty if no later taps were read.</param>
    public void Encode(SensorTaps taps, in BodySize size, Span<float> past, Span<float> future)
    {
        past.Clear();
        future.Clear();
        var share = 1f / ReadPresent(taps);
        var facingFromWorld = WorldFromFacing.Inverse();
        var trunkFromWorld = WorldFromReference(Joint.Spine3).Inverse();
        WriteProportions(size, past[SensorTaps.PastCount..]);
        WritePlaces(taps, size, past[^(3 * TrackerCount)..]);
        for (var channel = 0; channel < SensorTaps.ChannelCount; channel++)
        {
            if (taps.Now(channel) is not { HasRotation: true } now)
                continue;

            // Joints' ranges are in the trunk's frame, and a network is slow to learn the product of two rotations.
            var own = past.Slice(PastHeader + channel * PerChannel, PerChannel);
            var segment = SensorTaps.Segments[channel];
            var matrix = (facingFromWorld * now.WorldFromBone).ToMatrix();
            var trunkFromBone = trunkFromWorld * now.WorldFromBone;
            own[0] = 1;
            Write(matrix.Row0, own[2..]);
            Write(matrix.Row1, own[5..]);
            Write(matrix.Row2, own[8..]);
            Write(trunkFromBone * Vector3D.UnitX, own[11..]);
            Write(trunkFromBone * Vector3D.UnitY, own[14..]);
            for (var tap = 0; tap < taps.ReadCount; tap++)
            {
                var later = tap - SensorTaps.PastCount;
                var inputs = later < 0
                    ? own[(PerPresent + PerTap * tap)..]
                    : future[(FutureTaps + PerTap * (channel * FutureTaps + later))..];
                var then = taps.Then(channel, tap);
                var rootSeconds = Math.Sqrt(Math.Abs(SensorTaps.Seconds(tap)));
                if (then.HasRotation)
                {
                    // The first inputs say how much of each tap is there.
                    (later < 0 ? past[tap..] : future[later..])[0] += share;
                    Write(
                        facingFromWorld * Change(segment, now.WorldFromBone, then.WorldFromBone) / rootSeconds, inputs);
                }

                if (!then.HasVector)
                    continue;
                own[1] = 1;
                var spanSeconds = Math.Abs(SensorTaps.Seconds(tap) - SensorTaps.NearerSeconds(tap));
                var vector = channel < SensorTaps.ImuCount
                    ? then.Vector * (0.5 * Math.Sqrt(spanSeconds))
                    : (then.Vector - now.Vector) * (1.5 / rootSeconds);
                Write(Bounded(facingFromWorld * vector / size.Leg), inputs[3..]);
            }
        }
    }

    private static Vector3D Bounded(Vector3D value) =>
        value / Math.Sqrt(1 + value.LengthSquared / (LargestInput * LargestInput));

    private static void Write(Vector3D value, Span<float> inputs)
    {
        inputs[0] = (float)value.X;
        inputs[1] = (float)value.Y;
        inputs[2] = (float)value.Z;
    }

    /// <summary>Against those of the template, and magnified to be about 1.</summary>
    private static void WriteProportions(in BodySize size, Span<float> inputs)
    {
        inputs[0] = (float)(10 * (size.Thigh / size.Leg - 0.49));
        inputs[1] = (float)(10 * (size.UpperArm / size.Leg - 0.36));
        inputs[2] = (float)(10 * (size.Forearm / size.Leg - 0.27));
        inputs[3] = (float)(10 * (size.Trunk / size.Leg - 0.62));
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

    /// <summary>Each tracker from the first that is present, and that one's height against a standing head's.</summary>
    private void WritePlaces(SensorTaps taps, in BodySize size, Span<float> inputs)
    {
        Vector3D? first = null;
        for (var tracker = 0; tracker < TrackerCount; tracker++)
        {
            if (taps.Now(SensorTaps.ImuCount + tracker) is not { HasVector: true } now)
                continue;
            var origin = first ?? now.Vector with { Y = 1.2 * size.Leg + size.Trunk };
            Write(Bounded(WorldFromFacing.Inverse() * (now.Vector - origin) * (3 / size.Leg)), inputs[(3 * tracker)..]);
            first ??= now.Vector;
        }
    }

    private int ReadPresent(SensorTaps taps)
    {
        Array.Clear(worldFromBone);
        var count = 0;
        var sine = 0.0;
        var cosine = 0.0;
        for (var channel = 0; channel < SensorTaps.ChannelCount; channel++)
        {
            if (taps.Now(channel) is not { HasRotation: true, WorldFromBone: var now })
                continue;

            // Each bone votes for its own yaw, and less the further it is tilted.
            var segment = SensorTaps.Segments[channel];
            var weight = segment switch { Pelvis => 8, Chest => 4, Head or >= LeftThigh => 1, _ => 0.1 };
            sine += weight * 2 * now.W * now.Y;
            cosine += weight * (now.W * now.W - now.Y * now.Y);
            worldFromBone[(int)segment] = now;
            count++;
        }

        WorldFromFacing = Rotation.AboutY(Math.Atan2(sine, cosine));
        return count;
    }
}
