using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

public sealed class ChainSolverTests
{
    private const int Variables = 9;

    [Theory]
    [InlineData(3, 1)]
    [InlineData(5, 1)]
    [InlineData(6, 4)]
    public void OnALinearProblemTheSmootherEqualsTheBatchSolutionAfterEveryStep(int capacity, int foldCount)
    {
        var problem = new LinearChain(Variables, frameCount: 18) { FrameCount = 0 };
        var solver = new ChainSolver(Variables, capacity);
        while (problem.First + problem.FrameCount < 18)
        {
            var folded = ++problem.FrameCount == capacity ? foldCount : 0;
            Assert.True(solver.Step(problem, folded, damping: 0));
            AssertOptimal(problem, Dense.SinglePrecision);
            solver.DropOldest(folded);
            problem.First += folded;
            problem.FrameCount = problem.FrameCount - folded;
        }

        Assert.True(problem.First >= 12);
    }

    [Fact]
    public void FramesThatAreFoldedEarlyStillFollowTheBatchSolution()
    {
        const int Capacity = 8;
        var problem = new LinearChain(Variables, frameCount: 30) { FrameCount = 0 };
        var random = new Random(1);
        var solver = new ChainSolver(Variables, Capacity);
        var mostFolded = 0;
        while (problem.First + problem.FrameCount < 30)
        {
            var isFull = ++problem.FrameCount == Capacity;
            Assert.True(
                solver.Step(problem, random.Next(isFull ? 1 : 0, Math.Max(1, problem.FrameCount - 1)), damping: 0));
            AssertOptimal(problem, Dense.SinglePrecision);
            mostFolded = Math.Max(mostFolded, solver.FoldedCount);
            if (!isFull)
                continue;
            problem.First++;
            problem.FrameCount = Capacity - 1;
            solver.DropOldest(1);
        }

        Assert.Equal(Capacity - 2, mostFolded);
    }

    [Fact]
    public void MinimizingHonoursTheFramesThatWereFoldedAway()
    {
        var problem = new LinearChain(Variables, frameCount: 9) { FrameCount = 6 };
        var solver = new ChainSolver(Variables, frameCapacity: 6);
        Assert.True(solver.Step(problem, foldCount: 3, damping: 0));
        problem.First = 3;
        solver.DropOldest(3);

        solver.Minimize(problem, maximumIterations: 5, tolerancePerFrame: 0);

        AssertOptimal(problem, 1e-6);
    }

    [Fact]
    public void AStepThatCannotBeFactoredChangesNothing()
    {
        var problem = new LinearChain(Variables, frameCount: 4);
        var before = problem[3];

        Assert.False(new ChainSolver(Variables, frameCapacity: 4).Step(problem, foldCount: 1, damping: -1e3));
        Assert.Equal(before, problem[3]);
    }

    private static void AssertOptimal(LinearChain problem, double tolerance)
    {
        var (information, pull) = problem.NormalEquations();
        var optimum = information.Cholesky().Solve(pull);
        for (var frame = problem.First; frame < problem.First + problem.FrameCount; frame++)
            Dense.AssertNear(optimum.SubVector(frame * Variables, Variables), problem[frame], tolerance);
    }
}
