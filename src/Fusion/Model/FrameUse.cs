namespace VipLive.Fusion.Model;

internal enum FrameUse
{
    /// <summary>Nothing later than a frame is known yet.</summary>
    Live,
    Calibration,
    Refinement,
}
