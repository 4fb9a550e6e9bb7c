using MathNet.Numerics.LinearAlgebra;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

public sealed unsafe class KernelTests
{
    private const int Stride = 136;

    /// <summary>The sizes leave every remainder of the tiles' widths.</summary>
    public static MatrixTheoryData<int, int> WidthsAndSizes => new([128, 256, 512], [8, 16, 24, 32, 40, 72]);

    [Theory]
    [MemberData(nameof(WidthsAndSizes))]
    public void ProductsMatchMathNet(int bits, int size)
    {
        var random = new Random(size);
        var a = random.Matrix(24, size);
        var b = random.Matrix(24, size + 8);
        var c = random.Matrix(size, size + 8);
        var storedA = Dense.Store(a, Stride);
        var storedB = Dense.Store(b, Stride);
        var whole = Dense.Store(c, Stride);
        var upper = Dense.Store(c, Stride);

        Dense.KernelsOf(bits)
            .SubtractProduct(whole.Pointer, storedA.Pointer, storedB.Pointer, Stride, size, size + 8, 24, false);
        Dense.KernelsOf(bits)
            .SubtractProduct(upper.Pointer, storedA.Pointer, storedB.Pointer, Stride, size, size + 8, 24, true);

        // The padding is compared too: nothing may be written beyond the columns.
        var expected = (c - a.TransposeThisAndMultiply(b)).Append(Matrix<double>.Build.Dense(size, Stride - size - 8));
        Dense.AssertNear(expected, Dense.Load(whole, Stride, size, Stride));
        Dense.AssertNear(expected.UpperTriangle(), Dense.Load(upper, Stride, size, Stride).UpperTriangle());
        GC.KeepAlive((storedA, storedB));
    }

    [Theory]
    [MemberData(nameof(WidthsAndSizes))]
    public void APanelFactorsAndSolvesAsMathNetsCholeskyDoes(int bits, int size)
    {
        var random = new Random(size);
        var kernels = Dense.KernelsOf(bits);
        var a = random.PositiveDefinite(size);
        var b = random.Matrix(size, 16);
        var y = random.Vector(size);
        var panel = Dense.Store(a.UpperTriangle().Append(b), Stride);
        var values = Dense.Store(y.ToRowMatrix(), size);

        Assert.True(kernels.FactorPanel(panel.Pointer, Stride, size, size + 16));
        kernels.SolveUpper(panel.Pointer, Stride, size, values.Pointer);

        var lower = a.Cholesky().Factor;
        var stored = lower
            .Transpose()
            .MapIndexed((row, column, value) => row == column ? 1 / value : value)
            .Append(lower.Solve(b));
        Dense.AssertNear(stored, Dense.Load(panel, Stride, size, size + 16).UpperTriangle());
        Dense.AssertNear(lower.Transpose().Solve(y), values.Span);
    }

    [Theory]
    [MemberData(nameof(WidthsAndSizes))]
    public void MatrixVectorProductsMatchMathNet(int bits, int size)
    {
        var random = new Random(size);
        var a = random.Matrix(16, size);
        var x = random.Vector(size);
        var y = random.Vector(16);
        var storedA = Dense.Store(a, Stride);
        var storedX = Dense.Store(x.ToRowMatrix(), size);
        var storedY = Dense.Store(y.ToRowMatrix(), 16);

        var singles = new AlignedBuffer(8 * Stride);
        var kernels = Dense.KernelsOf(bits);

        // A panel's first eight rows are copied whole.
        kernels.StoreRows(storedA.Pointer, (float*)singles.Pointer, Stride, 8, size);
        kernels.StoreRows(storedA.Pointer + 8 * Stride, (float*)singles.Pointer + 8 * Stride, Stride, 8, size);
        kernels.SubtractMatrixVector(storedY.Pointer, (float*)singles.Pointer, Stride, 16, size, storedX.Pointer);

        Dense.AssertNear(y - a * x, storedY.Span, Dense.SinglePrecision);
        GC.KeepAlive((storedA, storedX, singles));
    }

    [Theory]
    [InlineData(128, -1)]
    [InlineData(256, double.NaN)]
    [InlineData(512, double.PositiveInfinity)]
    public void APanelThatIsNotPositiveDefiniteIsRefused(int bits, double pivot)
    {
        var a = new Random(1).PositiveDefinite(24);
        a[19, 19] = pivot;
        var panel = Dense.Store(a, Stride);

        Assert.False(Dense.KernelsOf(bits).FactorPanel(panel.Pointer, Stride, 24, 24));
        GC.KeepAlive(panel);
    }
}
