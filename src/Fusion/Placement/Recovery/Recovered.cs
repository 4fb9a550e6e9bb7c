using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>The parts of a pose for which sampling found something clearly better than the solver had.</summary>
internal sealed record Recovered(Snapshot Snapshot, BodyState Found, IReadOnlyList<BodyPart> Parts)
{
    /// <summary>
    /// Null if the solver's pose stands. A trunk that is found elsewhere has every free limb searched again.
    /// </summary>
    public static Recovered? Search(Snapshot snapshot, IReadOnlyCollection<BodyPart> lost)
    {
        var pose = snapshot.Start.Copy();
        List<BodyPart> better = [];
        foreach (var part in BodyPart.All)
        {
            var hasNewTrunk = better.Contains(BodyPart.Trunk);
            if (!part.IsFree(snapshot.Measured) || !(hasNewTrunk || lost.Contains(part)))
                continue;
            var found = ManifoldSampler.Search(snapshot, part, pose);
            if (!hasNewTrunk && !(snapshot.Cost(part, pose) - snapshot.Cost(part, found) > snapshot.Options.ClearGain))
                continue;
            pose = found;
            better.Add(part);
        }

        return better.Count > 0 ? new(snapshot, pose, better) : null;
    }

    /// <summary>
    /// Starts the person anew in a frame near the sampled one. Measured bones stay, since their sensors know that frame
    /// better.
    /// </summary>
    public void ApplyTo(BodyState state)
    {
        foreach (var part in Parts)
        {
            foreach (var bone in part.Joints.Where(bone => !Snapshot.Measured.Has(bone)))
                state.WorldFromBone[(int)bone] = Found.WorldFromBone[(int)bone];
            if (part.IsTrunk)
            {
                state.WorldFromBone[(int)Joint.Pelvis] = Found.WorldFromBone[(int)Joint.Pelvis];
                state.Position = Found.Position;
            }
        }
    }
}
