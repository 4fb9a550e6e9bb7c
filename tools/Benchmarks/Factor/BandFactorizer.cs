using System.Runtime.InteropServices;
using VipLive.Fusion.Solver;

namespace VipLive.Benchmarks;

/// <summary>LAPACK's banded Cholesky, on the narrowest band that holds every entry.</summary>
internal sealed unsafe partial class BandFactorizer : IFactorizer
{
    private readonly NormalEquations equations;
    private readonly byte triangle;
    private readonly int bandwidth;
    private readonly AlignedBuffer band;
    private readonly AlignedBuffer factor;

    public BandFactorizer(NormalEquations equations, bool isLower)
    {
        this.equations = equations;
        triangle = (byte)(isLower ? 'L' : 'U');
        bandwidth = equations.Upper().Max(entry => entry.Column - entry.Row);
        band = new(equations.Size * (bandwidth + 1));
        factor = new(equations.Size * (bandwidth + 1));
        foreach (var (row, column, value) in equations.Upper())
            band.Span[isLower ? row * (bandwidth + 1) + column - row : column * (bandwidth + 1) + bandwidth + row - column] = value;
    }

    public string Library => "LAPACK";
    public string Variant => $"dpbtrf {(char)triangle}, bandwidth {bandwidth}";

    public void Factor()
    {
        band.Span.CopyTo(factor.Span);
        FactorBand(triangle, equations.Size, bandwidth, factor.Pointer, bandwidth + 1, out var info, 1);
        if (info != 0)
            throw new ArithmeticException($"dpbtrf returned {info}.");
    }

    public double[] Solve()
    {
        var values = equations.NegativeGradient();
        fixed (double* pointer = values)
            SolveBand(triangle, equations.Size, bandwidth, 1, factor.Pointer, bandwidth + 1, pointer, equations.Size, out _, 1);
        return values;
    }

    [LibraryImport(Rivals.OpenBlas, EntryPoint = "dpbtrf_")]
    private static partial void FactorBand(
        in byte triangle, in int size, in int bandwidth, double* band, in int stride, out int info, nint triangleLength);

    [LibraryImport(Rivals.OpenBlas, EntryPoint = "dpbtrs_")]
    private static partial void SolveBand(
        in byte triangle, in int size, in int bandwidth, in int columnCount, double* band, in int stride,
        double* values, in int valuesStride, out int info, nint triangleLength);
}
