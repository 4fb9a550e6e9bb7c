using MathNet.Numerics.LinearAlgebra;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

/// <summary>Between MathNet, which is the oracle, and the solver's own storage.</summary>
internal static class Dense
{
    /// <summary>How near a step comes, since the factor that gives it is kept in single precision.</summary>
    public const double SinglePrecision = 2e-6;

    /// <summary>A width that the processor lacks runs in software, so every machine tests all three.</summary>
    public static Kernels KernelsOf(int bits) =>
        bits switch { 512 => Kernels.Wide, 256 => Kernels.Medium, _ => Kernels.Portable };

    public static Matrix<double> Matrix(this Random random, int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (_, _) => 2 * random.NextDouble() - 1);

    public static Vector<double> Vector(this Random random, int count) => random.Matrix(count, 1).Column(0);

    public static Matrix<double> PositiveDefinite(this Random random, int size)
    {
        var root = random.Matrix(size + 4, size);
        return root.TransposeThisAndMultiply(root) + Matrix<double>.Build.DenseIdentity(size);
    }

    public static AlignedBuffer Store(Matrix<double> matrix, int stride)
    {
        var buffer = new AlignedBuffer(matrix.RowCount * stride);
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
            buffer.Span[row * stride + column] = value;
        return buffer;
    }

    public static Matrix<double> Load(AlignedBuffer buffer, int stride, int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (row, column) => buffer.Span[row * stride + column]);

    public static void AssertNear(Matrix<double> expected, Matrix<double> actual, double tolerance = 1e-9)
    {
        foreach (var (row, column, value) in expected.EnumerateIndexed())
        {
            if (!(Math.Abs(value - actual[row, column]) <= tolerance * (1 + Math.Abs(value))))
                Assert.Fail($"At ({row}, {column}): expected {value}, got {actual[row, column]}.");
        }
    }

    public static void AssertNear(Vector<double> expected, ReadOnlySpan<double> actual, double tolerance = 1e-9) =>
        AssertNear(expected.ToColumnMatrix(), Matrix<double>.Build.DenseOfColumnArrays(actual.ToArray()), tolerance);
}
