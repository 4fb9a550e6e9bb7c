using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Starting;
using VipLive.Fusion.Solver;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>
/// One chain's live window. Each tick appends a frame, takes one warm-started step and lets the oldest frame go. A
/// frame is folded into the prior soon after its last measurement has come, so a tick costs as much as the slowest
/// sensor is late. Nothing here allocates.
/// </summary>
internal sealed class FixedLagSmoother
{
    /// <summary>How far back a slow sensor is waited for, and how late the smoothed stream is.</summary>
    public const double LagSeconds = 0.25;

    // A frame is stepped once a tick. Its robust weights need this many steps to settle, and this many after its last
    // measurement.
    private const int FewestOpenFrames = 10;
    private const int FewestCompleteFrames = 5;

    private const double TangledRadians = 100 * Angles.Degree;
    private const double TangledDeviations = 5;

    private readonly Evidence evidence;
    private readonly FrameAssembler assembler;
    private readonly ChainSolver solver;
    private readonly BodyState[] lastGood;
    private bool isOldestDone;

    public FixedLagSmoother(Chain chain, TrackingMethod method, Constants constants, Evidence evidence)
    {
        var stepSeconds = 1 / chain.Session.RateHz;
        var capacity = Math.Max(BlockSystem.Reach + 1, (int)Math.Round(LagSeconds / stepSeconds));
        this.evidence = evidence;
        Window = new(chain, constants, Energy.Factors(method, chain, stepSeconds, FrameUse.Live), capacity);
        assembler = new(chain, method, stepSeconds, FrameUse.Live);
        solver = new(chain.VariableCount, capacity);
        lastGood = [.. chain.Bodies.Select(body => Standing.Body(constants, body))];
    }

    public Window Window { get; }
    public Chain Chain => Window.Chain;

    /// <summary>
    /// The frame that leaves after the last <see cref="Solve"/>, if one does. Good until the next tick.
    /// </summary>
    public Frame? Left => isOldestDone ? Window.Frames[0] : null;

    /// <summary>The frames that are not folded yet.</summary>
    public ReadOnlySpan<Frame> OpenFrames => Window.Frames[solver.FoldedCount..];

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
        var frame = Window.Append(timeSeconds, constants);
        var frames = Window.Frames;

        // Samples may have come in late, and an acceleration needs the samples on both sides of its frame.
        foreach (var earlier in frames[..^1])
        {
            earlier.Constants = constants;
            assembler.ReadImus(earlier, evidence);
        }

        assembler.Assemble(frame, evidence);
        foreach (var body in Chain.Bodies)
        {
            if (frames.Length < 3)
                frame.Bodies[body.Slot].CopyFrom(lastGood[body.Slot]);
            else
                frame.Bodies[body.Slot].Interpolate(frames[^3].Bodies[body.Slot], frames[^2].Bodies[body.Slot], 2);
        }

        if (isTangled)
            assembler.GuessRotations(frame);
        for (var slot = 0; slot < Chain.Imus.Length; slot++)
            FollowReading(frames, slot);
    }

    /// <summary>Returns false if the solver failed. The window then starts again from the last good states.</summary>
    /// <param name="picturedUntilSeconds">
    /// Every picture that shows an earlier instant has been given to the evidence.
    /// </param>
    public bool Solve(double picturedUntilSeconds = double.NegativeInfinity)
    {
        foreach (var frame in OpenFrames)
            assembler.ReadCameras(frame, evidence);
        assembler.InferContacts(Window, solver.FoldedCount);

        // A fresh window is not warm, and is small.
        if (Window.FrameCount < BlockSystem.Reach && Chain.Imus.Length > 0)
            solver.Minimize(Window, maximumIterations: 4);

        // With nothing measured yet, the priors alone would undo the pose that the cameras gave.
        if (Chain.Imus.Length == 0 && Window.FrameCount < Window.Capacity && !IsAnyoneInView())
            return true;
        isOldestDone = Window.FrameCount == Window.Capacity;
        var isSolved = solver.Step(Window, Math.Max(isOldestDone ? 1 : 0, SettledCount(picturedUntilSeconds)));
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
    private int SettledCount(double picturedUntilSeconds)
    {
        var frames = Window.Frames;
        var count = solver.FoldedCount;
        while (count + FewestOpenFrames <= frames.Length
            && IsComplete(frames[count + FewestCompleteFrames], picturedUntilSeconds))
        {
            count++;
        }
        return count;
    }

    /// <summary>A sensor that is absent has been silent for longer than the window, and is not waited for.</summary>
    private static bool IsComplete(Frame frame, double picturedUntilSeconds) =>
        frame.TimeSeconds < picturedUntilSeconds
            && Array.TrueForAll(frame.Readings, reading => reading.IsComplete || !reading.IsPresent);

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

    private static bool IsFarFromGuess(Frame frame, ChainBody person, int bone)
    {
        ref var guess = ref frame.People[person.Slot].Guesses[bone];
        return guess.IsPresent
            && guess.Error.Radians.Length > TangledRadians
            && guess.Error.Radians.Scale(guess.InverseDeviation).Length > TangledDeviations;
    }

    private bool IsAnyoneInView()
    {
        foreach (var frame in Window.Frames)
        {
            if (Array.Exists(frame.Views, view => view.IsPresent))
                return true;
        }

        return false;
    }

    /// <summary>
    /// A measured bone starts as far from its reading as it was a frame ago, which is what the slow error expects.
    /// </summary>
    private void FollowReading(ReadOnlySpan<Frame> frames, int slot)
    {
        var imu = Chain.Imus[slot];
        var frame = frames[^1];
        if (!frame.Readings[slot].IsPresent)
            return;
        var offset = Rotation.Identity;
        if (frames.Length > 1 && frames[^2].Readings[slot].IsPresent)
        {
            offset =
                Measured(frames[^2], slot).Inverse() * frames[^2].Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone];
        }
        else if (frames.Length > 1)
        {
            return;
        }
        frame.Bodies[imu.Body.Slot].WorldFromBone[(int)imu.Bone] = (Measured(frame, slot) * offset).Normalized();
    }

    private Rotation Measured(Frame frame, int slot) =>
        frame.Constants.MeasuredBone(Chain.Imus[slot].Index, frame.TimeSeconds, frame.Readings[slot].YUpFromSensor);
}
