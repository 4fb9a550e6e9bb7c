using VipLive.Body;

namespace VipLive.Fusion.Model;

internal static class HeldBones
{
    // The mean over the CMU clips, wherever an arm hangs nearly straight.
    private static readonly Rotation HangingTwist = Rotation.AboutX(20 * Angles.Degree);

    /// <summary>
    /// A bone's variable in the calibration pose, facing +Z. A hanging upper arm turns inwards by itself.
    /// </summary>
    public static Rotation ExpectedWorldFrom(this CalibrationPose pose, Joint bone) =>
        pose == CalibrationPose.NPose && bone is Joint.LeftShoulder or Joint.RightShoulder
            ? pose.WorldFrom(bone) * HangingTwist
            : pose.WorldFrom(bone);
}
