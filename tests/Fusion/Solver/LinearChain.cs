using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

/// <summary>
/// A random linear least-squares problem with the estimator's structure, seen through a window that can slide.
/// </summary>
internal sealed class LinearChain : IChainProblem
{
    private readonly int variableCount;
    private readonly int constantCount;
    private readonly List<Residual> residuals = [];
    private readonly Vector<double>[] frames;
    private readonly Vector<double>[] remembered = new Vector<double>[2];

    public LinearChain(int variableCount, int frameCount, int constantCount = 0)
    {
        this.variableCount = variableCount;
        this.constantCount = constantCount;
        FrameCount = frameCount;
        var random = new Random(variableCount + frameCount);
        frames = [.. Enumerable.Range(0, frameCount).Select(_ => random.Vector(variableCount))];
        for (var column = 0; column + 3 <= constantCount; column++)
        {
            residuals.Add(
                new(0, 0, [new(Frame: null, column, Matrix<double>.Build.DenseIdentity(3))], random.Vector(3), 1));
        }
        for (var frame = 0; frame < frameCount; frame++)
        {
            // One residual on each triple alone keeps every window positive definite.
            for (var index = 0; index < variableCount; index++)
            {
                var reach = index % 3;
                List<Block> blocks =
                    [new(frame, index / 3 * 3, random.Matrix(3, 3) + 3 * Matrix<double>.Build.DenseIdentity(3))];
                for (var offset = 0; reach > 0 && offset <= reach; offset++)
                    blocks.Add(new(frame + offset, random.Next(variableCount - 2), random.Matrix(3, 3)));
                if (constantCount > 0)
                    blocks.Add(new(Frame: null, random.Next(constantCount - 2), random.Matrix(3, 3)));
                residuals.Add(new(frame, frame + reach, blocks, random.Vector(3), 0.5 + random.NextDouble()));
            }
        }
    }

    /// <summary>The window's first frame.</summary>
    public int First { get; set; }

    public int FrameCount { get; set; }

    private int End => First + FrameCount;

    public double[] this[int frame] => [.. frames[frame]];

    /// <summary>
    /// H and b, with H x = b at the optimum of all frames up to the window's end, and then the constants.
    /// </summary>
    public (Matrix<double> Information, Vector<double> Pull) NormalEquations()
    {
        var used = residuals.FindAll(residual => residual.Last < End);
        var jacobian = Matrix<double>.Build.Dense(3 * used.Count, End * variableCount + constantCount);
        var targets = Vector<double>.Build.Dense(3 * used.Count);
        foreach (var (index, residual) in used.Index())
        {
            targets.SetSubVector(3 * index, 3, residual.Target * Math.Sqrt(residual.Weight));
            foreach (var block in residual.Blocks)
            {
                var first = (block.Frame ?? End) * variableCount + block.Column;
                foreach (var (row, column, value) in block.Values.EnumerateIndexed())
                    jacobian[3 * index + row, first + column] += value * Math.Sqrt(residual.Weight);
            }
        }

        return (jacobian.TransposeThisAndMultiply(jacobian), jacobian.TransposeThisAndMultiply(targets));
    }

    public void Prepare(int firstFrame)
    {
    }

    public void AddResiduals(int frame, ResidualSink sink)
    {
        foreach (var residual in residuals.Where(each => each.First == First + frame && each.Last < End))
        {
            var error = residual.Blocks
                .Where(block => block.Frame is not null)
                .Aggregate(-residual.Target, (sum, block) =>
                    sum + block.Values * frames[block.Frame!.Value].SubVector(block.Column, 3));
            if (!sink.Begin(Triple(error), residual.Weight))
                continue;
            foreach (var block in residual.Blocks)
            {
                var values =
                    new Matrix3(Triple(block.Values.Row(0)), Triple(block.Values.Row(1)), Triple(block.Values.Row(2)));
                if (block.Frame is { } own)
                    sink.Add(sink.Column(own - residual.First, block.Column), values);
                else
                    sink.AddConstant(block.Column, values);
            }

            sink.End();
        }
    }

    public void Move(int frame, ReadOnlySpan<double> step) =>
        frames[First + frame] += Vector<double>.Build.Dense(step.ToArray());

    public void Remember(int frame, int place) => remembered[place] = frames[First + frame];

    public void MovedSince(int frame, int place, Span<double> step) =>
        (frames[First + frame] - remembered[place]).ToArray().CopyTo(step);

    private static Vector3D Triple(Vector<double> values) => new(values[0], values[1], values[2]);

    /// <param name="Frame">Null for constants, which are all zero.</param>
    private sealed record Block(int? Frame, int Column, Matrix<double> Values);

    private sealed record Residual(int First, int Last, List<Block> Blocks, Vector<double> Target, double Weight);
}
