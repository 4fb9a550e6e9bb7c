using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Stretches;

/// <summary>The present estimate of how everyone moved, from the live window or from solved stretches.</summary>
internal interface IMotionEstimate
{
    Constants ConstantsAt(double timeSeconds);

    /// <summary>Beyond either end of the estimate, gives the state at that end.</summary>
    void SampleSubject(int subject, double timeSeconds, BodyState state);

    /// <summary>Static or hand-held.</summary>
    CameraPose CameraPose(int camera, double timeSeconds);
}

internal static class MotionEstimates
{
    /// <summary>The instant that a picture with this stamp shows.</summary>
    public static double ShownSeconds(this IMotionEstimate motion, int camera, double stampSeconds) =>
        stampSeconds - motion.ConstantsAt(stampSeconds).DelaySeconds(camera, stampSeconds);
}
