using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Recovery;
using VipLive.Fusion.Priors.Ground;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// Working memory for one chain of one stretch at a time. Each thread has its own, so memory does not grow with the
/// take.
/// </summary>
internal sealed class StretchSolver
{
    private readonly Chain chain;
    private readonly EstimatorOptions options;
    private readonly Window window;
    private readonly ChainSolver solver;
    private readonly int[] estimated;
    private readonly BlockSystem bordered;
    private readonly ResidualSink sink;
    private readonly PosteriorDraws draws;

    public StretchSolver(Problem problem, Chain chain, int frameCapacity)
    {
        this.chain = chain;
        options = problem.Options;
        window = problem.CreateWindow(chain, Stretch.StepSeconds, FrameUse.Calibration, frameCapacity);
        solver = new(chain.VariableCount, frameCapacity);
        draws = new(chain.VariableCount, frameCapacity);
        estimated = problem.Layout.EstimatedBy(chain);
        bordered = new(chain.VariableCount, frameCapacity: 0, estimated.Length);
        sink = new(
            bordered,
            [.. Enumerable.Range(0, problem.Layout.Count).Select(constant => Array.IndexOf(estimated, constant))]);
    }

    public Chain Chain => chain;

    /// <summary>Solves the frames from nothing but their readings, each body starting where it is given.</summary>
    public void Start(Stretch stretch, Func<ChainBody, BodyState> start)
    {
        Load(stretch);
        var previous = chain.Bodies.Select(start).ToArray();
        foreach (var frame in window.Frames)
        {
            foreach (var body in chain.Bodies)
                frame.Bodies[body.Slot].CopyFrom(previous[body.Slot]);
            window.Assembler.GuessRotations(frame);
            window.Place(frame);
            foreach (var body in chain.People)
            {
                var height = Supports.LowestMeters(frame, body) - frame.Expectations[body.Slot].GroundMeters;
                var predicted = frame == window.Frames[0] ? null : frame.Expectations[body.Slot].Predicted;
                var velocity = predicted?.Velocity ?? default;
                frame.Bodies[body.Slot].Position +=
                    velocity.Horizontal * stretch.Times.StepSeconds - Vector3D.UnitY * height;
                if (frame.People[body.Slot].MeasuredHead is { } head)
                {
                    window.Place(frame);
                    frame.Bodies[body.Slot].Position +=
                        (head - frame.Bodies[body.Slot].Positions[(int)Joint.Head]).Horizontal;
                    stretch.IsAnchored[body.Owner] = true;
                }
            }

            previous = frame.Bodies;
        }

        var origins = chain.Bodies.Select(body => window.Frames[0].Bodies[body.Slot].Position).ToArray();
        stretch.Costs[chain.Index] =
            solver.Minimize(window, options.Calibration.StartIterations, options.Calibration.CostPerFrame).Cost;
        stretch.FirstFits[chain.Index] = window.Assembler.MeasureFit(window.Frames);

        // Where nothing has fixed the horizontal position, the solver was free to slide it.
        foreach (var body in chain.Bodies.Where(stretch.CanSlide))
            window.Shift(body, (origins[body.Slot] - window.Frames[0].Bodies[body.Slot].Position).Horizontal);
        Store(stretch);
    }

    /// <summary>
    /// Improves the frames for the present constants, then eliminates them to see what they say about the constants.
    /// </summary>
    /// <returns>False if that failed. The frames then stay as they were, and the stretch has no summary.</returns>
    public bool Reduce(Stretch stretch, int frameIterations)
    {
        // Left to the collector, each round's matrices would add over 100 MB for every hour of a take.
        var spare = stretch.Summaries[chain.Index]?.Information;
        stretch.Summaries[chain.Index] = null;
        Load(stretch);
        window.Assembler.Infer(window);
        var solve = solver.Minimize(window, frameIterations, options.Calibration.CostPerFrame);
        if (!solve.HasFailed && StretchRecovery.Repair(window, options.Recovery))
            solve = solver.Minimize(window, maximumIterations: 3, options.Calibration.CostPerFrame);
        if (solve.HasFailed)
            return false;
        stretch.Costs[chain.Index] = solve.Cost;
        Store(stretch);

        var noise = new NoiseTally(stretch.Constants.Noise.GroupCount);
        solver.Draw(draws, seed: stretch.Number);
        sink.Noise = (noise, draws);
        bordered.Begin();
        for (var frame = 0; frame < window.FrameCount; frame++)
        {
            window.AddResiduals(frame, sink);
            if (!bordered.Eliminate(ChainSolver.LeastDamping, window.FrameCount - 1 - frame))
                return false;
        }

        // In the step d = c - v from the present values v, the cost is gᵀd + ½ dᵀH d. So b = H v - g.
        var count = estimated.Length;
        var values = stretch.Constants.Values;
        var pull = new double[count];

        var information = spare ?? new double[count * (count + 1) / 2];
        var next = 0;
        for (var row = 0; row < count; row++)
        {
            pull[row] -= bordered.Reduced(row, count);
            for (var column = row; column < count; column++)
            {
                var entry = information[next++] = bordered.Reduced(row, column);
                pull[row] += entry * values[estimated[column]];
                if (column > row)
                    pull[column] += entry * values[estimated[row]];
            }
        }

        NoiseLearning.RestateInUsualDeviations(noise, stretch.Constants.Noise);
        var fit = window.Assembler.MeasureFit(window.Frames);
        var isAnyoneInView = window.Frames.ToArray().Any(frame => frame.IsAnyoneInView);
        stretch.Summaries[chain.Index] = new(estimated, information, pull, fit, noise, isAnyoneInView);
        return true;
    }

    private void Load(Stretch stretch)
    {
        window.Clear();
        for (var index = 0; index < stretch.Times.Count; index++)
        {
            var frame = window.Append(stretch.Times[index], stretch.Constants, stretch.Evidence);
            foreach (var body in chain.Bodies)
                stretch.Trajectories[chain.Index][body.Slot].Load(index, frame.Bodies[body.Slot]);
        }
    }

    private void Store(Stretch stretch)
    {
        for (var index = 0; index < window.FrameCount; index++)
        {
            foreach (var body in chain.Bodies)
                stretch.Trajectories[chain.Index][body.Slot].Store(index, window.Frames[index].Bodies[body.Slot]);
            foreach (var person in index > 0 ? chain.People : [])
            {
                stretch.Treads[person.Owner][index - 1] =
                    Tread.Between(window.Frames[index - 1], window.Frames[index], chain, person);
            }
        }
    }
}
