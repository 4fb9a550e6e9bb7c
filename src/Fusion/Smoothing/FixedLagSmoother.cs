using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Priors.Motion;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// One chain's live window. Each tick appends a frame, takes one warm-started step and lets the oldest frame go. A
/// frame is folded into the prior soon after its last measurement has come, so a tick costs as much as the slowest
/// sensor is late. Nothing here allocates.
/// </summary>
internal sealed class FixedLagSmoother
{
    private readonly SmoothingOptions options;
    private readonly Evidence evidence;
    private readonly FrameAssembler assembler;
    private readonly ChainSolver solver;
    private readonly BodyState[] lastGood;
    private bool isOldestDone;

    public FixedLagSmoother(Problem problem, Chain chain, Constants constants, Evidence evidence)
    {
        options = problem.Options.Smoothing;
        this.evidence = evidence;
        var stepSeconds = 1 / chain.Session.RateHz;
        var capacity = Math.Max(BlockSystem.Reach + 1, (int)Math.Round(options.LagSeconds / stepSeconds));
        Window = problem.CreateWindow(chain, stepSeconds, FrameUse.Live, capacity);
        assembler = Window.Assembler;
        solver = new(chain.VariableCount, capacity);
        lastGood = [.. chain.Bodies.Select(body => Standing.Body(constants, body))];
    }

    public Window Window { get; }
    public Chain Chain => Window.Chain;

    /// <summary>The frames that are not folded yet.</summary>
    public ReadOnlySpan<Frame> OpenFrames => Window.Frames[solver.FoldedCount..];

    /// <inheritdoc cref="ChainSolver.PriorCost"/>
    public double PriorCost => solver.PriorCost(Window);

    /// <summary>A body as of the last solve. Changes take effect at a <see cref="Restart"/>.</summary>
    public BodyState Latest(ChainBody body) => lastGood[body.Slot];

    /// <summary>Forgets the window. The next frame starts from the latest states.</summary>
    public void Restart()
    {
        Window.Clear();
        solver.Reset();
        isOldestDone = false;
    }

    /// <summary>
    /// Opens the whole window again and drops its prior, after it has been moved to a pose that the past would undo.
    /// </summary>
    public void ForgetPrior() => solver.Reset();

    /// <summary>Turns a hand-held camera on the spot, in every frame and in the prior.</summary>
    public void Turn(ChainBody camera, Rotation turn)
    {
        Window.Turn(camera, turn);
        solver.TurnPrior(camera.Column + BodyState.Column(Joint.Pelvis), turn.ToMatrix());
    }

    /// <summary>Appends a frame, and predicts it from those before and from the IMUs.</summary>
    public void Append(double timeSeconds, Constants constants)
    {
        var isTangled = IsTangled();
        if (isTangled)
            Restart();
        if (isOldestDone)
        {
            Window.DropOldest(1);
            solver.DropOldest(1);
        }

        isOldestDone = false;
        foreach (var earlier in Window.Frames)
            earlier.Constants = constants;
        if (Window.FrameCount > 0)
            assembler.Reread(Window.Frames[^1], evidence);
        var frame = Window.Append(timeSeconds, constants, evidence);
        var frames = Window.Frames;
        foreach (var body in Chain.Bodies)
        {
            if (frames.Length < 3)
                frame.Bodies[body.Slot].CopyFrom(lastGood[body.Slot]);
            else
                frame.Bodies[body.Slot].Interpolate(frames[^3].Bodies[body.Slot], frames[^2].Bodies[body.Slot], 2);
        }

        if (isTangled)
            assembler.GuessRotations(frame);
        assembler.WarmStart(frames);
    }

    /// <summary>Returns false if the solver failed. The window then starts again from the last good states.</summary>
    public bool Solve()
    {
        // Measurements may have come in late, and an acceleration needs the samples on both sides of its frame.
        foreach (var frame in OpenFrames)
            assembler.Reread(frame, evidence);
        assembler.Infer(Window, solver.FoldedCount);

        // A fresh window is not warm, and is small.
        if (Window.FrameCount < BlockSystem.Reach && Chain.Imus.Length > 0)
            solver.Minimize(Window, maximumIterations: 4);

        // With nothing measured yet, the priors alone would undo the pose that the cameras gave.
        if (Chain.Imus.Length == 0 && Window.FrameCount < Window.Capacity && !IsAnyoneInView())
            return true;
        isOldestDone = Window.FrameCount == Window.Capacity;
        var isSolved = solver.Step(Window, Math.Max(isOldestDone ? 1 : 0, SettledCount()));
        foreach (var state in Window.Frames[^1].Bodies)
            isSolved &= state.Position.IsFinite && Array.TrueForAll(state.WorldFromBone, rotation => rotation.IsFinite);
        if (!isSolved)
        {
            Restart();
            return false;
        }

        foreach (var body in Chain.Bodies)
            lastGood[body.Slot].CopyFrom(Window.Frames[^1].Bodies[body.Slot]);
        return true;
    }

    /// <summary>How many of the oldest frames can be folded.</summary>
    private int SettledCount()
    {
        var frames = Window.Frames;
        var count = solver.FoldedCount;
        var isWellMeasured = IsWellMeasured(frames[^1]);
        var openCount = isWellMeasured ? options.MeasuredOpenFrames : options.OpenFrames;
        var settlingCount = isWellMeasured ? options.MeasuredSettlingFrames : options.SettlingFrames;
        while (count + openCount <= frames.Length && assembler.IsComplete(frames[count + settlingCount]))
            count++;
        return count;
    }

    /// <summary>
    /// Whether sensors turn every long bone. The frame then starts near its optimum, and soon settles.
    /// </summary>
    private bool IsWellMeasured(Frame frame)
    {
        ReadOnlySpan<Joint> leftBones = [Joint.LeftHip, Joint.LeftKnee, Joint.LeftShoulder, Joint.LeftElbow];
        foreach (var person in frame.People)
        {
            foreach (var bone in leftBones)
            {
                if (!person.MeasuredBones.Has(bone) || !person.MeasuredBones.Has(bone.Mirror()))
                    return false;
            }
        }

        return Chain.Bodies.Length == Chain.People.Length;
    }

    /// <summary>
    /// Whether a limb that nothing measures has wound itself round a joint limit, from where no small step leads back.
    /// </summary>
    private bool IsTangled()
    {
        if (!isOldestDone || IsAnyoneInView())
            return false;
        foreach (var person in Chain.People)
        {
            for (var bone = 0; bone < Skeleton.JointCount; bone++)
            {
                if (IsFarFromGuess(Window.Frames[0], person, bone) && IsFarFromGuess(Window.Frames[^1], person, bone))
                    return true;
            }
        }

        return false;
    }

    private bool IsFarFromGuess(Frame frame, ChainBody person, int bone)
    {
        ref var guess = ref frame.Expectations[person.Slot].Guesses[bone];
        return guess.IsPresent
            && guess.Error.Radians.Length > options.TangledRadians
            && guess.Error.Radians.Scale(guess.InverseDeviation).Length > options.TangledDeviations;
    }

    private bool IsAnyoneInView()
    {
        foreach (var frame in Window.Frames)
        {
            if (frame.IsAnyoneInView)
                return true;
        }

        return false;
    }
}
