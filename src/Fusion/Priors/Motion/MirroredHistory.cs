using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>Another history as a mirror across the plane X = 0 shows it.</summary>
internal sealed class MirroredHistory : ISensorHistory
{
    public ISensorHistory? Original { get; set; }

    public bool TryGetRotation(Segment segment, double timeSeconds, out Rotation worldFromBone)
    {
        var isThere = Original!.TryGetRotation(segment.Mirror(), timeSeconds, out worldFromBone);
        worldFromBone = worldFromBone.Mirrored();
        return isThere;
    }

    public bool TryGetMeanAcceleration(
        Segment segment, double startSeconds, double endSeconds, out Vector3D acceleration)
    {
        var isThere = Original!.TryGetMeanAcceleration(segment.Mirror(), startSeconds, endSeconds, out acceleration);
        acceleration = acceleration.Mirrored();
        return isThere;
    }
}
