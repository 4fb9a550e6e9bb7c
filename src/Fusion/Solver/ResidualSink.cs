using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using VipLive.Body;

namespace VipLive.Fusion.Solver;

/// <summary>
/// Where factors put their residuals, up to three rows at a time: <see cref="Begin"/>, then if that returned true the
/// Jacobian's blocks, then <see cref="End"/>. Blocks for the same variable add up.
/// </summary>
internal sealed unsafe class ResidualSink
{
    private readonly BlockSystem system;
    private readonly AlignedBuffer buffer;
    private readonly double* values;
    private readonly nint stride;
    private readonly ulong[] touched;
    private readonly int[] variables;
    private readonly int[] chunks;
    private readonly int chunkMask;
    private readonly int[]? borderOfConstant;
    private double rowWeight;
    private double plainWeight;
    private Vector3D? solvedVariances;

    /// <param name="system">Receives JᵀJ and Jᵀr.</param>
    /// <param name="borderOfConstant">
    /// Each constant's place in the border, or -1 if it is held fixed. Null holds them all.
    /// </param>
    public ResidualSink(BlockSystem system, int[]? borderOfConstant = null)
    {
        this.system = system;
        this.borderOfConstant = borderOfConstant;
        stride = system.Stride;
        buffer = new(3 * system.Stride);
        values = buffer.Pointer;
        touched = new ulong[system.Stride / 64 + 2];
        variables = new int[system.Stride];
        chunkMask = -system.Kernels.SparseChunk;
        chunks = new int[system.Stride / system.Kernels.SparseChunk + 1];
    }

    /// <summary>Sees each residual with its three Jacobian rows, laid out as a panel's columns are.</summary>
    public delegate void RowObserver(ReadOnlySpan<double> rows);

    public RowObserver? Observer { get; set; }

    /// <summary>False to sum the cost alone.</summary>
    public bool WantsJacobians { get; set; } = true;

    public bool WantsCost { get; set; }

    /// <summary>Whether derivatives by constants are used, so that factors can spare the work.</summary>
    public bool WantsConstants => borderOfConstant is not null;

    /// <summary>
    /// Where <see cref="Tally"/> adds to, and draws for the frames that the system is about to be given.
    /// </summary>
    public (NoiseTally Sums, PosteriorDraws Draws)? Noise { get; set; }

    public bool WantsTally => Noise is not null;

    /// <summary>Half the sum of weight · ρ(|r|²).</summary>
    public double Cost { get; set; }

    /// <summary>The column of a variable of the current frame, or of the frame one or two after it.</summary>
    public int Column(int frameOffset, int variable) => frameOffset * system.BlockSize + variable;

    /// <param name="residual">In standard deviations.</param>
    /// <param name="weight">How much of an independent measurement it is.</param>
    /// <param name="loss">How far outliers count.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Begin(Vector3D residual, double weight, Loss loss = default)
    {
        var squared = residual.LengthSquared;
        if (WantsCost)
            Cost += weight * loss.Cost(squared) / 2;
        if (!WantsJacobians)
            return false;
        rowWeight = weight * loss.Slope(squared);
        plainWeight = weight;
        solvedVariances = null;
        Add(system.GradientColumn, residual);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, in Matrix3 block, double sign = 1)
    {
        Touch(column, 0b111);
        var cell = values + column;
        AddRow(cell, block.Row0 * sign);
        AddRow(cell + stride, block.Row1 * sign);
        AddRow(cell + 2 * stride, block.Row2 * sign);
    }

    /// <summary>Adds the block to one variable and subtracts it from another.</summary>
    public void AddOpposed(int column, int opposedColumn, in Matrix3 block)
    {
        Add(column, block);
        Add(opposedColumn, block, sign: -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, Vector3D derivative)
    {
        Touch(column, 1);
        values[column] += derivative.X;
        values[column + stride] += derivative.Y;
        values[column + 2 * stride] += derivative.Z;
    }

    public void AddConstant(int constant, in Matrix3 block)
    {
        if (borderOfConstant?[constant] is >= 0 and var place)
            Add(system.BorderColumn + place, block);
    }

    public void AddConstant(int constant, Vector3D derivative)
    {
        if (borderOfConstant?[constant] is >= 0 and var place)
            Add(system.BorderColumn + place, derivative);
    }

    /// <summary>
    /// Counts the residual towards a group's <see cref="NoiseTally"/>, if one is kept. Its Jacobian must be complete.
    /// </summary>
    /// <param name="shares">How far each row belongs to the group.</param>
    /// <param name="variances">Each row's variance before the solve, in its own deviations.</param>
    public void Tally(int group, Vector3D shares, Vector3D variances)
    {
        if (Noise is not var (sums, draws))
            return;

        solvedVariances ??= Variances(draws);
        var cell = values + system.GradientColumn;
        var after = solvedVariances.Value * (rowWeight / plainWeight);
        sums.Add(group, shares * plainWeight, new(cell[0], cell[stride], cell[2 * stride]), variances, after);
    }

    public void End()
    {
        Observer?.Invoke(buffer.Span);
        fixed (int* chunkList = chunks, variableList = variables)
        {
            var rows = new SparseRows { Values = values, Stride = stride, Chunks = chunkList };
            var variableCount = List(ref rows, variableList);

            // The gradient comes last, and is a column without a row.
            for (int panel = 0, first = 0, end = 0; end < variableCount - 1; panel++, first = end)
            {
                var isCorner = panel == BlockSystem.Reach;
                var endColumn = isCorner ? system.GradientColumn : (panel + 1) * system.BlockSize;
                while (variableList[end] < endColumn)
                    end++;
                if (end == first)
                    continue;
                var target = isCorner ? system.Corner : system.Front(panel);
                system.Kernels.AddOuterProduct(
                    rows, rowWeight, target, panel * system.BlockSize, new(variableList + first, end - first));
            }

            for (var index = 0; index < rows.ChunkCount; index++)
            {
                var cell = values + (chunkList[index] & -Kernels.Chunk);
                *(ChunkValues*)cell = *(ChunkValues*)(cell + stride) = *(ChunkValues*)(cell + 2 * stride) = default;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow(double* cell, Vector3D row)
    {
        cell[0] += row.X;
        cell[1] += row.Y;
        cell[2] += row.Z;
    }

    /// <summary>The mean of (J δ)² over the draws δ, row by row.</summary>
    private Vector3D Variances(PosteriorDraws draws)
    {
        Vector512<double> first = default, second = default, third = default;
        for (var word = 0; 64 * word < system.BorderColumn; word++)
        {
            for (var bits = touched[word]; bits != 0; bits &= bits - 1)
            {
                var column = 64 * word + BitOperations.TrailingZeroCount(bits);
                if (column >= system.BorderColumn)
                    break;
                var (frameOffset, variable) = Math.DivRem(column, system.BlockSize);
                var drawn = draws[system.Current + frameOffset, variable];
                first += drawn * values[column];
                second += drawn * values[column + stride];
                third += drawn * values[column + 2 * stride];
            }
        }

        return new Vector3D(Vector512.Dot(first, first), Vector512.Dot(second, second), Vector512.Dot(third, third))
            / PosteriorDraws.Count;
    }

    /// <summary>Also the bounds check for the writes that follow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Touch(int column, ulong bits)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(column + BitOperations.PopCount(bits)), (uint)stride);
        touched[(column >> 6) + 1] |= bits >> 1 >> (~column & 63);
        touched[column >> 6] |= bits << column;
    }

    /// <summary>
    /// Lists the columns and the chunks that were touched, and forgets them. Returns the number of columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int List(ref SparseRows rows, int* columns)
    {
        var count = 0;
        var chunkCount = 0;
        var frameChunkCount = 0;
        var lastChunk = -1;
        var borderColumn = system.BorderColumn;
        var words = touched;
        for (var word = 0; word < words.Length; word++)
        {
            for (var bits = words[word]; bits != 0; bits &= bits - 1)
            {
                var column = columns[count++] = 64 * word + BitOperations.TrailingZeroCount(bits);
                var chunk = rows.Chunks[chunkCount] = column & chunkMask;
                chunkCount += chunk != lastChunk ? 1 : 0;
                frameChunkCount = column < borderColumn ? chunkCount : frameChunkCount;
                lastChunk = chunk;
            }

            words[word] = 0;
        }

        rows.ChunkCount = chunkCount;
        rows.FrameChunkCount = frameChunkCount;
        return count;
    }

    [InlineArray(Kernels.Chunk)]
    private struct ChunkValues
    {
        private double element;
    }
}
