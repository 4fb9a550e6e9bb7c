using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>A row-major matrix of floats that starts on a cache line.</summary>
internal sealed class FloatMatrix
{
    /// <summary><see cref="CombineRows"/> needs the number of columns to be a multiple of this.</summary>
    public const int BlockColumns = 64;

    private const int LineBytes = 64;

    private readonly float[] storage;
    private readonly int start;

    public FloatMatrix(int rows, int columns)
    {
        Rows = rows;
        Columns = columns;
        storage = GC.AllocateArray<float>(rows * columns + LineBytes / sizeof(float), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & (LineBytes - 1)) / sizeof(float);
    }

    public int Rows { get; }
    public int Columns { get; }
    public Span<float> Values => storage.AsSpan(start, Rows * Columns);

    public Span<float> Row(int row) => Values.Slice(row * Columns, Columns);

    /// <summary>The sum of factors[i · stride] times row i.</summary>
    /// <remarks>
    /// Absent sensors and rectified units make most factors 0, and reading the matrix is the whole cost, so those rows
    /// are skipped. Without 512-bit vectors, the runtime splits each operation into narrower ones.
    /// </remarks>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void CombineRows(ReadOnlySpan<float> factors, Span<float> sum, int stride = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(Columns % BlockColumns, 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(sum.Length, Columns);
        var rows = Rows;
        var columns = Columns;
        var count = 0;
        var offsets = stackalloc int[rows];
        var kept = stackalloc float[rows];
        for (var row = 0; row < rows; row++)
        {
            var factor = factors[row * stride];
            offsets[count] = row * columns;
            kept[count] = factor;
            count += BitConverter.SingleToInt32Bits(factor) << 1 != 0 ? 1 : 0;
        }

        fixed (float* values = Values, result = sum)
        {
            for (var column = 0; column < columns; column += BlockColumns)
            {
                Vector512<float> a = default, b = default, c = default, d = default;
                for (var index = 0; index < count; index++)
                {
                    var source = values + column + offsets[index];
                    var factor = Vector512.Create(kept[index]);
                    a = Vector512.MultiplyAddEstimate(Vector512.Load(source), factor, a);
                    b = Vector512.MultiplyAddEstimate(Vector512.Load(source + 16), factor, b);
                    c = Vector512.MultiplyAddEstimate(Vector512.Load(source + 32), factor, c);
                    d = Vector512.MultiplyAddEstimate(Vector512.Load(source + 48), factor, d);
                }

                a.Store(result + column);
                b.Store(result + column + 16);
                c.Store(result + column + 32);
                d.Store(result + column + 48);
            }
        }
    }
}
