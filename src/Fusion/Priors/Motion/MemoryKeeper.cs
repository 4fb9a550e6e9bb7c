using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>Brings one person's <see cref="MotionMemory"/> up to a time.</summary>
internal sealed class MemoryKeeper(Chain chain, ChainBody person, MotionOptions options)
{
    private readonly MotionPredictor predictor = new();
    private readonly WornHistory history = new(chain, person, options);

    /// <summary>The next steps begin afresh just before a time.</summary>
    public void Start(Evidence evidence, double timeSeconds) =>
        evidence.Memories[person.Owner].Start(timeSeconds, isUpright: HasJustHeldPose(evidence, timeSeconds));

    public void Advance(Evidence evidence, Constants constants, double untilSeconds)
    {
        var memory = evidence.Memories[person.Owner];
        var size = BodySize.Of(constants.Offsets(person.Owner));
        history.Use(evidence, constants);
        while (memory.IsDue(untilSeconds))
        {
            if (HasJustHeldPose(evidence, memory.NextSeconds))
                memory.Assume(isUpright: true);
            predictor.Remember(history, size, memory);
        }
    }

    /// <summary>A calibration pose says that they stand, whatever was believed before.</summary>
    private bool HasJustHeldPose(Evidence evidence, double timeSeconds) =>
        evidence.Starts[person.Owner]?.Hold is { Times: var held }
        && timeSeconds >= held.StartSeconds - MotionMemory.StepSeconds
        && timeSeconds < held.EndSeconds + MotionMemory.StepSeconds;
}
