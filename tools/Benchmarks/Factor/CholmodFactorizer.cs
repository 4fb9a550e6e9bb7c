using System.Runtime.InteropServices;
using VipLive.Fusion.Solver;

namespace VipLive.Benchmarks;

internal enum CholmodOrdering
{
    Natural = 0,
    Amd = 2,
    Metis = 3,
}

/// <summary>CHOLMOD's numeric factorisation, given only the entries that are not zero. Ordering and analysis are done beforehand.</summary>
internal sealed unsafe partial class CholmodFactorizer : IFactorizer, IDisposable
{
    private const int Real = 1;
    private const int SolveSystem = 0;

    private readonly NormalEquations equations;
    private readonly AlignedBuffer commonBuffer = new(2048);
    private readonly int[] starts;
    private readonly int[] rows;
    private readonly double[] values;
    private readonly Sparse matrix;
    private nint factor;

    public CholmodFactorizer(NormalEquations equations, CholmodOrdering ordering, bool isSupernodal)
    {
        this.equations = equations;
        Variant = $"{(isSupernodal ? "supernodal" : "simplicial")}, {ordering} ordering";

        // Each mode is given the triangle that spares it a transposition.
        var isLower = isSupernodal == (ordering == CholmodOrdering.Natural);
        var entries = equations.Upper().Select(entry => isLower ? (Row: entry.Column, Column: entry.Row, entry.Value) : entry)
            .OrderBy(entry => entry.Column).ToList();
        starts = GC.AllocateArray<int>(equations.Size + 1, pinned: true);
        rows = GC.AllocateArray<int>(entries.Count, pinned: true);
        values = GC.AllocateArray<double>(entries.Count, pinned: true);
        foreach (var (index, (row, column, value)) in entries.Index())
        {
            rows[index] = row;
            values[index] = value;
            starts[column + 1] = index + 1;
        }
        matrix = new(
            equations.Size, equations.Size, entries.Count, Address(starts), Address(rows), 0, Address(values), 0,
            Triangle: isLower ? -1 : 1, IndexType: 0, Real, Precision: 0, IsSorted: 1, IsPacked: 1);

        _ = Start(Settings);
        if (Settings->SupernodalSwitch != 40 || Settings->Ordering != 1 || Settings->SecondOrdering != (int)CholmodOrdering.Amd)
            throw new NotSupportedException("This CHOLMOD does not lay out cholmod_common as version 3.0 does.");
        Settings->Supernodal = isSupernodal ? 2 : 0;
        Settings->MethodCount = 1;
        Settings->Ordering = (int)ordering;
        Settings->Postorders = ordering == CholmodOrdering.Natural ? 0 : 1;
        factor = Analyze(matrix, Settings);
        Check(factor != 0);
        OperationCount = Settings->OperationCount;
    }

    public string Library => "CHOLMOD";
    public string Variant { get; }

    /// <summary>The floating-point operations that this ordering needs if every structural zero is skipped.</summary>
    public double OperationCount { get; }

    private Common* Settings => (Common*)commonBuffer.Pointer;

    public void Factor() => Check(Factorize(matrix, factor, Settings) != 0);

    public double[] Solve()
    {
        fixed (double* given = equations.NegativeGradient())
        {
            var dense = new Dense(equations.Size, 1, equations.Size, equations.Size, (nint)given, 0, Real, 0);
            var solved = Solve(SolveSystem, factor, dense, Settings);
            Check(solved is not null);
            var solution = new Span<double>((double*)solved->Values, equations.Size).ToArray();
            _ = FreeDense(&solved, Settings);
            return solution;
        }
    }

    public void Dispose()
    {
        _ = FreeFactor(ref factor, Settings);
        _ = Finish(Settings);
    }

    private static nint Address<T>(T[] pinned) => Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_start")]
    private static partial int Start(Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_finish")]
    private static partial int Finish(Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_analyze")]
    private static partial nint Analyze(in Sparse matrix, Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_factorize")]
    private static partial int Factorize(in Sparse matrix, nint factor, Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_solve")]
    private static partial Dense* Solve(int system, nint factor, in Dense given, Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_free_dense")]
    private static partial int FreeDense(Dense** dense, Common* common);

    [LibraryImport(Rivals.Cholmod, EntryPoint = "cholmod_free_factor")]
    private static partial int FreeFactor(ref nint factor, Common* common);

    private void Check(bool isDone)
    {
        if (!isDone || Settings->Status != 0)
            throw new ArithmeticException($"CHOLMOD ({Variant}) ended with status {Settings->Status}.");
    }

    private readonly record struct Sparse(
        nint RowCount, nint ColumnCount, nint Capacity, nint Starts, nint Rows, nint Counts, nint Values, nint Imaginary,
        int Triangle, int IndexType, int ValueType, int Precision, int IsSorted, int IsPacked);

    private readonly record struct Dense(
        nint RowCount, nint ColumnCount, nint Capacity, nint Stride, nint Values, nint Imaginary, int ValueType, int Precision);

    /// <summary>The fields of cholmod_common that are used here.</summary>
    [StructLayout(LayoutKind.Explicit)]
    private struct Common
    {
        [FieldOffset(40)] public double SupernodalSwitch;
        [FieldOffset(48)] public int Supernodal;
        [FieldOffset(168)] public int MethodCount;
        [FieldOffset(192)] public double OperationCount;
        [FieldOffset(316)] public int Ordering;
        [FieldOffset(484)] public int SecondOrdering;
        [FieldOffset(1864)] public int Postorders;
        [FieldOffset(1972)] public int Status;
    }
}
