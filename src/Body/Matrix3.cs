using System.Runtime.CompilerServices;

namespace VipLive.Body;

/// <summary>A 3 by 3 matrix that acts on column vectors.</summary>
internal readonly record struct Matrix3(Vector3D Row0, Vector3D Row1, Vector3D Row2)
{
    public static Matrix3 Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public Vector3D Column0 => new(Row0.X, Row1.X, Row2.X);
    public Vector3D Column1 => new(Row0.Y, Row1.Y, Row2.Y);
    public Vector3D Column2 => new(Row0.Z, Row1.Z, Row2.Z);

    public double this[int row, int column] => Row(row)[column];

    public Vector3D Row(int row) => row == 0 ? Row0 : row == 1 ? Row1 : Row2;

    public static Matrix3 FromColumns(Vector3D a, Vector3D b, Vector3D c) => new Matrix3(a, b, c).Transposed();
    public static Matrix3 Diagonal(Vector3D values) => new(new(values.X, 0, 0), new(0, values.Y, 0), new(0, 0, values.Z));

    /// <summary>The matrix [v]× for which [v]× u = v × u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 Cross(Vector3D v) => new(new(0, -v.Z, v.Y), new(v.Z, 0, -v.X), new(-v.Y, v.X, 0));

    /// <summary>The product a bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 Outer(Vector3D a, Vector3D b) => new(b * a.X, b * a.Y, b * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(in Matrix3 m, Vector3D v) => new(m.Row0.Dot(v), m.Row1.Dot(v), m.Row2.Dot(v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator *(in Matrix3 a, in Matrix3 b) =>
        new(b.TransposedTimes(a.Row0), b.TransposedTimes(a.Row1), b.TransposedTimes(a.Row2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator *(in Matrix3 m, double scale) => new(m.Row0 * scale, m.Row1 * scale, m.Row2 * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator +(in Matrix3 a, in Matrix3 b) => new(a.Row0 + b.Row0, a.Row1 + b.Row1, a.Row2 + b.Row2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator -(in Matrix3 a, in Matrix3 b) => new(a.Row0 - b.Row0, a.Row1 - b.Row1, a.Row2 - b.Row2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator -(in Matrix3 m) => new(-m.Row0, -m.Row1, -m.Row2);

    public Matrix3 Transposed() => new(Column0, Column1, Column2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D TransposedTimes(Vector3D v) => new(
        Row0.X * v.X + Row1.X * v.Y + Row2.X * v.Z,
        Row0.Y * v.X + Row1.Y * v.Y + Row2.Y * v.Z,
        Row0.Z * v.X + Row1.Z * v.Y + Row2.Z * v.Z);

    /// <summary>This matrix times [v]×, without the multiplications by zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 TimesCross(Vector3D v) => new(Row0.Cross(v), Row1.Cross(v), Row2.Cross(v));

    /// <summary>diag(factors) times this matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 ScaleRows(Vector3D factors) => new(Row0 * factors.X, Row1 * factors.Y, Row2 * factors.Z);

    public double Determinant() => Row0.Dot(Row1.Cross(Row2));

    public Matrix3 Inverse() => FromColumns(Row1.Cross(Row2), Row2.Cross(Row0), Row0.Cross(Row1)) * (1 / Determinant());
}
