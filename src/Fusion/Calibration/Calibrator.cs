using System.Collections.Concurrent;
using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement;
using VipLive.Fusion.Placement.Association;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Smoothing;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Calibration;

/// <summary>
/// Self-calibration: solves the constants over stretches of a session, by variable projection. Each round improves
/// stretches' frames, eliminates them, and solves what is left. Refinement and live tracking both drive it.
/// </summary>
internal sealed class Calibrator
{
    /// <summary>
    /// Constants show in slow motion, and the factors hold at any rate, so this is all that calibration needs.
    /// </summary>
    public const double StepSeconds = 1.0 / 15;

    // A noise level that changes by a factor of e counts as constants that move this far.
    private const double NoiseChangeShare = 0.2;

    private readonly TrackingMethod method;
    private readonly int frameCapacity;
    private readonly ParallelOptions parallel;
    private readonly ConcurrentBag<StretchSolver>[] idleSolvers;
    private readonly ConstantSmoother smoother;
    private readonly Locator locator;
    private readonly CameraWatch watch;
    private readonly StretchAssociation association;

    public Calibrator(Session session, TrackingMethod method, double stretchSeconds, ParallelOptions parallel)
    {
        Session = session;
        this.method = method;
        this.parallel = parallel;
        if (!method.UsesCameras()
            && session.Subjects.Where((_, subject) => session.WearsNothing(subject)).FirstOrDefault() is { } unworn)
        {
            throw new InputException(
                unworn.Location,
                $"The subject {unworn.Id} wears no IMU, and this method uses nothing else.",
                "Leave out --method.");
        }

        frameCapacity = (int)Math.Ceiling(stretchSeconds / StepSeconds) + 2;
        Chains = Chain.Split(session);
        Priors = new(new(session), method);
        Placement = PlacementState.Initial(session);
        idleSolvers = [.. Chains.Select(_ => new ConcurrentBag<StretchSolver>())];
        smoother = new(Priors);
        locator = new(Priors.Layout, Stretches, Placement);
        watch = new(Priors.Layout, Stretches, Placement, locator);
        association = new(session, Stretches, Placement, watch, Failures);
        Report = new(session);
    }

    public Session Session { get; }
    public Chain[] Chains { get; }
    public ConstantPriors Priors { get; }
    public PlacementState Placement { get; }
    public StretchList Stretches { get; } = [];
    public CalibrationReport Report { get; }
    public SolveFailures Failures { get; } = new();
    public IReadOnlyList<double> HeadingDeviations => smoother.HeadingDeviations;
    public bool UsesCameras => method.UsesCameras() && Session.Cameras.Count > 0;

    /// <summary>Frames that cover a range from its start, as far as whole steps reach.</summary>
    public static FrameTimes TimesOf(TimeRange range) =>
        new(range.StartSeconds, StepSeconds, 1 + (int)(range.DurationSeconds / StepSeconds + 1e-3));

    /// <summary>Adds a stretch after the others, and solves its frames from the IMUs alone.</summary>
    /// <param name="times">Its frames.</param>
    /// <param name="evidence">What was measured.</param>
    /// <param name="constants">The values to start from, before the restarts.</param>
    /// <param name="restarts">The constants that start afresh.</param>
    /// <param name="start">Each body's state at about the stretch's start.</param>
    public Stretch Append(
        FrameTimes times,
        Evidence evidence,
        Constants constants,
        IEnumerable<ConstantPrior> restarts,
        Func<ChainBody, BodyState> start)
    {
        var number = Stretches.Count > 0 ? Stretches[^1].Number + 1 : 0;
        var stretch = new Stretch(times, evidence, constants.At(times.StartSeconds), Chains) { Number = number };
        foreach (var restart in restarts)
        {
            stretch.Restarts[restart.Constant] = Priors.IsEstimated[restart.Constant]
                ? restart : restart with { Deviation = ConstantPrior.Fixed };
        }

        stretch.Constants.Apply(stretch.Restarts.Values);
        Report.NoteRestarts(stretch);
        Stretches.Add(stretch);
        Start(stretch, start);
        return stretch;
    }

    /// <summary>Replaces the last stretch with a longer one from the same start.</summary>
    public Stretch Regrow(FrameTimes times, Evidence evidence)
    {
        var shorter = Stretches[^1];
        var stretch = Stretches[^1] = new(times, evidence, shorter.Constants, Chains)
        {
            Number = shorter.Number,
            Restarts = shorter.Restarts,
            CameraStatuses = shorter.CameraStatuses,
        };
        Start(stretch, body => shorter.StateOf(body, times.StartSeconds));
        return stretch;
    }

    /// <summary>See <see cref="Locator.Locate"/>. Returns whether anything was put somewhere new.</summary>
    public bool Locate(bool doubtsEarlierFinds)
    {
        var version = Placement.Version;
        if (!UsesCameras)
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
    public void Associate(IReadOnlyList<Stretch> stretches)
    {
        if (!UsesCameras)
            return;
        association.Run(stretches);
        foreach (var stretch in stretches)
            Alignment.Align(Stretches, stretch, Session);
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
            return Math.Max(moved, NoiseChangeShare * NoiseLearning.Update(Stretches));

        Failures.Add(new(SolveStage.Constants, new(Stretches[0].TimeSeconds, Stretches[^1].Times.EndSeconds)));
        return null;
    }

    public void FoldOldest()
    {
        smoother.Fold(Stretches[0]);
        Stretches.RemoveAt(0);
    }

    public CalibrationResult Result() => Report.Describe(Stretches, Placement, HeadingDeviations);

    private void Start(Stretch stretch, Func<ChainBody, BodyState> start)
    {
        ForEachChain([stretch], (solver, _) => solver.Start(stretch, start));
        var unworn =
            Chains.SelectMany(chain => chain.People).Where(person => Session.WearsNothing(person.Owner)).ToList();
        var states = unworn.ConvertAll(person => start(person).Copy());
        var isFound = new bool[unworn.Count];
        for (var frame = 0; unworn.Count > 0 && frame < stretch.Times.Count; frame++)
        {
            var people = CameraOnlyStart.PeopleAt(Session, stretch.Evidence.Pictures, stretch.Times[frame]);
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

        Stretches.KeepInertialPaths();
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
                : new(item.chain, Priors, method, StepSeconds, frameCapacity);
            work(solver, item.stretch);
            idle.Add(solver);
        });
}
