using System.Numerics;
using System.Runtime.CompilerServices;

namespace VipLive.Fusion.Solver;

/// <summary>
/// The kernels at one vector width. The JIT specialises them, so no call through <typeparamref name="TSimd"/> remains.
/// </summary>
internal sealed unsafe class SimdKernels<TSimd, TVector> : Kernels
    where TSimd : struct, ISimd<TVector>
    where TVector : struct
{
    private const int TileRows = 4;

    private interface ITileWidth
    {
        static abstract int Vectors { get; }
    }

    public override int SparseChunk => SparseColumns;

    private static int SparseColumns => TSimd.Lanes > 4 ? TSimd.Lanes : 4;

    public override void SubtractProduct(
        double* c, double* a, double* b, int stride, int rows, int columns, int depth, bool upperOnly)
    {
        // A strip of B stays in the first-level cache while the rows of C pass over it.
        for (var column = 0; column < columns;)
        {
            var vectorsLeft = (columns - column) / TSimd.Lanes;
            var vectors = vectorsLeft == 4 ? 2 : Math.Min(3, vectorsLeft);
            var end = column + vectors * TSimd.Lanes;
            var rowCount = upperOnly ? Math.Min(rows, end) : rows;
            if (vectors == 3)
                SubtractStrip<Three>(c + column, a, b + column, stride, rowCount, depth);
            else if (vectors == 2)
                SubtractStrip<Two>(c + column, a, b + column, stride, rowCount, depth);
            else
                SubtractStrip<One>(c + column, a, b + column, stride, rowCount, depth);
            column = end;
        }
    }

    public override bool FactorPanel(double* panel, int stride, int rows, int columns)
    {
        // Left-looking, eight rows at a time: nearly all the work goes through the register-blocked product.
        for (var row = 0; row < rows; row += Chunk)
        {
            var diagonal = panel + (nint)row * stride + row;
            if (row > 0)
            {
                SubtractProduct(
                    diagonal, panel + row, panel + row, stride, Chunk, columns - row, row, upperOnly: false);
            }
            if (!FactorDiagonal(diagonal, stride))
                return false;
            SolveRows(diagonal, stride, columns - row);
        }

        return true;
    }

    public override void SolveUpper(double* panel, int stride, int rows, double* values) =>
        SolveUpperOf(panel, stride, rows, values);

    public override void SolveUpper(float* panel, int stride, int rows, double* values) =>
        SolveUpperOf(panel, stride, rows, values);

    public override void SubtractMatrixVector(double* y, float* a, int stride, int rows, int columns, double* x) =>
        SubtractMatrixVectorOf(y, a, stride, rows, columns, x);

    public override void StoreRows(double* panel, float* copy, int stride, int rows, int columns)
    {
        for (var row = 0; row < rows; row++, panel += stride, copy += stride)
        {
            for (var column = row & -Chunk; column < columns; column += TSimd.Lanes)
                TSimd.StoreSingles(TSimd.Load(panel + column), copy + column);
        }
    }

    /// <remarks>
    /// Three rows of the panel at a time: their nine factors stay in registers while the chunks pass.
    /// </remarks>
    public override void AddOuterProduct(
        in SparseRows rows, double weight, double* panel, int firstColumn, ReadOnlySpan<int> variables)
    {
        var stride = rows.Stride;
        double* first = rows.Values, second = first + stride, third = second + stride;
        int* chunks = rows.Chunks, border = chunks + rows.FrameChunkCount, end = chunks + rows.ChunkCount;
        for (var index = 0; index < variables.Length; index += 3)
        {
            // Beyond the last variable, the last is taken again with no weight.
            var last = variables.Length - 1;
            nint a = variables[index], b = variables[Math.Min(index + 1, last)], c =
                variables[Math.Min(index + 2, last)];
            double weightB = index + 1 <= last ? weight : 0, weightC = index + 2 <= last ? weight : 0;
            TVector a0 = Times(first[a], weight), a1 = Times(second[a], weight), a2 = Times(third[a], weight);
            TVector b0 = Times(first[b], weightB), b1 = Times(second[b], weightB), b2 = Times(third[b], weightB);
            TVector c0 = Times(first[c], weightC), c1 = Times(second[c], weightC), c2 = Times(third[c], weightC);
            var rowA = panel + (a - firstColumn) * stride;
            nint toB = (b - a) * stride, toC = (c - a) * stride;
            while (*chunks + SparseColumns <= a)
                chunks++;
            for (var chunk = chunks; chunk < end; chunk++)
            {
                nint column = *chunk;
                var target = rowA + column - (chunk < border ? firstColumn : 0);
                for (var lane = 0; lane < SparseColumns; lane += TSimd.Lanes)
                {
                    var source = first + column + lane;
                    TVector x = TSimd.Load(source), y = TSimd.Load(source + stride), z =
                        TSimd.Load(source + 2 * stride);
                    AddDot(target + lane, a0, a1, a2, x, y, z);
                    AddDot(target + lane + toB, b0, b1, b2, x, y, z);
                    AddDot(target + lane + toC, c0, c1, c2, x, y, z);
                }
            }
        }
    }

    private static void SolveUpperOf<T>(T* panel, int stride, int rows, double* values)
        where T : unmanaged, INumberBase<T>
    {
        for (var first = rows - Chunk; first >= 0; first -= Chunk)
        {
            var end = first + Chunk;
            SubtractMatrixVectorOf(
                values + first, panel + (nint)first * stride + end, stride, Chunk, rows - end, values + end);
            for (var row = end - 1; row >= first; row--)
            {
                var upper = panel + (nint)row * stride;
                var sum = values[row];
                for (var column = end - 1; column > row; column--)
                    sum -= double.CreateTruncating(upper[column]) * values[column];
                values[row] = sum * double.CreateTruncating(upper[row]);
            }
        }
    }

    private static void SubtractMatrixVectorOf<T>(double* y, T* a, int stride, int rows, int columns, double* x)
        where T : unmanaged
    {
        nint step = stride;
        for (var row = 0; row < rows; row += TileRows, a += TileRows * step)
        {
            TVector sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (var column = 0; column < columns; column += TSimd.Lanes)
            {
                var values = TSimd.Load(x + column);
                sum0 = TSimd.MultiplyAdd(Load(a + column), values, sum0);
                sum1 = TSimd.MultiplyAdd(Load(a + step + column), values, sum1);
                sum2 = TSimd.MultiplyAdd(Load(a + 2 * step + column), values, sum2);
                sum3 = TSimd.MultiplyAdd(Load(a + 3 * step + column), values, sum3);
            }

            y[row] -= TSimd.Sum(sum0);
            y[row + 1] -= TSimd.Sum(sum1);
            y[row + 2] -= TSimd.Sum(sum2);
            y[row + 3] -= TSimd.Sum(sum3);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Load<T>(T* source)
        where T : unmanaged =>
        typeof(T) == typeof(float) ? TSimd.LoadSingles((float*)source) : TSimd.Load((double*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Times(double value, double weight) => TSimd.Broadcast(value * weight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddDot(double* cell, TVector a, TVector b, TVector c, TVector x, TVector y, TVector z) =>
        TSimd.Store(TSimd.MultiplyAdd(c, z, TSimd.MultiplyAdd(b, y, TSimd.MultiplyAdd(a, x, TSimd.Load(cell)))), cell);

    /// <summary>
    /// Tiles of four rows by three vectors: twelve sums, three operands and one broadcast fill the sixteen registers of
    /// AVX2, and twelve independent chains hide the latency of two multiply-add units.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void SubtractStrip<TWidth>(double* c, double* a, double* b, nint stride, int rows, int depth)
        where TWidth : struct, ITileWidth
    {
        for (var row = 0; row < rows; row += TileRows, c += TileRows * stride)
        {
            TVector s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
            TVector s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
            double* left = a + row, right = b;
            for (var remaining = depth; remaining > 0; remaining--, left += stride, right += stride)
            {
                var b0 = TSimd.Load(right);
                var b1 = TWidth.Vectors > 1 ? TSimd.Load(right + TSimd.Lanes) : default;
                var b2 = TWidth.Vectors > 2 ? TSimd.Load(right + 2 * TSimd.Lanes) : default;
                Accumulate<TWidth>(TSimd.Broadcast(left[0]), b0, b1, b2, ref s00, ref s01, ref s02);
                Accumulate<TWidth>(TSimd.Broadcast(left[1]), b0, b1, b2, ref s10, ref s11, ref s12);
                Accumulate<TWidth>(TSimd.Broadcast(left[2]), b0, b1, b2, ref s20, ref s21, ref s22);
                Accumulate<TWidth>(TSimd.Broadcast(left[3]), b0, b1, b2, ref s30, ref s31, ref s32);
            }

            SubtractRow<TWidth>(c, s00, s01, s02);
            SubtractRow<TWidth>(c + stride, s10, s11, s12);
            SubtractRow<TWidth>(c + 2 * stride, s20, s21, s22);
            SubtractRow<TWidth>(c + 3 * stride, s30, s31, s32);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<TWidth>(
        TVector a, TVector b0, TVector b1, TVector b2, ref TVector s0, ref TVector s1, ref TVector s2)
        where TWidth : struct, ITileWidth
    {
        s0 = TSimd.MultiplyAdd(a, b0, s0);
        if (TWidth.Vectors > 1)
            s1 = TSimd.MultiplyAdd(a, b1, s1);
        if (TWidth.Vectors > 2)
            s2 = TSimd.MultiplyAdd(a, b2, s2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractRow<TWidth>(double* row, TVector s0, TVector s1, TVector s2)
        where TWidth : struct, ITileWidth
    {
        TSimd.Store(TSimd.Subtract(TSimd.Load(row), s0), row);
        if (TWidth.Vectors > 1)
            TSimd.Store(TSimd.Subtract(TSimd.Load(row + TSimd.Lanes), s1), row + TSimd.Lanes);
        if (TWidth.Vectors > 2)
            TSimd.Store(TSimd.Subtract(TSimd.Load(row + 2 * TSimd.Lanes), s2), row + 2 * TSimd.Lanes);
    }

    private static bool FactorDiagonal(double* block, nint stride)
    {
        for (var pivot = 0; pivot < Chunk; pivot++)
        {
            var upper = block + pivot * stride;
            if (!(upper[pivot] > 0 && double.IsFinite(upper[pivot])))
                return false;
            var reciprocal = upper[pivot] = 1 / Math.Sqrt(upper[pivot]);
            for (var column = pivot + 1; column < Chunk; column++)
                upper[column] *= reciprocal;
            for (var row = pivot + 1; row < Chunk; row++)
            {
                for (var column = row; column < Chunk; column++)
                    block[row * stride + column] -= upper[row] * upper[column];
            }
        }

        return true;
    }

    /// <summary>
    /// Forward substitution of eight rows, held in registers, to the right of their factored diagonal block.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void SolveRows(double* block, nint stride, int columns)
    {
        // A packed, negated copy puts every multiplier at a constant offset and makes each step one multiply-add.
        var u = stackalloc double[Chunk * Chunk];
        for (var row = 0; row < Chunk; row++)
        {
            u[row * Chunk + row] = block[row * stride + row];
            for (var column = row + 1; column < Chunk; column++)
                u[column * Chunk + row] = -block[row * stride + column];
        }

        for (var column = Chunk; column < columns; column += TSimd.Lanes)
        {
            var cell = block + column;
            var x0 = Finish(TSimd.Load(cell), u, cell);
            var x1 = Finish(Add(u + 8, x0, TSimd.Load(cell += stride)), u + 9, cell);
            var x2 = Finish(Add(u + 16, x0, x1, TSimd.Load(cell += stride)), u + 18, cell);
            var x3 = Finish(Add(u + 26, x2, Add(u + 24, x0, x1, TSimd.Load(cell += stride))), u + 27, cell);
            var x4 = Finish(Add(u + 32, x0, x1, x2, x3, TSimd.Load(cell += stride)), u + 36, cell);
            var x5 = Finish(Add(u + 44, x4, Add(u + 40, x0, x1, x2, x3, TSimd.Load(cell += stride))), u + 45, cell);
            var x6 = Finish(Add(u + 52, x4, x5, Add(u + 48, x0, x1, x2, x3, TSimd.Load(cell += stride))), u + 54, cell);
            Finish(
                Add(u + 62, x6, Add(u + 60, x4, x5, Add(u + 56, x0, x1, x2, x3, TSimd.Load(cell += stride)))),
                u + 63,
                cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Add(double* factor, TVector x, TVector sum) =>
        TSimd.MultiplyAdd(TSimd.Broadcast(*factor), x, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Add(double* factors, TVector x0, TVector x1, TVector sum) =>
        Add(factors + 1, x1, Add(factors, x0, sum));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Add(double* factors, TVector x0, TVector x1, TVector x2, TVector x3, TVector sum) =>
        Add(factors + 2, x2, x3, Add(factors, x0, x1, sum));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Finish(TVector sum, double* reciprocal, double* cell)
    {
        var solved = TSimd.Multiply(sum, TSimd.Broadcast(*reciprocal));
        TSimd.Store(solved, cell);
        return solved;
    }

    private readonly struct One : ITileWidth
    {
        public static int Vectors => 1;
    }

    private readonly struct Two : ITileWidth
    {
        public static int Vectors => 2;
    }

    private readonly struct Three : ITileWidth
    {
        public static int Vectors => 3;
    }
}
