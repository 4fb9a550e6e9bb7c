using System.Collections.Concurrent;
using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// Self-calibration: solves the constants over stretches of a session, by variable projection. Each round improves
/// stretches' frames, eliminates them, and solves what is left. Refinement and live tracking both drive it.
/// </summary>
internal sealed class Calibrator
{
    private readonly Problem problem;
    private readonly int frameCapacity;
    private readonly ParallelOptions parallel;
    private readonly ConcurrentBag<StretchSolver>[] idleSolvers;
    private readonly ConstantSmoother smoother;
    private readonly SlipWatch slipWatch;
    private readonly Locator locator;
    private readonly CameraWatch watch;
    private readonly StretchAssociation association;
    private readonly Alignment alignment;
    private readonly CalibrationReport report;

    public Calibrator(Problem problem, double stretchSeconds, ParallelOptions parallel)
    {
        this.problem = problem;
        this.parallel = parallel;
        frameCapacity = (int)Math.Ceiling(stretchSeconds / Stretch.StepSeconds) + 2;
        Placement = PlacementState.Initial(Session);
        idleSolvers = [.. Chains.Select(_ => new ConcurrentBag<StretchSolver>())];
        smoother = new(problem.Layout);
        slipWatch = new(problem, Stretches);
        locator = new(problem, Stretches, Placement);
        watch = new(problem, Stretches, Placement, locator);
        association = new(problem, Stretches, Placement, watch, Failures);
        alignment = new(Session, problem.Options.Drift);
        report = new(Session);
    }

    public PlacementState Placement { get; }
    public StretchList Stretches { get; } = [];
    public SolveFailures Failures { get; } = new();
    public IReadOnlyList<Slip> Slips => slipWatch.Slips;
    private Session Session => problem.Session;

    private Chain[] Chains => problem.Chains;

    /// <summary>Adds consecutive stretches after the others, and solves their frames from the IMUs alone.</summary>
    /// <param name="times">Each one's frames.</param>
    /// <param name="evidence">What was measured.</param>
    /// <param name="constants">The values to start from, before the restarts.</param>
    /// <param name="restarts">The constants that start afresh with the first.</param>
    /// <param name="start">Each body's state at about the start of the first.</param>
    /// <returns>The last of them.</returns>
    public Stretch Append(
        IReadOnlyList<FrameTimes> times,
        Evidence evidence,
        Constants constants,
        IEnumerable<ConstantPrior> restarts,
        Func<ChainBody, BodyState> start)
    {
        var number = Stretches.Count > 0 ? Stretches[^1].Number + 1 : 0;
        var first = new Stretch(times[0], evidence, constants.At(times[0].StartSeconds), Chains) { Number = number };
        foreach (var restart in restarts)
        {
            var isEstimated = problem.Layout.BlockAt(restart.Constant).IsEstimated;
            first.Restarts[restart.Constant] = isEstimated ? restart : restart with { Deviation = ConstantPrior.Fixed };
        }

        first.Constants.Apply(first.Restarts.Values);
        report.NoteRestarts(first);
        var others = times
            .Skip(1)
            .Select((own, index) => new Stretch(own, evidence, first.Constants.At(own.StartSeconds), Chains)
            {
                Number = number + 1 + index,
            });
        return Start([first, .. others], start);
    }

    /// <summary>Replaces the last stretch with a longer one from the same start.</summary>
    public Stretch Regrow(FrameTimes times, Evidence evidence)
    {
        var shorter = Stretches[^1];
        Stretches.Remove(shorter);
        var stretch = new Stretch(times, evidence, shorter.Constants, Chains)
        {
            Number = shorter.Number,
            Restarts = shorter.Restarts,
            CameraStatuses = shorter.CameraStatuses,
        };
        return Start([stretch], body => shorter.StateOf(body, times.StartSeconds));
    }

    /// <summary>See <see cref="Locator.Locate"/>. Returns whether anything was put somewhere new.</summary>
    public bool Locate(bool doubtsEarlierFinds)
    {
        var version = Placement.Version;
        if (!problem.UsesCameras)
            return false;
        locator.Locate(doubtsEarlierFinds);

        // A camera without an IMU places other subjects only once the first has given it its path.
        if (Placement.SubjectIsPlaced.Contains(false)
            && Session.Cameras.Where((_, camera) => Session.KindOf(camera) == CameraKind.Free).Any())
        {
            Associate(Stretches);
            locator.PlaceByFreeCameras();
        }

        return Placement.Version != version;
    }

    /// <summary>
    /// Decides anew which detections show whom, and moves the bodies of these stretches to where they are seen.
    /// </summary>
    public void Associate(IReadOnlyList<Stretch> stretches, bool watchesCameras = true)
    {
        if (!problem.UsesCameras)
            return;
        association.Run(stretches, watchesCameras);
        foreach (var stretch in stretches)
            alignment.Align(Stretches, stretch);
    }

    /// <summary>One round over these stretches; the others count as they were last reduced.</summary>
    /// <returns>
    /// How far the constants moved, 1 being far. Null if they could not be solved; <see cref="Failures"/> then says so.
    /// </returns>
    public double? Improve(IReadOnlyList<Stretch> stretches, int frameIterations)
    {
        Failures.Forget(SolveStage.Stretch);
        Failures.Forget(SolveStage.Constants);
        ForEachChain(stretches, (solver, stretch) =>
        {
            if (!solver.Reduce(stretch, frameIterations))
            {
                Failures.Add(
                    new(SolveStage.Stretch, stretch.Range, solver.Chain.People is [var only] ? only.Owner : null));
            }
        });
        watch.RefreshPriors();
        if (smoother.Solve(Stretches) is { } moved)
        {
            var options = problem.Options.Calibration;
            return Math.Max(moved, options.NoiseChangeShare * NoiseLearning.Update(Stretches, options));
        }

        Failures.Add(new(SolveStage.Constants, new(Stretches[0].TimeSeconds, Stretches[^1].Times.EndSeconds)));
        return null;
    }

    /// <summary>
    /// See <see cref="SlipWatch"/>. Returns whether one was found, and the constants have moved for it.
    /// </summary>
    public bool FollowSlip() => slipWatch.Look() && smoother.Solve(Stretches) is not null;

    public void FoldOldest()
    {
        smoother.Fold(Stretches[0]);
        Stretches.RemoveAt(0);
    }

    public CalibrationResult Result() => report.Describe(Stretches, Placement, smoother.Deviations);

    /// <summary>
    /// IMUs say nothing of where a stretch lies, so all are solved at once from one start, and joined afterwards.
    /// </summary>
    private Stretch Start(List<Stretch> fresh, Func<ChainBody, BodyState> start)
    {
        ForEachChain(fresh, (solver, stretch) => solver.Start(stretch, start));
        foreach (var stretch in fresh)
        {
            var before = stretch == fresh[0] ? null : Stretches[^1];
            foreach (var body in before is null ? [] : Chains.SelectMany(chain => chain.Bodies).Where(stretch.CanSlide))
            {
                var path = stretch.TrajectoryOf(body);
                path.Transform(0, (before!.TrajectoryOf(body).Positions[^1] - path.Positions[0]).Horizontal);
            }

            Stretches.Add(stretch);
            StartUnworn(stretch, before is null ? start : body => before.StateOf(body, stretch.TimeSeconds));
            Stretches.KeepInertialPaths();
        }

        return fresh[^1];
    }

    /// <summary>Poses the subjects who wear nothing as the calibrated cameras see them.</summary>
    private void StartUnworn(Stretch stretch, Func<ChainBody, BodyState> start)
    {
        var unworn =
            Chains.SelectMany(chain => chain.People).Where(person => Session.WearsNothing(person.Owner)).ToList();
        var states = unworn.ConvertAll(person => start(person).Copy());
        var isFound = new bool[unworn.Count];
        for (var frame = 0; unworn.Count > 0 && frame < stretch.Times.Count; frame++)
        {
            var people = CameraOnlyStart.PeopleAt(Session, stretch.Evidence.Keypoints.Pictures, stretch.Times[frame]);
            foreach (var (index, person) in unworn.Index())
            {
                var lastPlace = isFound[index] || Stretches.Count > 1 ? states[index].Position : (Vector3D?)null;
                if (CameraOnlyStart.Choose(people, lastPlace, states.Take(index).Select(state => state.Position))
                    is { } found)
                {
                    CameraOnlyStart.Pose(found, stretch.Constants.InitialProportions(person.Owner), states[index]);
                    isFound[index] = true;
                }

                stretch.Subject(person.Owner).Store(frame, states[index]);
            }
        }
    }

    private void ForEachChain(IReadOnlyList<Stretch> stretches, Action<StretchSolver, Stretch> work) =>
        Parallel.ForEach(Partitioner.Create(
            [.. stretches.SelectMany(_ => Chains, (stretch, chain) => (stretch, chain))], loadBalance: true),
            parallel,
            item =>
        {
            var idle = idleSolvers[item.chain.Index];
            var solver = idle.TryTake(out var spare)
                ? spare
                : new(problem, item.chain, frameCapacity);
            work(solver, item.stretch);
            idle.Add(solver);
        });
}
