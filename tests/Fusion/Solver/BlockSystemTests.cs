using MathNet.Numerics.LinearAlgebra;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

public sealed class BlockSystemTests
{
    public static MatrixTheoryData<int, string> WidthsAndShapes =>
        new([128, 256, 512], ["6 1 3", "9 2 7", "24 7 8", "63 4 21"]);

    [Theory]
    [MemberData(nameof(WidthsAndShapes))]
    public void TheSchurComplementAndTheStepsMatchADenseSolve(int bits, string shape)
    {
        var counts = Array.ConvertAll(shape.Split(' '), int.Parse);
        var variables = counts[0];
        var frames = counts[1];
        var constants = counts[2];
        var problem = new LinearChain(variables, frames, constants);
        var system = Eliminated(problem, new(variables, frames, constants, Dense.KernelsOf(bits)));

        var (information, pull) = problem.NormalEquations();
        var size = variables * frames;
        var inner = information.SubMatrix(0, size, 0, size).Cholesky();
        var border = information.SubMatrix(0, size, size, constants);
        var complement = information.SubMatrix(size, constants, size, constants)
            - border.TransposeThisAndMultiply(inner.Solve(border));
        var gradient =
            border.TransposeThisAndMultiply(inner.Solve(pull.SubVector(0, size))) - pull.SubVector(size, constants);
        Dense.AssertNear(complement.Append(gradient.ToColumnMatrix()),
            Matrix<double>.Build.Dense(constants, constants + 1, system.Reduced));

        var optimum = information.Cholesky().Solve(pull);
        system.BackSubstitute([.. optimum.SubVector(size, constants)]);
        for (var frame = 0; frame < frames; frame++)
        {
            problem.Move(frame, system.Step(frame));
            Dense.AssertNear(optimum.SubVector(frame * variables, variables), problem[frame], Dense.SinglePrecision);
        }
    }

    [Fact]
    public void ASystemThatKeepsOneFrameReducesAnyNumberAlike()
    {
        var problem = new LinearChain(variableCount: 12, frameCount: 11, constantCount: 9);

        var whole = Eliminated(problem, new(12, 11, 9));
        var rolling = Eliminated(problem, new(12, 1, 9));

        Dense.AssertNear(
            Matrix<double>.Build.Dense(9, 10, whole.Reduced), Matrix<double>.Build.Dense(9, 10, rolling.Reduced));
        Assert.Throws<InvalidOperationException>(() => rolling.BackSubstitute());
    }

    /// <summary>Runs twice, so that anything left from an earlier use would show.</summary>
    private static BlockSystem Eliminated(LinearChain problem, BlockSystem system)
    {
        var sink = new ResidualSink(system, [.. Enumerable.Range(0, system.ConstantCount)]);
        for (var use = 0; use < 2; use++)
        {
            system.Begin();
            for (var frame = 0; frame < problem.FrameCount; frame++)
            {
                problem.AddResiduals(frame, sink);
                Assert.True(system.Eliminate(damping: 0, problem.FrameCount - 1 - frame));
            }
        }

        return system;
    }
}
