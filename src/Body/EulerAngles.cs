namespace VipLive.Body;

/// <summary>A rotation as turns about Z, the new X and the new Y, in radians: R = Rz Rx Ry.</summary>
internal readonly record struct EulerAngles(double Z, double X, double Y)
{
    /// <summary>X lies within a quarter turn. At exactly a quarter turn Z and Y share an axis, and Z takes it all.</summary>
    public static EulerAngles Of(Rotation rotation)
    {
        var m = rotation.ToMatrix();
        var cosine = double.Hypot(m[0, 1], m[1, 1]);
        var x = Math.Atan2(m[2, 1], cosine);
        return cosine < 1e-7
            ? new(Math.Atan2(m[1, 0], m[0, 0]), x, 0)
            : new(Math.Atan2(-m[0, 1], m[1, 1]), x, Math.Atan2(-m[2, 0], m[2, 2]));
    }

    /// <summary>Of all the angles that give this rotation, those nearest to the frame before, so that curves do not jump.</summary>
    public EulerAngles NearestTo(EulerAngles before)
    {
        var plain = Unwrapped(before);
        var flipped = new EulerAngles(Z + Math.PI, Math.PI - X, Y + Math.PI).Unwrapped(before);
        return plain.DistanceTo(before) <= flipped.DistanceTo(before) ? plain : flipped;
    }

    /// <summary>The same angles, give or take whole turns.</summary>
    public EulerAngles Unwrapped(EulerAngles before) => new(Unwrap(Z, before.Z), Unwrap(X, before.X), Unwrap(Y, before.Y));

    private static double Unwrap(double radians, double before) => before + Math.IEEERemainder(radians - before, Math.Tau);

    private double DistanceTo(EulerAngles other) => Math.Abs(Z - other.Z) + Math.Abs(X - other.X) + Math.Abs(Y - other.Y);
}
