using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Factors;

/// <summary>
/// One part of the energy: a kind of measurement, or a family of priors. Its constructor registers its constants in the
/// <see cref="ConstantLayout"/>. After that it never changes, and all threads share it.
/// </summary>
internal interface IModule
{
    /// <summary>Puts into a new chain's slots which of the module's sensors observe it.</summary>
    void AddSlots(Chain chain)
    {
    }

    /// <summary>The module's part in one window, which one thread uses at a time.</summary>
    IWindowModule Open(Chain chain, double stepSeconds, FrameUse use);
}

/// <summary>A module that sensors feed.</summary>
internal interface IMeasurementModule : IModule
{
    SensorKind Kind { get; }

    /// <summary>Puts the module's tracks into new evidence: those of a take, or else empty ones.</summary>
    void AddTracks(Evidence evidence, Take? take);

    IMeasurementBuffer CreateBuffer(double keptSeconds);
}

/// <summary>The last seconds of one kind of measurement, as they arrive live.</summary>
internal interface IMeasurementBuffer
{
    void Add(in Measurement measurement);

    /// <summary>Lets the live window's evidence see what is stamped up to a time, until the next is added.</summary>
    void Expose(Evidence live, double horizonSeconds);

    /// <summary>Copies a range into evidence that another thread will read.</summary>
    void Copy(Evidence snapshot, TimeRange range);
}

/// <summary>What a module does with a window's frames. None of it may allocate, but for making slots.</summary>
internal interface IWindowModule
{
    IEnumerable<IFactor> Factors { get; }

    void AddSlots(Frame frame)
    {
    }

    /// <summary>
    /// Fills the slots of a frame that has just been given its time. Earlier modules have filled theirs.
    /// </summary>
    void Read(Frame frame, Evidence evidence)
    {
    }

    /// <summary>Takes in what has arrived for a frame since, and says again what it measures of each person.</summary>
    void Reread(Frame frame, Evidence evidence)
    {
    }

    /// <summary>Whether nothing more can arrive for a frame.</summary>
    bool IsComplete(Frame frame) => true;

    /// <summary>
    /// Sets the rotations that it has an idea of, unless they are known, and adds those to the known.
    /// </summary>
    void Guess(Frame frame, ChainBody body, ref BoneSet known)
    {
    }

    /// <summary>Improves the newest frame's start, which was extrapolated from those before it.</summary>
    void WarmStart(ReadOnlySpan<Frame> frames)
    {
    }

    /// <summary>
    /// Before a solve: decides, from this frame on, what is decided outside the energy from the estimate so far.
    /// </summary>
    void Infer(Window window, int firstFrame)
    {
    }

    /// <summary>Adds what solved and prepared frames leave unexplained.</summary>
    void AddFit(ReadOnlySpan<Frame> frames, FitTotals totals)
    {
    }
}
