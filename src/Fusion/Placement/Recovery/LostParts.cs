using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Options;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// The rule for which parts of a person need a global search, live and in refinement. It allocates nothing.
/// </summary>
internal sealed class LostParts(Chain chain, ChainBody person, RecoveryOptions options)
{
    private readonly List<BodyPart> lost = [];

    /// <summary>The parts that are seen not to fit in one solved frame, and fit in none of those near it.</summary>
    /// <returns>Good until the next call.</returns>
    public IReadOnlyList<BodyPart> Find(ReadOnlySpan<Frame> frames, Frame judged)
    {
        lost.Clear();
        foreach (var part in judged.People[person.Slot].IsInView ? BodyPart.All : [])
        {
            if (Fits(part, judged) is not { } fits)
                continue;
            for (var index = 0; !fits && index < frames.Length; index++)
            {
                fits = Math.Abs(frames[index].TimeSeconds - judged.TimeSeconds) < options.LastingSeconds
                    && Fits(part, frames[index]) == true;
            }
            if (!fits || options.SearchesAlways)
                lost.Add(part);
        }

        return lost;
    }

    /// <summary>
    /// False if the part is free to be searched, and far from its keypoints. Null if they are not seen.
    /// </summary>
    /// <remarks>
    /// Where a measured trunk misses its keypoints too, the position or the camera is wrong, and no search of a limb
    /// would help.
    /// </remarks>
    private bool? Fits(BodyPart part, Frame frame)
    {
        var measured = frame.People[person.Slot].MeasuredBones;
        if (!part.IsFree(measured))
            return true;
        if (MeanMeters(part, frame) is not { } meters)
            return null;
        return meters <= options.LostMeters
            || (!BodyPart.Trunk.IsFree(measured) && MeanMeters(BodyPart.Trunk, frame) > options.LostMeters);
    }

    private double? MeanMeters(BodyPart part, Frame frame)
    {
        var sum = 0.0;
        var count = 0;
        for (var slot = 0; slot < chain.Views.Length; slot++)
        {
            if (chain.Views[slot].Person != person || !frame.Views[slot].IsPresent)
                continue;
            foreach (var landmark in part.Landmarks)
            {
                ref var point = ref frame.Views[slot].Points[(int)landmark];
                if (!point.IsUsable || point.Confidence < options.SureConfidence)
                    continue;
                sum += Math.Min(point.ErrorMeters.Length, 3 * options.LostMeters);
                count++;
            }
        }

        return count > 0 ? sum / count : null;
    }
}
