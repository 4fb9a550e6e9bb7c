using System.Numerics.Tensors;

namespace VipLive.Fusion.Solver;

/// <summary>A least-squares problem over a sequence of frames, in which no residual touches more than three in a row.</summary>
internal interface IChainProblem
{
    int FrameCount { get; }

    /// <summary>Brings whatever residuals are computed from up to date with the variables.</summary>
    void Prepare();

    /// <summary>Adds the residuals whose earliest frame is this one.</summary>
    void AddResiduals(int frame, ResidualSink sink);

    /// <summary>Moves a frame by a step. Moving it by the opposite step brings it back.</summary>
    void Move(int frame, ReadOnlySpan<double> step);

    /// <summary>Remembers where a frame is, in place 0 or 1.</summary>
    void Remember(int frame, int place);

    /// <summary>The step that leads from a remembered place to where a frame is now.</summary>
    void MovedSince(int frame, int place, Span<double> step);
}

/// <summary>
/// Levenberg-Marquardt over a window of frames. As a fixed-lag smoother it also folds the window's oldest frames into a
/// prior on those that stay. It allocates nothing after it is built.
/// </summary>
internal sealed class ChainSolver
{
    /// <summary>Keeps directions that nothing observes, such as position without a camera, from making the system singular.</summary>
    public const double LeastDamping = 1e-4;

    private readonly BlockSystem system;
    private readonly ResidualSink sink;
    private Marginal marginal;
    private Marginal nextMarginal;
    private bool hasMarginal;

    public ChainSolver(int variableCount, int frameCapacity)
    {
        system = new(variableCount, frameCapacity);
        sink = new(system);
        (marginal, nextMarginal) = (new(system.BlockSize), new(system.BlockSize));
    }

    /// <summary>Forgets the frames that were folded away.</summary>
    public void Reset() => hasMarginal = false;

    /// <summary>One Gauss-Newton step, for a warm start. Returns false, having changed nothing, if the system cannot be factored.</summary>
    /// <param name="problem">The window.</param>
    /// <param name="foldCount">How many of the oldest frames to fold into the prior; the caller then drops them. Two must stay.</param>
    /// <param name="damping">Added to the diagonal.</param>
    public bool Step(IChainProblem problem, int foldCount = 0, double damping = LeastDamping)
    {
        problem.Prepare();
        sink.WantsCost = false;
        if (!Factor(problem, damping, foldCount))
            return false;
        if (foldCount > 0)
        {
            (marginal, nextMarginal, hasMarginal) = (nextMarginal, marginal, true);
            problem.Remember(foldCount, 0);
            problem.Remember(foldCount + 1, 1);
        }

        Move(problem);
        return true;
    }

    /// <summary>Takes steps that lower the cost, until one gains less than the tolerance for each frame. Returns the cost.</summary>
    public double Minimize(IChainProblem problem, int maximumIterations, double tolerancePerFrame = 1e-3)
    {
        var (damping, cost) = (LeastDamping, double.NaN);
        problem.Prepare();
        sink.WantsCost = true;
        for (var (iteration, refusals) = (0, 0); iteration < maximumIterations && refusals < 6;)
        {
            if (Factor(problem, damping, foldCount: 0))
            {
                cost = sink.Cost;
                Move(problem);
                problem.Prepare();
                var gain = cost - Cost(problem);
                if (gain >= 0)
                {
                    (cost, damping) = (cost - gain, Math.Max(LeastDamping, damping / 10));
                    iteration++;
                    if (gain < tolerancePerFrame * problem.FrameCount)
                        break;
                    continue;
                }

                Move(problem, reverse: true);
                problem.Prepare();
            }

            damping = Math.Max(1, damping * 20);
            refusals++;
        }

        return cost;
    }

    private bool Factor(IChainProblem problem, double damping, int foldCount)
    {
        system.Begin();
        sink.WantsJacobians = true;
        sink.Cost = AddMarginal(problem, system);
        for (var frame = 0; frame < problem.FrameCount; frame++)
        {
            problem.AddResiduals(frame, sink);
            if (!system.Eliminate(damping, problem.FrameCount - 1 - frame))
                return false;
            if (frame + 1 == foldCount)
                nextMarginal.Take(system);
        }

        system.BackSubstitute();
        return double.IsFinite(system.Step(0)[0]);
    }

    private double Cost(IChainProblem problem)
    {
        sink.WantsJacobians = false;
        sink.Cost = AddMarginal(problem, null);
        for (var frame = 0; frame < problem.FrameCount; frame++)
            problem.AddResiduals(frame, sink);
        return sink.Cost;
    }

    private double AddMarginal(IChainProblem problem, BlockSystem? target)
    {
        if (!hasMarginal)
            return 0;
        problem.MovedSince(0, 0, marginal.Moved(0));
        problem.MovedSince(1, 1, marginal.Moved(1));
        return marginal.AddTo(target);
    }

    private void Move(IChainProblem problem, bool reverse = false)
    {
        for (var frame = 0; frame < problem.FrameCount; frame++)
        {
            var step = system.Step(frame);
            if (reverse)
                TensorPrimitives.Negate(step, step);
            problem.Move(frame, step);
        }
    }
}
