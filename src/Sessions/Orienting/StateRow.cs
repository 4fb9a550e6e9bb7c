using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// A number for each variable of an <see cref="ErrorState"/>. The filter spends most of its time in these two
/// products, so they are written out, four numbers at a time.
/// </summary>
[InlineArray(ErrorState.Count)]
internal struct StateRow
{
    private double first;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int start, Vector3D values)
    {
        this[start] = values.X;
        this[start + 1] = values.Y;
        this[start + 2] = values.Z;
    }

    /// <summary>Adds a multiple of another row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in StateRow other, double scale)
    {
        ref var sum = ref Unsafe.As<StateRow, InlineArray8<Vector256<double>>>(ref this);
        ref var row = ref Unsafe.As<StateRow, InlineArray8<Vector256<double>>>(ref Unsafe.AsRef(in other));
        var scales = Vector256.Create(scale);
        sum[0] += row[0] * scales;
        sum[1] += row[1] * scales;
        sum[2] += row[2] * scales;
        sum[3] += row[3] * scales;
        sum[4] += row[4] * scales;
        sum[5] += row[5] * scales;
        sum[6] += row[6] * scales;
        sum[7] += row[7] * scales;
    }

    public readonly double Dot(in StateRow other)
    {
        ref var a = ref Unsafe.As<StateRow, InlineArray8<Vector256<double>>>(ref Unsafe.AsRef(in this));
        ref var b = ref Unsafe.As<StateRow, InlineArray8<Vector256<double>>>(ref Unsafe.AsRef(in other));
        var low = a[0] * b[0] + a[1] * b[1] + (a[2] * b[2] + a[3] * b[3]);
        var high = a[4] * b[4] + a[5] * b[5] + (a[6] * b[6] + a[7] * b[7]);
        return Vector256.Sum(low + high);
    }
}
