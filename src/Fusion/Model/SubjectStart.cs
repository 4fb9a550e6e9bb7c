using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>
/// The beginning of a subject's tracking: from a calibration pose, a saved calibration, or the cameras.
/// </summary>
/// <param name="DefinesWorld">Whether the place where they stood is what fixes the world's origin.</param>
/// <param name="Hold">Null unless they held the calibration pose.</param>
internal sealed record SubjectStart(double TimeSeconds, bool DefinesWorld, Hold? Hold = null)
{
    /// <summary>For a subject whom the cameras have placed.</summary>
    public SubjectStart Unanchored() =>
        this with { DefinesWorld = false, Hold = Hold is null ? null : Hold with { Anchor = null } };
}

/// <summary>A time during which a subject held the calibration pose.</summary>
/// <param name="Anchor">Where on the floor they stood, if that is what fixes the world's origin.</param>
/// <param name="SwayRadians">By joint: the root mean square angle by which the bone's sensor moved meanwhile.</param>
internal sealed record Hold(TimeRange Times, Vector3D? Anchor, double[] SwayRadians);
