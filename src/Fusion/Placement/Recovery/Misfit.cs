using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// Tells from a solved frame which parts of a person have lost their keypoints. It allocates nothing.
/// </summary>
internal static class Misfit
{
    /// <summary>A detector's own mistakes rarely last this long.</summary>
    public const double LastingSeconds = 0.2;

    private const double LostMeters = 0.11;
    private const double SureConfidence = 0.5;

    /// <summary>A bit for each bone whose sensor is heard.</summary>
    public static int MeasuredBones(Chain chain, Frame frame, ChainBody person)
    {
        var bones = 0;
        for (var slot = 0; slot < chain.Imus.Length; slot++)
        {
            bones |= chain.Imus[slot].Body == person && frame.Readings[slot].IsPresent
                ? 1 << (int)chain.Imus[slot].Bone
                : 0;
        }
        return bones;
    }

    /// <summary>
    /// Whether the part is free to be searched, and far from its keypoints. Null if they are not seen.
    /// </summary>
    /// <remarks>
    /// Where a measured trunk misses its keypoints too, the position or the camera is wrong, and no search of a limb
    /// would help.
    /// </remarks>
    public static bool? IsLost(BodyPart part, Chain chain, Frame frame, ChainBody person)
    {
        var measured = MeasuredBones(chain, frame, person);
        if (!part.IsFree(measured))
            return false;
        if (MeanMeters(part, chain, frame, person) is not { } meters)
            return null;
        return meters > LostMeters
            && (BodyPart.Trunk.IsFree(measured) || !(MeanMeters(BodyPart.Trunk, chain, frame, person) > LostMeters));
    }

    private static double? MeanMeters(BodyPart part, Chain chain, Frame frame, ChainBody person)
    {
        var sum = 0.0;
        var count = 0;
        for (var slot = 0; slot < chain.Views.Length; slot++)
        {
            if (chain.Views[slot].Person != person || !frame.Views[slot].IsPresent)
                continue;
            foreach (var landmark in part.Landmarks)
            {
                if (frame.Views[slot].Points[(int)landmark] is { IsUsable: true, Confidence: >= SureConfidence } point)
                {
                    sum = sum + Math.Min(point.ErrorMeters.Length, 3 * LostMeters);
                    count = count + 1;
                }
            }
        }

        return count > 0 ? sum / count : null;
    }
}
