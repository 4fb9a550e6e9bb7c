using System.Runtime.CompilerServices;

namespace VipLive.Body;

/// <summary>A unit quaternion. Names read right to left: <c>worldFromSensor = worldFromBone * boneFromSensor</c>.</summary>
internal readonly record struct Rotation(double W, double X, double Y, double Z)
{
    public static Rotation Identity => new(1, 0, 0, 0);

    /// <summary>Turns a Z-up world, as sensors and lab files use, into our Y-up one: (x, y, z) becomes (x, z, -y).</summary>
    public static Rotation YUpFromZUp => new(Math.Sqrt(0.5), -Math.Sqrt(0.5), 0, 0);

    public Vector3D Imaginary
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X, Y, Z);
    }
    public double Norm => Math.Sqrt(W * W + X * X + Y * Y + Z * Z);
    public bool IsFinite => double.IsFinite(W + X + Y + Z);

    /// <summary>The turn about Y that is nearest to this rotation. Undefined only when Y is turned upside down.</summary>
    public double YawRadians => W < 0 ? 2 * Math.Atan2(-Y, -W) : 2 * Math.Atan2(Y, W);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rotation operator *(Rotation a, Rotation b) => new(
        a.W * b.W - a.X * b.X - a.Y * b.Y - a.Z * b.Z,
        a.W * b.X + a.X * b.W + a.Y * b.Z - a.Z * b.Y,
        a.W * b.Y - a.X * b.Z + a.Y * b.W + a.Z * b.X,
        a.W * b.Z + a.X * b.Y - a.Y * b.X + a.Z * b.W);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(Rotation rotation, Vector3D v)
    {
        var twice = rotation.Imaginary.Cross(v) * 2;
        return v + twice * rotation.W + rotation.Imaginary.Cross(twice);
    }

    public static Rotation AboutX(double radians) => new(Math.Cos(radians / 2), Math.Sin(radians / 2), 0, 0);
    public static Rotation AboutY(double radians)
    {
        var (sine, cosine) = Math.SinCos(radians / 2);
        return new(cosine, 0, sine, 0);
    }
    public static Rotation AboutZ(double radians) => new(Math.Cos(radians / 2), 0, 0, Math.Sin(radians / 2));

    /// <summary>As sensors report Euler angles: yaw about Z, then pitch about Y, then roll about X.</summary>
    public static Rotation FromRollPitchYaw(Vector3D radians) => AboutZ(radians.Z) * AboutY(radians.Y) * AboutX(radians.X);

    /// <summary>The rotation about a vector by its length in radians.</summary>
    public static Rotation Exp(Vector3D radians)
    {
        // Solver steps and the turns between samples are small. There these series are exact to rounding, and much quicker.
        var squared = radians.LengthSquared;
        if (squared < 1e-2)
        {
            var half = squared / 4;
            var scale = 0.5 * (1 - half * (1.0 / 6 - half * (1.0 / 120 - half * (1.0 / 5040 - half / 362880))));
            var w = 1 - half * (0.5 - half * (1.0 / 24 - half * (1.0 / 720 - half / 40320)));
            return new(w, radians.X * scale, radians.Y * scale, radians.Z * scale);
        }

        var angle = Math.Sqrt(squared);
        var (sine, cosine) = Math.SinCos(angle / 2);
        return new(cosine, radians.X * (sine / angle), radians.Y * (sine / angle), radians.Z * (sine / angle));
    }

    /// <summary>The matrix J for which Log(Exp(δ) Exp(φ)) = φ + J δ, to first order in δ.</summary>
    public static Matrix3 InverseLeftJacobian(Vector3D radians)
    {
        var squared = radians.LengthSquared;
        var half = Math.Sqrt(squared) / 2;
        var factor = squared < 1e-2 ? 1.0 / 12 + squared / 720 : (1 - half / Math.Tan(half)) / squared;
        var cross = Matrix3.Cross(radians);
        return Matrix3.Identity - cross * 0.5 + cross.TimesCross(radians) * factor;
    }

    /// <summary>The smallest rotation that turns one direction into another.</summary>
    public static Rotation Between(Vector3D from, Vector3D to)
    {
        from = from.Normalized();
        to = to.Normalized();
        var w = 1 + from.Dot(to);
        var axis = w > 1e-12 ? from.Cross(to) : from.Cross(Math.Abs(from.X) < 0.5 ? Vector3D.UnitX : Vector3D.UnitY);
        return new Rotation(w, axis.X, axis.Y, axis.Z).Normalized();
    }

    /// <summary>Constant-speed interpolation the short way round. Fractions outside 0 to 1 extrapolate.</summary>
    public static Rotation Slerp(Rotation from, Rotation to, double fraction) => Exp((to * from.Inverse()).Log() * fraction) * from;

    public static Rotation FromMatrix(in Matrix3 m)
    {
        // Each candidate is the quaternion times one of its own components. The largest loses the least precision.
        var xx = m.Row0.X;
        var yy = m.Row1.Y;
        var zz = m.Row2.Z;
        var scaled = xx + yy + zz > 0 ? new Rotation(1 + xx + yy + zz, m.Row2.Y - m.Row1.Z, m.Row0.Z - m.Row2.X, m.Row1.X - m.Row0.Y)
            : xx >= yy && xx >= zz ? new Rotation(m.Row2.Y - m.Row1.Z, 1 + xx - yy - zz, m.Row0.Y + m.Row1.X, m.Row0.Z + m.Row2.X)
            : yy >= zz ? new Rotation(m.Row0.Z - m.Row2.X, m.Row0.Y + m.Row1.X, 1 - xx + yy - zz, m.Row1.Z + m.Row2.Y)
            : new Rotation(m.Row1.X - m.Row0.Y, m.Row0.Z + m.Row2.X, m.Row1.Z + m.Row2.Y, 1 - xx - yy + zz);
        return scaled.Normalized();
    }

    public Rotation Inverse() => new(W, -X, -Y, -Z);

    public Rotation Normalized()
    {
        var scale = 1 / Norm;
        return new(W * scale, X * scale, Y * scale, Z * scale);
    }

    /// <summary>The inverse of <see cref="Exp"/>: at most π long, and the same for both signs of the quaternion.</summary>
    public Vector3D Log()
    {
        var sine = Imaginary.Length;
        var scale = sine < 1e-8 ? 2 : 2 * Math.Atan2(sine, Math.Abs(W)) / sine;
        return Imaginary * (W < 0 ? -scale : scale);
    }

    public double AngleTo(Rotation other) => (other * Inverse()).Log().Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 ToMatrix() => new(
        new(1 - 2 * (Y * Y + Z * Z), 2 * (X * Y - W * Z), 2 * (X * Z + W * Y)),
        new(2 * (X * Y + W * Z), 1 - 2 * (X * X + Z * Z), 2 * (Y * Z - W * X)),
        new(2 * (X * Z - W * Y), 2 * (Y * Z + W * X), 1 - 2 * (X * X + Y * Y)));

    public override string ToString() => FormattableString.Invariant($"(w {W:G6}, x {X:G6}, y {Y:G6}, z {Z:G6})");
}
