using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>Consecutive frames of a chain with the factors on them: the live window, or a stretch of a take.</summary>
internal sealed class Window : IChainProblem
{
    private readonly Chain chain;
    private readonly IFactor[] factors;
    private readonly Frame[] frames;
    private readonly Frame[] remembered;

    public Window(Chain chain, Constants constants, double stepSeconds, IWindowModule[] modules, int capacity)
    {
        this.chain = chain;
        StepSeconds = stepSeconds;
        Assembler = new(chain, stepSeconds, modules);
        factors = [.. modules.SelectMany(module => module.Factors)];
        frames = [.. Enumerable.Range(0, capacity).Select(_ => Assembler.Create(constants))];
        remembered = [new(chain, constants), new(chain, constants)];
    }

    public double StepSeconds { get; }

    public FrameAssembler Assembler { get; }

    public IReadOnlyList<IFactor> Factors => factors;

    public Chain Chain => chain;
    public int Capacity => frames.Length;
    public int FrameCount { get; private set; }
    public ReadOnlySpan<Frame> Frames => frames.AsSpan(0, FrameCount);

    /// <summary>
    /// Adds a frame with what was measured at its time. Its variables are still those of its last use.
    /// </summary>
    public Frame Append(double timeSeconds, Constants constants, Evidence evidence)
    {
        var frame = frames[FrameCount++];
        frame.TimeSeconds = timeSeconds;
        frame.Constants = constants;
        Assembler.Read(frame, evidence);
        return frame;
    }

    public void DropOldest(int count)
    {
        frames.AsSpan(0, count).Reverse();
        frames.AsSpan(count).Reverse();
        frames.AsSpan().Reverse();
        FrameCount -= count;
    }

    public void Clear() => FrameCount = 0;

    /// <summary>Shifts a body in every frame, and the prior on it too.</summary>
    public void Shift(ChainBody body, Vector3D shift)
    {
        foreach (var frame in Frames)
            frame.Bodies[body.Slot].Position += shift;
        foreach (var frame in remembered)
            frame.Bodies[body.Slot].Position += shift;
    }

    /// <summary>
    /// Turns a hand-held camera on the spot in every frame, and where the prior has it. See
    /// <see cref="ChainSolver.TurnPrior"/>.
    /// </summary>
    public void Turn(ChainBody camera, Rotation turn)
    {
        foreach (var frame in frames.Take(FrameCount).Concat(remembered))
            frame.Bodies[camera.Slot].WorldFromBone[0] = turn * frame.Bodies[camera.Slot].WorldFromBone[0];
    }

    /// <summary>Forward kinematics for every body of a frame.</summary>
    public void Place(Frame frame)
    {
        foreach (var body in chain.Bodies)
            frame.Bodies[body.Slot].Place(body.IsPerson ? frame.Constants.Offsets(body.Owner) : default);
    }

    public void Prepare(int firstFrame = 0)
    {
        foreach (var frame in Frames[firstFrame..])
        {
            Place(frame);
            foreach (var person in chain.People)
                frame.People[person.Slot].UpdateCoordinates(frame.Bodies[person.Slot]);
            foreach (var factor in factors)
                factor.Prepare(frame);
        }
    }

    public void AddResiduals(int frame, ResidualSink sink)
    {
        var reached = frames.AsSpan(frame, Math.Min(BlockSystem.Reach, FrameCount - frame));
        foreach (var factor in factors)
            factor.AddResiduals(reached, sink);
    }

    public void Move(int frame, ReadOnlySpan<double> step)
    {
        foreach (var body in chain.Bodies)
            frames[frame].Bodies[body.Slot].Move(step[body.Column..]);
    }

    public void Remember(int frame, int place)
    {
        foreach (var body in chain.Bodies)
            remembered[place].Bodies[body.Slot].CopyFrom(frames[frame].Bodies[body.Slot]);
    }

    public void MovedSince(int frame, int place, Span<double> step)
    {
        foreach (var body in chain.Bodies)
            frames[frame].Bodies[body.Slot].StepFrom(remembered[place].Bodies[body.Slot], step[body.Column..]);
    }
}
