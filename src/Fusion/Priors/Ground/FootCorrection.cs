using VipLive.Body;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>What holding the feet changes in a pose: shifts in metres and rotation vectors, all in the world.</summary>
internal readonly record struct FootCorrection(
    Vector3D PelvisShift, Vector3D LeftAnkleShift, Vector3D LeftTurn, Vector3D RightAnkleShift, Vector3D RightTurn)
{
    /// <summary>
    /// One step of a first-order low-pass filter. A foot is taken hold of within a frame or two, which would jerk the
    /// whole body if the correction were applied as it comes.
    /// </summary>
    public FootCorrection Follow(in FootCorrection wanted, double stepSeconds, FootLockOptions options, bool isLive)
    {
        var footSeconds = isLive ? options.LiveFootSeconds : options.FootSeconds;
        var foot = 1 - Math.Exp(-stepSeconds / footSeconds);
        var pelvis = 1 - Math.Exp(-stepSeconds / (footSeconds * options.PelvisSlowness));
        return new(
            PelvisShift + (wanted.PelvisShift - PelvisShift) * pelvis,
            LeftAnkleShift + (wanted.LeftAnkleShift - LeftAnkleShift) * foot,
            LeftTurn + (wanted.LeftTurn - LeftTurn) * foot,
            RightAnkleShift + (wanted.RightAnkleShift - RightAnkleShift) * foot,
            RightTurn + (wanted.RightTurn - RightTurn) * foot);
    }
}
