using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Factors;

/// <summary>One kind of residual.</summary>
internal interface IFactor
{
    /// <summary>Caches in a frame whatever several residuals share.</summary>
    void Prepare(Frame frame)
    {
    }

    /// <summary>
    /// Adds the residuals that start at the first frame. Up to two more follow, fewer at the end of a window.
    /// </summary>
    void AddResiduals(ReadOnlySpan<Frame> frames, ResidualSink sink);
}

/// <summary>Consecutive frames of a chain with the factors on them: the live window, or a stretch of a take.</summary>
internal sealed class Window(Chain chain, Constants constants, IFactor[] factors, int capacity) : IChainProblem
{
    private readonly Frame[] frames = [.. Enumerable.Range(0, capacity).Select(_ => new Frame(chain, constants))];
    private readonly Frame[] remembered = [new(chain, constants), new(chain, constants)];

    public Chain Chain => chain;
    public int Capacity => capacity;
    public int FrameCount { get; private set; }
    public ReadOnlySpan<Frame> Frames => frames.AsSpan(0, FrameCount);

    /// <summary>Adds a frame, which still holds whatever it was last used for.</summary>
    public Frame Append(double timeSeconds, Constants frameConstants)
    {
        var frame = frames[FrameCount++];
        frame.TimeSeconds = timeSeconds;
        frame.Constants = frameConstants;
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

    /// <summary>Turns a hand-held camera on the spot in every frame, and the prior on it too.</summary>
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
