using VipLive.Fusion.Calibration;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Refining;

/// <param name="Poses">By the chain's people.</param>
internal sealed record SolvedPart(int FirstFrame, RefinedPoses[] Poses);

/// <summary>
/// Solves a run of a chain's frames. It is the live smoother with a long window and a long stride: finished frames are
/// folded into a prior, so there are no seams and memory does not grow with the run.
/// </summary>
internal sealed class PartSolver
{
    private readonly RefiningOptions options;
    private readonly Chain chain;
    private readonly Calibrator calibrator;
    private readonly Evidence evidence;
    private readonly DriftCorrection[] drifts;
    private readonly FrameTimes times;
    private readonly Window window;
    private readonly ChainSolver solver;
    private readonly int iterationCount;

    /// <param name="drifts">By the chain's bodies.</param>
    /// <param name="times">The whole take's frames.</param>
    public PartSolver(
        Problem problem,
        Chain chain,
        Calibrator calibrator,
        Evidence evidence,
        DriftCorrection[] drifts,
        FrameTimes times)
    {
        options = problem.Options.Refining;
        iterationCount = problem.UsesCameras ? options.FinalIterations : options.FinalIterationsWithoutCameras;
        this.chain = chain;
        this.calibrator = calibrator;
        this.evidence = evidence;
        this.drifts = drifts;
        this.times = times;
        var windowSeconds = options.FollowingSeconds + options.StrideSeconds + options.LookAheadSeconds;
        var capacity = Math.Min(times.Count, (int)(windowSeconds / times.StepSeconds));
        window = problem.CreateWindow(chain, times.StepSeconds, FrameUse.Refinement, capacity);
        solver = new(chain.VariableCount, capacity);
    }

    /// <param name="report">Is told how many more frames are done.</param>
    public SolvedPart Solve(int start, int end, Action<int> report, CancellationToken cancellation)
    {
        var own = new FrameTimes(times[start], times.StepSeconds, end - start);
        var constants = calibrator.Stretches[^1].Constants;
        var poses = Array.ConvertAll(
            chain.People, person => new RefinedPoses(person.Owner, own, constants.Proportions(person.Owner)));
        var openCount = (int)(options.LookAheadSeconds / times.StepSeconds);
        var followingCount = (int)(options.FollowingSeconds / times.StepSeconds);
        window.Clear();
        solver.Reset();
        for (var first = start; first < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            while (window.FrameCount < window.Capacity && first + window.FrameCount < end)
                Append(times[first + window.FrameCount]);

            var isLast = first + window.FrameCount == end;
            var foldCount = isLast ? 0 : window.FrameCount - openCount;
            window.Assembler.Infer(window, solver.FoldedCount);
            var isSolved = !solver.Minimize(window, iterationCount, tolerancePerFrame: 0.005).HasFailed
                && solver.Step(window, foldCount);
            var finishedCount = isLast ? window.FrameCount : foldCount - followingCount;
            if (!isSolved)
                calibrator.Failures.Add(new(SolveStage.FinalPass, new(times[first], times[first + finishedCount - 1])));
            for (var index = 0; index < finishedCount; index++)
            {
                foreach (var person in chain.People)
                    poses[person.Slot].Store(first - start + index, window.Frames[index], person, isSolved);
            }

            window.DropOldest(finishedCount);
            solver.DropOldest(finishedCount);
            first += finishedCount;
            report(finishedCount);
        }

        return new(start, poses);
    }

    private void Append(double timeSeconds)
    {
        var stretch = calibrator.Stretches.At(timeSeconds);
        var frame = window.Append(timeSeconds, stretch.Constants, evidence);
        foreach (var body in chain.Bodies)
        {
            var state = frame.Bodies[body.Slot];
            var drift = drifts[body.Slot];
            stretch.TrajectoryOf(body).Sample(timeSeconds, state);
            state.Position = drift.PositionAt(timeSeconds);
            if (body.IsPerson)
                frame.Expectations[body.Slot].Position = drift.IsBridging(timeSeconds) ? state.Position : null;

            // Where nothing fixes the position, the window has its own idea of it by now.
            if (window.FrameCount > 1 && !drift.IsEverSeen)
            {
                var previous = window.Frames[^2];
                state.Position +=
                    (previous.Bodies[body.Slot].Position - drift.PositionAt(previous.TimeSeconds)).Horizontal;
            }
        }
    }
}
