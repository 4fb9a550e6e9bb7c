using System.Numerics.Tensors;
using VipLive.Fusion.Priors.Motion.Network;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// What the predictor recalls of how one person came to be as they are, and with hindsight of what they did next. It
/// is a track in time, with a summary every <see cref="StepSeconds"/>, so that any frame can be predicted on its own.
/// </summary>
internal sealed class MotionMemory(MotionNetwork network)
{
    public const double StepSeconds = 4.0 / 30;

    // Steps lie on whole multiples of their length, and a time that only rounding keeps from one has reached it.
    private const double RoundingSteps = 1e-6;

    // Enough for live tracking, which then allocates no more.
    private const int LeastCapacity = 200;

    private readonly int recallWidth = 2 * network.Memory.Summary.OutputCount;
    private readonly int hindsightWidth = 2 * network.Hindsight.Summary.OutputCount;
    private readonly float[] state = new float[2 * network.Memory.Width];

    // By step, from the first.
    private float[] recalls = [];
    private float[] hindsights = [];
    private long firstStep;
    private int count;
    private int hindsightCount;

    public bool IsEmpty => count == 0;

    /// <summary>The time of the step that is due next.</summary>
    public double NextSeconds => (firstStep + count) * StepSeconds;

    /// <summary>Forgets everything, and begins just before a time.</summary>
    public void Start(double timeSeconds, bool isUpright)
    {
        firstStep = (long)Math.Floor(timeSeconds / StepSeconds) - 1;
        count = 0;
        hindsightCount = 0;
        Assume(isUpright);
        Repeat();
    }

    /// <summary>Goes on from one of the learned first states: that of someone who stands, or of anyone.</summary>
    public void Assume(bool isUpright) => network.Memory.Start(isUpright ? 1 : 0, state);

    public bool IsDue(double timeSeconds) => firstStep + count <= timeSeconds / StepSeconds + RoundingSteps;

    /// <summary>Takes the next step.</summary>
    /// <param name="units">The network's first hidden units at <see cref="NextSeconds"/>.</param>
    public void Step(ReadOnlySpan<float> units)
    {
        network.Memory.Step(units, state);
        Repeat();
    }

    /// <summary>Takes the next step without any reading.</summary>
    public void Repeat()
    {
        if (recalls.Length < (count + 1) * recallWidth)
            Array.Resize(ref recalls, Math.Max(2 * count, LeastCapacity) * recallWidth);
        network.Memory.Summary.Apply(state, recalls.AsSpan(count++ * recallWidth, recallWidth));
    }

    /// <summary>Runs back over the steps that have been taken since it last did.</summary>
    public void LookBack()
    {
        if (hindsights.Length < count * hindsightWidth)
            Array.Resize(ref hindsights, recalls.Length / recallWidth * hindsightWidth);
        Span<float> later = stackalloc float[2 * network.Hindsight.Width];
        network.Hindsight.Start(0, later);
        for (var step = count - 1; step >= hindsightCount; step--)
        {
            network.Hindsight.Step(recalls.AsSpan(step * recallWidth, recallWidth), later);
            network.Hindsight.Summary.Apply(later, hindsights.AsSpan(step * hindsightWidth, hindsightWidth));
        }

        hindsightCount = count;
    }

    /// <summary>Keeps at least this many seconds, and no more than twice as many.</summary>
    public void Trim(double keptSeconds)
    {
        var keptCount = (int)(keptSeconds / StepSeconds) + 2;
        if (count >= 2 * keptCount)
            CopyFrom(this, NextSeconds - keptCount * StepSeconds);
    }

    /// <summary>Takes another's summaries from a time on.</summary>
    public void CopyFrom(MotionMemory other, double fromSeconds)
    {
        var skipped = (int)Math.Clamp(Math.Floor(fromSeconds / StepSeconds) - 1 - other.firstStep, 0, other.count);
        var kept = other.recalls.AsSpan((skipped * recallWidth)..(other.count * recallWidth));
        if (recalls.Length < kept.Length)
            recalls = new float[kept.Length];
        kept.CopyTo(recalls);
        firstStep = other.firstStep + skipped;
        count = kept.Length / recallWidth;
        hindsightCount = 0;
    }

    /// <summary>Writes both summaries for a time, or zeros for one that is not there.</summary>
    /// <remarks>
    /// The memory is read a step back. Both steps around that time have then been taken, even live, and the summary can
    /// move smoothly between them.
    /// </remarks>
    public void Read(double timeSeconds, bool isMirrored, Span<float> recall, Span<float> hindsight)
    {
        var place = timeSeconds / StepSeconds - firstStep;
        Interpolate(recalls, count, place - 1, isMirrored, recall);
        Interpolate(hindsights, hindsightCount, place, isMirrored, hindsight);
    }

    private static void Interpolate(float[] steps, int count, double place, bool isMirrored, Span<float> summary)
    {
        if (count == 0 || place < -1 || place > count)
        {
            summary.Clear();
            return;
        }

        place = Math.Clamp(place, 0, count - 1);
        var before = (int)place;
        var after = Math.Min(before + 1, count - 1);
        var side = isMirrored ? 1 : 0;
        TensorPrimitives.Lerp<float>(
            steps.AsSpan((2 * before + side) * summary.Length, summary.Length),
            steps.AsSpan((2 * after + side) * summary.Length, summary.Length),
            (float)(place - before),
            summary);
    }
}
