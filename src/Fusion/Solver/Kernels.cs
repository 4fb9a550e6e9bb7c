using System.Runtime.Intrinsics;

namespace VipLive.Fusion.Solver;

/// <summary>
/// Dense kernels on row-major matrices whose sizes are multiples of <see cref="Chunk"/> and that share one row stride.
/// Symmetric matrices keep their upper triangle, so that every inner loop runs along a row.
/// </summary>
internal abstract unsafe class Kernels
{
    /// <summary>Doubles in a cache line, and in the widest vector.</summary>
    public const int Chunk = 8;

    public static Kernels Wide { get; } = new SimdKernels<Simd512, Vector512<double>>();
    public static Kernels Medium { get; } = new SimdKernels<Simd256, Vector256<double>>();
    public static Kernels Portable { get; } = new SimdKernels<Simd128, Vector128<double>>();
    public static Kernels Best { get; } = Vector512.IsHardwareAccelerated ? Wide
        : Vector256.IsHardwareAccelerated ? Medium
        : Portable;

    /// <summary>The columns of each chunk of <see cref="SparseRows"/>: a vector, but no fewer than four.</summary>
    public abstract int SparseChunk { get; }

    public static int RoundUp(int count) => (count + Chunk - 1) / Chunk * Chunk;

    /// <summary>
    /// C -= Aᵀ B, where A and B have <paramref name="depth"/> rows. With <paramref name="upperOnly"/>, tiles below C's
    /// diagonal are skipped.
    /// </summary>
    public abstract void SubtractProduct(
        double* c, double* a, double* b, int stride, int rows, int columns, int depth, bool upperOnly);

    /// <summary>
    /// Turns the panel [A | B], with A = UᵀU square, into [U | U⁻ᵀB]. U's diagonal is stored as reciprocals.
    /// Returns false if A is not positive definite.
    /// </summary>
    public abstract bool FactorPanel(double* panel, int stride, int rows, int columns);

    /// <summary>Solves U x = y in place, for a U that <see cref="FactorPanel"/> left.</summary>
    public abstract void SolveUpper(double* panel, int stride, int rows, double* values);

    /// <summary>The same, for a U that <see cref="StoreRows"/> has copied.</summary>
    public abstract void SolveUpper(float* panel, int stride, int rows, double* values);

    /// <summary>y -= A x.</summary>
    public abstract void SubtractMatrixVector(double* y, float* a, int stride, int rows, int columns, double* x);

    /// <summary>
    /// Copies a panel to single precision, but for the chunks left of its diagonal. Both have the same stride.
    /// </summary>
    public abstract void StoreRows(double* panel, float* copy, int stride, int rows, int columns);

    /// <summary>Adds to a panel its rows of weight · JᵀJ, for three sparse rows of J.</summary>
    /// <param name="rows">J.</param>
    /// <param name="weight">Of all three.</param>
    /// <param name="panel">Of a frame, or the corner.</param>
    /// <param name="firstColumn">
    /// The column of J that the panel's first row belongs to. Its own columns start there too.
    /// </param>
    /// <param name="variables">The columns of J, rising, that are not zero and have rows in this panel.</param>
    public abstract void AddOuterProduct(
        in SparseRows rows, double weight, double* panel, int firstColumn, ReadOnlySpan<int> variables);
}

/// <summary>Three Jacobian rows, stored densely, with a rising list of the chunks that are not zero.</summary>
internal unsafe struct SparseRows
{
    public double* Values;

    /// <summary>The distance between the rows, and between those of the normal equations.</summary>
    public nint Stride;

    /// <summary>
    /// The first column of each chunk that is not zero, and so of each vector that changes in a row of the equations.
    /// </summary>
    public int* Chunks;

    public int ChunkCount;

    /// <summary>How many of the chunks lie before the border.</summary>
    public int FrameChunkCount;
}
