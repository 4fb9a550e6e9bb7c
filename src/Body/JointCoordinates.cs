namespace VipLive.Body;

/// <summary>
/// Three numbers for a joint's rotation, written as a swing after a twist about the bone: the component along the
/// bone's axis is the twist and the rest is the swing's rotation vector, all in radians. Knees and elbows
/// have the angles of a <see cref="Hinge"/> instead, which are the same as long as they only flex and twist.
/// </summary>
internal static class JointCoordinates
{
    // Keeps the coordinates finite when a bone is folded fully back, where swing has no direction.
    private const double SmallestCosine = -0.9999;

    public static Vector3D Of(Joint joint, Rotation parentFromBone) =>
        Hinge.Of(joint)?.Coordinates(parentFromBone) ?? Of(parentFromBone, new Swing(joint, parentFromBone));

    public static Rotation ToRotation(Joint joint, Vector3D coordinates)
    {
        if (Hinge.Of(joint) is { } hinge)
            return hinge.ToRotation(coordinates);

        var twist = joint.TwistAxis() * coordinates.Dot(joint.TwistAxis());
        return Rotation.Exp(coordinates - twist) * Rotation.Exp(twist);
    }

    /// <summary>The coordinates, and how they change when the rotation becomes Exp(δ) times itself.</summary>
    /// <remarks>
    /// With a the axis, d the turned axis, c = a·d and f = acos(c) / sqrt(1 - c²), the swing is f a × d. Since d moves
    /// by δ × d, the swing moves by -f [a]× [d]× δ - f' (a × d)(a × d)ᵀ δ. The twist moves by (a + d)·δ / (1 + c).
    /// </remarks>
    public static Vector3D Of(Joint joint, Rotation parentFromBone, out Matrix3 derivative)
    {
        if (Hinge.Of(joint) is { } hinge)
        {
            derivative = hinge.Derivative(parentFromBone);
            return hinge.Coordinates(parentFromBone);
        }

        var swing = new Swing(joint, parentFromBone);
        var axis = swing.Axis;
        var direction = swing.Direction;
        var cosine = swing.Cosine;
        var normal = swing.Normal;
        var ratio = swing.AngleOverSine;
        var slope = cosine > 1 - 1e-6 ? -1.0 / 3 : (ratio * cosine - 1) / (1 - cosine * cosine);
        derivative = Matrix3.Cross(axis * -ratio).TimesCross(direction) - Matrix3.Outer(normal * slope, normal)
            + Matrix3.Outer(axis, (axis + direction) / (1 + cosine));
        return Of(parentFromBone, swing);
    }

    private static Vector3D Of(Rotation parentFromBone, in Swing swing)
    {
        var sign = parentFromBone.W < 0 ? -1 : 1;
        var twist = 2 * Math.Atan2(sign * parentFromBone.Imaginary.Dot(swing.Axis), sign * parentFromBone.W);
        return swing.Normal * swing.AngleOverSine + swing.Axis * twist;
    }

    /// <summary>Where a rotation takes the bone's axis: what the coordinates and their derivative share.</summary>
    private readonly struct Swing
    {
        public Swing(Joint joint, Rotation parentFromBone)
        {
            Axis = joint.TwistAxis();
            Direction = parentFromBone * Axis;
            Cosine = Math.Max(Axis.Dot(Direction), SmallestCosine);
            Normal = Axis.Cross(Direction);
            AngleOverSine = Cosine > 1 - 1e-6 ? 1 + (1 - Cosine) / 3 : Math.Acos(Cosine) / Math.Sqrt(1 - Cosine * Cosine);
        }

        public Vector3D Axis { get; }
        public Vector3D Direction { get; }
        public Vector3D Normal { get; }
        public double Cosine { get; }
        public double AngleOverSine { get; }
    }
}
