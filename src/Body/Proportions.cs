using System.Collections.Immutable;

namespace VipLive.Body;

/// <summary>One person's skeleton at rest.</summary>
/// <param name="HeightMeters">Stature. It scales the parts that no joint describes, such as the face and the soles.</param>
/// <param name="Offsets">Each joint's place relative to its parent, in metres. The pelvis has none.</param>
internal sealed record Proportions(double HeightMeters, ImmutableArray<Vector3D> Offsets)
{
    /// <summary>How far the ankle is above the sole.</summary>
    public double AnkleHeightMeters => 0.043 * HeightMeters;

    /// <summary>How far the pelvis is above the floor at rest.</summary>
    public double PelvisHeightMeters => AnkleHeightMeters - RestPosition(Joint.LeftAnkle).Y;

    /// <summary>Where the heel meets the floor, from the ankle and in its bone's frame.</summary>
    public Vector3D HeelFromAnkle => new(0, -AnkleHeightMeters, -0.025 * HeightMeters);

    /// <summary>Where the ball of the foot meets the floor, from the ankle and in its bone's frame.</summary>
    public Vector3D BallFromAnkle => new(0, -AnkleHeightMeters, 0.075 * HeightMeters);

    /// <summary>How far the toes' joint is above the sole.</summary>
    public double ToeHeightMeters => AnkleHeightMeters + this[Joint.LeftFoot].Y;

    /// <summary>From that joint to their tip.</summary>
    public double ToeLengthMeters => 0.035 * HeightMeters;

    public Vector3D this[Joint joint] => Offsets[(int)joint];

    /// <summary>A skeleton, with the stature that its legs suggest.</summary>
    public static Proportions Of(ImmutableArray<Vector3D> offsets)
    {
        static double Leg(ImmutableArray<Vector3D> bones) =>
            bones[(int)Joint.LeftKnee].Length + bones[(int)Joint.LeftAnkle].Length;

        return new(Leg(offsets) / Leg(FromHeight(1).Offsets), offsets);
    }

    /// <summary>The template at this height, with any measured lengths in place of its own.</summary>
    public static Proportions FromHeight(double heightMeters, MeasuredLengths? measured = null)
    {
        // The template, as fractions of stature.
        var thigh = measured?.Thigh ?? 0.240 * heightMeters;
        var shank = measured?.Shank ?? 0.248 * heightMeters;
        var upperArm = measured?.UpperArm ?? 0.174 * heightMeters;
        var forearm = measured?.Forearm ?? 0.130 * heightMeters;
        var hipWidth = measured?.HipWidth ?? 0.106 * heightMeters;
        var shoulderWidth = measured?.ShoulderWidth ?? 0.210 * heightMeters;
        var trunk = measured?.Trunk ?? 0.300 * heightMeters;

        var offsets = new Vector3D[Skeleton.JointCount];
        void Place(Joint left, double x, double y, double z)
        {
            offsets[(int)left.Mirror()] = new(0 - x, y, z);
            offsets[(int)left] = new(x, y, z);
        }

        // The steps from hip to shoulder add up to one trunk. As in captured people, the shoulders end a little behind the hips.
        var rise = Math.Sqrt(1 - 0.07 * 0.07);
        Place(Joint.LeftHip, hipWidth / 2, -0.12 * trunk, 0.04 * trunk);
        Place(Joint.Spine1, 0, 0.08 * trunk, -0.04 * trunk);
        Place(Joint.Spine2, 0, 0.23 * trunk, 0);
        Place(Joint.Spine3, 0, 0.23 * trunk, 0);
        Place(Joint.LeftCollar, 0.15 * shoulderWidth, (rise - 0.70) * trunk, 0.01 * trunk);
        Place(Joint.LeftShoulder, 0.35 * shoulderWidth, 0.04 * trunk, 0);
        Place(Joint.Neck, 0, 0.34 * trunk, 0);
        Place(Joint.Head, 0, 0.072 * heightMeters, 0.003 * heightMeters);
        Place(Joint.LeftElbow, upperArm, 0, 0);
        Place(Joint.LeftWrist, forearm, 0, 0);
        Place(Joint.LeftHand, 0.048 * heightMeters, 0, 0);
        Place(Joint.LeftKnee, 0, -thigh, 0);
        Place(Joint.LeftAnkle, 0, -shank, 0);
        Place(Joint.LeftFoot, 0, -0.030 * heightMeters, 0.075 * heightMeters);
        return new(heightMeters, [.. offsets]);
    }

    /// <summary>The height at which the template has this leg and trunk. Null if one of them is not known.</summary>
    public static double? HeightOf(MeasuredLengths lengths)
    {
        static double? Upright(MeasuredLengths each) => each.Thigh + each.Shank + each.Trunk;

        return Upright(lengths) / Upright(FromHeight(1).Lengths());
    }

    /// <summary>The lengths that give this skeleton at its height.</summary>
    public MeasuredLengths Lengths()
    {
        var hip = RestPosition(Joint.LeftHip);
        var shoulder = RestPosition(Joint.LeftShoulder);
        return new()
        {
            Thigh = this[Joint.LeftKnee].Length,
            Shank = this[Joint.LeftAnkle].Length,
            UpperArm = this[Joint.LeftElbow].Length,
            Forearm = this[Joint.LeftWrist].Length,
            HipWidth = 2 * hip.X,
            ShoulderWidth = 2 * shoulder.X,
            Trunk = double.Hypot(shoulder.Y - hip.Y, shoulder.Z - hip.Z),
        };
    }

    /// <summary>A joint's place at rest, relative to the pelvis.</summary>
    public Vector3D RestPosition(Joint joint) => joint == Joint.Pelvis ? Vector3D.Zero : RestPosition(joint.Parent()) + this[joint];
}
