namespace VipLive.Body;

/// <summary>
/// Three numbers for a joint's rotation, written as a swing after a twist about the bone: the component along the
/// bone's axis is the twist and the rest is the swing's rotation vector, all in radians. Unlike in a plain rotation
/// vector, an elbow's flexion and its pronation each keep to one axis, so a Gaussian can describe a hinge.
/// </summary>
internal static class JointCoordinates
{
    // Keeps the coordinates finite when a bone is folded fully back, where swing has no direction.
    private const double SmallestCosine = -0.9999;

    public static Vector3D Of(Joint joint, Rotation parentFromBone) => Of(joint, parentFromBone, out _);

    public static Rotation ToRotation(Joint joint, Vector3D coordinates)
    {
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
        var axis = joint.TwistAxis();
        var direction = parentFromBone * axis;
        var cosine = Math.Max(axis.Dot(direction), SmallestCosine);
        var normal = axis.Cross(direction);
        var ratio = AngleOverSine(cosine);
        var slope = cosine > 1 - 1e-6 ? -1.0 / 3 : (ratio * cosine - 1) / (1 - cosine * cosine);
        derivative = Matrix3.Cross(axis * -ratio).TimesCross(direction) - Matrix3.Outer(normal * slope, normal)
            + Matrix3.Outer(axis, (axis + direction) / (1 + cosine));
        var sign = parentFromBone.W < 0 ? -1 : 1;
        return normal * ratio + axis * (2 * Math.Atan2(sign * parentFromBone.Imaginary.Dot(axis), sign * parentFromBone.W));
    }

    private static double AngleOverSine(double cosine) =>
        cosine > 1 - 1e-6 ? 1 + (1 - cosine) / 3 : Math.Acos(cosine) / Math.Sqrt(1 - cosine * cosine);
}
