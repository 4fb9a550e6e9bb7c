using System.Numerics.Tensors;
using VipLive.Body;

namespace VipLive.Fusion.Solver;

/// <summary>
/// A least-squares problem over a sequence of frames, in which no residual touches more than three in a row.
/// </summary>
internal interface IChainProblem
{
    int FrameCount { get; }

    /// <summary>
    /// Brings whatever residuals are computed from up to date with the variables, from this frame on.
    /// </summary>
    void Prepare(int firstFrame);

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
/// prior on those after them. It allocates nothing after it is built.
/// </summary>
/// <remarks>
/// A folded frame may stay in the window. Its residuals are not looked at again, but its rows of the Cholesky factor
/// still say how it depends on the next two frames, so back-substitution goes on smoothing it at a small part of the
/// cost.
/// </remarks>
internal sealed class ChainSolver
{
    /// <summary>
    /// Keeps directions that nothing observes, such as position without a camera, from making the system singular.
    /// </summary>
    public const double LeastDamping = 1e-4;

    private const int MostRefusals = 6;

    private readonly BlockSystem system;
    private readonly ResidualSink sink;
    private Marginal marginal;
    private Marginal nextMarginal;
    private bool hasMarginal;

    public ChainSolver(int variableCount, int frameCapacity)
    {
        system = new(variableCount, frameCapacity);
        sink = new(system);
        marginal = new(system.BlockSize);
        nextMarginal = new(system.BlockSize);
    }

    /// <summary>How many of the window's frames are folded.</summary>
    public int FoldedCount { get; private set; }

    /// <summary>Forgets the prior. Every frame of the window is open again.</summary>
    public void Reset()
    {
        hasMarginal = false;
        FoldedCount = 0;
    }

    /// <summary>
    /// Follows a window that has dropped its oldest frames. The prior goes with them unless they were folded.
    /// </summary>
    public void DropOldest(int count)
    {
        system.DropOldest(count);
        if (count > FoldedCount)
            Reset();
        else
            FoldedCount -= count;
    }

    /// <summary>
    /// One Gauss-Newton step, for a warm start. Returns false, having changed nothing, if the system cannot be
    /// factored.
    /// </summary>
    /// <param name="problem">The window.</param>
    /// <param name="foldCount">
    /// How many of the oldest frames are to be folded afterwards, at the least. Two must stay open.
    /// </param>
    /// <param name="damping">Added to the diagonal.</param>
    public bool Step(IChainProblem problem, int foldCount = 0, double damping = LeastDamping)
    {
        problem.Prepare(FoldedCount);
        sink.WantsCost = false;
        if (!Factor(problem, damping, foldCount))
            return false;
        if (foldCount > FoldedCount)
        {
            (marginal, nextMarginal) = (nextMarginal, marginal);
            hasMarginal = true;
            FoldedCount = foldCount;
            problem.Remember(foldCount, 0);
            problem.Remember(foldCount + 1, 1);
        }

        Move(problem);
        return true;
    }

    /// <summary>Takes steps that lower the cost, until one gains less than the tolerance for each frame.</summary>
    public SolveSummary Minimize(IChainProblem problem, int maximumIterations, double tolerancePerFrame = 1e-3)
    {
        var damping = LeastDamping;
        var cost = double.NaN;
        var iterations = 0;
        var isFactored = false;
        problem.Prepare(FoldedCount);
        sink.WantsCost = true;
        for (var refusals = 0; iterations < maximumIterations && refusals < MostRefusals;)
        {
            isFactored = Factor(problem, damping, foldCount: 0);
            if (isFactored)
            {
                cost = sink.Cost;
                Move(problem);
                problem.Prepare(FoldedCount);
                var gain = cost - Cost(problem);
                if (gain >= 0)
                {
                    cost -= gain;
                    damping = Math.Max(LeastDamping, damping / 10);
                    iterations++;
                    if (gain < tolerancePerFrame * problem.FrameCount)
                        return new(cost, iterations, StopReason.Converged);
                    continue;
                }

                Move(problem, reverse: true);
                problem.Prepare(FoldedCount);
            }

            damping = Math.Max(1, damping * 20);
            refusals++;
        }

        var stop = !isFactored || !double.IsFinite(cost) ? StopReason.Failed
            : iterations == maximumIterations ? StopReason.IterationLimit
            : StopReason.Converged;
        return new(cost, iterations, stop);
    }

    /// <summary>Follows a problem whose steps of three variables have been given new axes, as d' = turn · d.</summary>
    public void TurnPrior(int variable, in Matrix3 turn) => marginal.Turn(variable, turn);

    /// <summary>What the prior makes of the frames as they are, less what it made of them when it was taken.</summary>
    public double PriorCost(IChainProblem problem) => AddMarginal(problem, null);

    /// <summary>Draws from the posterior of a solve that has just succeeded, with no frame folded.</summary>
    public void Draw(PosteriorDraws draws, int seed) => draws.Draw(system, seed);

    private bool Factor(IChainProblem problem, double damping, int foldCount)
    {
        system.Begin(FoldedCount);
        sink.WantsJacobians = true;
        sink.Cost = AddMarginal(problem, system);
        for (var frame = FoldedCount; frame < problem.FrameCount; frame++)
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
        for (var frame = FoldedCount; frame < problem.FrameCount; frame++)
            problem.AddResiduals(frame, sink);
        return sink.Cost;
    }

    private double AddMarginal(IChainProblem problem, BlockSystem? target)
    {
        if (!hasMarginal)
            return 0;
        problem.MovedSince(FoldedCount, 0, marginal.Moved(0));
        problem.MovedSince(FoldedCount + 1, 1, marginal.Moved(1));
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
