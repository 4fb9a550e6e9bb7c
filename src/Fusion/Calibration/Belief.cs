using System.Numerics.Tensors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>A Gaussian over the constants at one time, as the cost ½ cᵀH c - bᵀc. H is stored whole.</summary>
internal sealed class Belief(int count)
{
    private readonly double[] information = new double[count * count];
    private readonly double[] pull = new double[count];

    public void CopyFrom(Belief other)
    {
        other.information.CopyTo(information, 0);
        other.pull.CopyTo(pull, 0);
    }

    public void Add(Summary summary)
    {
        var places = summary.Constants;
        var next = 0;
        for (var row = 0; row < places.Length; row++)
        {
            pull[places[row]] += summary.Pull[row];
            for (var column = row; column < places.Length; column++)
            {
                var upper = places[row] * count + places[column];
                var lower = places[column] * count + places[row];
                information[lower] = information[upper] += summary.Information[next++];
            }
        }
    }

    /// <summary>Replaces a constant x by x + seconds · rate: a change of variables, which loses nothing.</summary>
    public void Advance(int value, int rate, double seconds)
    {
        TensorPrimitives.MultiplyAdd(Row(value), -seconds, Row(rate), Row(rate));
        for (var row = 0; row < count; row++)
            information[row * count + rate] -= seconds * information[row * count + value];
        pull[rate] -= seconds * pull[value];
    }

    /// <summary>
    /// Replaces a constant x by a successor y, tied to it by the cost stiffness · (y - x)² / 2, and eliminates x.
    /// </summary>
    /// <returns>How to recover x from the constants that are left, or null if nothing was known of it.</returns>
    public Elimination? Succeed(int constant, double stiffness)
    {
        var pivot = information[constant * count + constant] + stiffness;
        if (pivot <= 0)
            return null;
        var coupling = Row(constant).ToArray();
        var ownPull = pull[constant];
        coupling[constant] = -stiffness;
        for (var other = 0; other < count; other++)
            information[other * count + constant] = information[constant * count + other] = 0;
        information[constant * count + constant] = stiffness;
        pull[constant] = 0;
        for (var row = 0; row < count; row++)
        {
            if (coupling[row] != 0)
                TensorPrimitives.MultiplyAdd(coupling, -coupling[row] / pivot, Row(row), Row(row));
        }

        TensorPrimitives.MultiplyAdd(coupling, -ownPull / pivot, pull, pull);
        return new(constant, coupling, ownPull, pivot);
    }

    public void AddPrior(ConstantPrior prior)
    {
        var precision = 1 / (prior.Deviation * prior.Deviation);
        information[prior.Constant * count + prior.Constant] += precision;
        pull[prior.Constant] += precision * prior.Mean;
    }

    /// <summary>
    /// The most likely constants, and the standard deviations of those asked for. Null if H is not positive definite.
    /// </summary>
    public unsafe (double[] Values, double[] Deviations)? Solve(IReadOnlyList<int> asked)
    {
        // The panel [H | b | unit vectors] factors into [U | U⁻ᵀb | ...], and a variance is the squared length of U⁻ᵀ
        // e.
        var size = Kernels.RoundUp(count);
        var stride = size + Kernels.RoundUp(1 + asked.Count);
        var panel = new AlignedBuffer(size * stride);
        var solution = new AlignedBuffer(size);
        for (var row = 0; row < size; row++)
        {
            panel.Span[row * stride + row] = 1;
            if (row >= count)
                continue;
            Row(row).CopyTo(panel.Span[(row * stride)..]);
            panel.Span[row * stride + size] = pull[row];
        }

        for (var index = 0; index < asked.Count; index++)
            panel.Span[asked[index] * stride + size + 1 + index] = 1;
        if (!Kernels.Best.FactorPanel(panel.Pointer, stride, size, stride))
            return null;

        var variances = new double[asked.Count];
        for (var row = 0; row < size; row++)
        {
            solution.Span[row] = panel.Span[row * stride + size];
            var solved = panel.Span.Slice(row * stride + size + 1, asked.Count);
            TensorPrimitives.MultiplyAdd<double>(solved, solved, variances, variances);
        }

        Kernels.Best.SolveUpper(panel.Pointer, stride, size, solution.Pointer);
        GC.KeepAlive(panel);
        return (solution.Span[..count].ToArray(), [.. variances.Select(Math.Sqrt)]);
    }

    private Span<double> Row(int row) => information.AsSpan(row * count, count);

    internal sealed record Elimination(int Constant, double[] Coupling, double Pull, double Pivot)
    {
        /// <summary>Puts the eliminated constant's value in place of its successor's.</summary>
        public void Undo(double[] values) =>
            values[Constant] = (Pull - TensorPrimitives.Dot<double>(Coupling, values)) / Pivot;
    }
}
