using System.Runtime.CompilerServices;

namespace VipLive.Body;

/// <summary>A point or direction in double precision.</summary>
internal readonly record struct Vector3D(double X, double Y, double Z)
{
    public static Vector3D Zero => default;
    public static Vector3D UnitX => new(1, 0, 0);
    public static Vector3D UnitY => new(0, 1, 0);
    public static Vector3D UnitZ => new(0, 0, 1);

    public double LengthSquared => X * X + Y * Y + Z * Z;
    public double Length => Math.Sqrt(LengthSquared);
    public bool IsFinite => double.IsFinite(X + Y + Z);

    /// <summary>The part that lies in the floor plane of a Y-up world.</summary>
    public Vector3D Horizontal => new(X, 0, Z);

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(Vector3D a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(double scale, Vector3D a) => a * scale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator /(Vector3D a, double divisor) => a * (1 / divisor);

    public static Vector3D Unit(int axis) => axis == 0 ? UnitX : axis == 1 ? UnitY : UnitZ;

    public static Vector3D Lerp(Vector3D from, Vector3D to, double fraction) => from + (to - from) * fraction;
    public static Vector3D Read(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Cross(Vector3D other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The product axis by axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Scale(Vector3D factors) => new(X * factors.X, Y * factors.Y, Z * factors.Z);

    public Vector3D Normalized() => this / Length;
    public double AngleTo(Vector3D other) => Math.Atan2(Cross(other).Length, Dot(other));

    public void Write(Span<double> values)
    {
        values[0] = X;
        values[1] = Y;
        values[2] = Z;
    }

    public override string ToString() => FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
}
