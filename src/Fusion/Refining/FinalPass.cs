using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Refining;

/// <summary>
/// Solves every frame of a chain with the constants fixed. It is the live smoother with a long window and a long
/// stride: finished frames are folded into a prior, so there are no seams and memory does not grow with the take.
/// </summary>
internal sealed class FinalPass
{
    private readonly Chain chain;
    private readonly StretchList stretches;
    private readonly Evidence evidence;
    private readonly FrameTimes times;
    private readonly RefiningOptions options;
    private readonly Window window;
    private readonly ChainSolver solver;

    public FinalPass(Problem problem, Chain chain, StretchList stretches, Evidence evidence, FrameTimes times)
    {
        options = problem.Options.Refining;
        this.chain = chain;
        this.stretches = stretches;
        this.evidence = evidence;
        this.times = times;
        var capacity = Math.Min(
            times.Count,
            (int)((options.FollowingSeconds + options.StrideSeconds + options.LookAheadSeconds) / times.StepSeconds));
        window = problem.CreateWindow(chain, times.StepSeconds, FrameUse.Refinement, capacity);
        solver = new(chain.VariableCount, capacity);
        var lastConstants = stretches[^1].Constants;
        Poses =
        [
            .. chain.People.Select(
                person => new RefinedPoses(person.Owner, times, lastConstants.Proportions(person.Owner))),
        ];
    }

    /// <summary>By the chain's people.</summary>
    public RefinedPoses[] Poses { get; }

    public void Run(SolveFailures failures, Action<double> report, CancellationToken cancellation)
    {
        var drifts = chain.Bodies.Select(body => new DriftCorrection(stretches, body, evidence)).ToArray();
        var openCount = (int)(options.LookAheadSeconds / times.StepSeconds);
        var followingCount = (int)(options.FollowingSeconds / times.StepSeconds);
        for (var first = 0; first < times.Count;)
        {
            cancellation.ThrowIfCancellationRequested();
            report((double)first / times.Count);
            while (window.FrameCount < window.Capacity && first + window.FrameCount < times.Count)
                Append(times[first + window.FrameCount], drifts);

            var isLast = first + window.FrameCount == times.Count;
            var foldCount = window.FrameCount - openCount;
            window.Assembler.Infer(window, solver.FoldedCount);
            var isSolved = !solver.Minimize(window, maximumIterations: 2, tolerancePerFrame: 0.005).HasFailed
                && (isLast || solver.Step(window, foldCount));
            var finishedCount = isLast ? window.FrameCount : foldCount - followingCount;
            if (!isSolved)
                failures.Add(new(SolveStage.FinalPass, new(times[first], times[first + finishedCount - 1])));
            for (var index = 0; index < finishedCount; index++)
            {
                foreach (var person in chain.People)
                    Poses[person.Slot].Store(first + index, window.Frames[index], person, isSolved);
            }

            window.DropOldest(finishedCount);
            solver.DropOldest(finishedCount);
            first += finishedCount;
        }
    }

    private void Append(double timeSeconds, DriftCorrection[] drifts)
    {
        var stretch = stretches.At(timeSeconds);
        var frame = window.Append(timeSeconds, stretch.Constants, evidence);
        foreach (var body in chain.Bodies)
        {
            var state = frame.Bodies[body.Slot];
            stretch.TrajectoryOf(body).Sample(timeSeconds, state);
            state.Position = drifts[body.Slot].PositionAt(timeSeconds);
            if (body.IsPerson)
            {
                frame.Expectations[body.Slot].Position = drifts[body.Slot].IsBridging(timeSeconds)
                    ? state.Position
                    : null;
            }

            // Where nothing fixes the position, the window has its own idea of it by now.
            if (window.FrameCount > 1 && !drifts[body.Slot].IsEverSeen)
            {
                var previous = window.Frames[^2];
                var offset = previous.Bodies[body.Slot].Position - drifts[body.Slot].PositionAt(previous.TimeSeconds);
                state.Position += offset.Horizontal;
            }
        }
    }
}
