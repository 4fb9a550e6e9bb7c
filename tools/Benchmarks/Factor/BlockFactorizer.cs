using System.Numerics;
using VipLive.Fusion.Solver;

namespace VipLive.Benchmarks;

/// <summary>Ours. It cannot leave out the forward substitution, which the others are spared.</summary>
internal sealed unsafe class BlockFactorizer(NormalEquations equations) : IFactorizer
{
    private readonly BlockSystem system = new(equations.VariableCount, equations.FrameCount);

    public string Library => "VipLive";
    public string Variant => $"blocks padded to {system.BlockSize}";

    public void Factor()
    {
        system.Begin();
        for (var frame = 0; frame < equations.FrameCount; frame++)
        {
            AddUpper(equations.Panel(frame), system.Front(0));
            if (!system.Eliminate(ChainSolver.LeastDamping, equations.FrameCount - 1 - frame))
                throw new ArithmeticException("The equations are not positive definite.");
        }
    }

    public double[] Solve()
    {
        system.BackSubstitute();
        return [.. Enumerable.Range(0, equations.FrameCount).SelectMany(frame => system.Step(frame).ToArray())];
    }

    private void AddUpper(double* source, double* target)
    {
        var stride = system.Stride;
        var width = system.BorderColumn + system.BorderWidth;
        for (var row = 0; row < system.VariableCount; row++, source += stride, target += stride)
        {
            for (var column = row / Kernels.Chunk * Kernels.Chunk; column < width; column += Vector<double>.Count)
                (Vector.Load(target + column) + Vector.Load(source + column)).Store(target + column);
        }
    }
}
