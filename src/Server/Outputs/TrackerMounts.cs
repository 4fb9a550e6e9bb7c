using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

internal static class TrackerMounts
{
    /// <summary>Knee and elbow trackers are worn just above the joint, and turn with the upper bone.</summary>
    public static (Joint Place, Joint Bone) Mount(this TrackerRole role) => role switch
    {
        TrackerRole.Hip => (Joint.Pelvis, Joint.Pelvis),
        TrackerRole.LeftFoot => (Joint.LeftAnkle, Joint.LeftAnkle),
        TrackerRole.RightFoot => (Joint.RightAnkle, Joint.RightAnkle),
        TrackerRole.LeftKnee => (Joint.LeftKnee, Joint.LeftHip),
        TrackerRole.RightKnee => (Joint.RightKnee, Joint.RightHip),
        TrackerRole.Chest => (Joint.Spine3, Joint.Spine3),
        TrackerRole.LeftElbow => (Joint.LeftElbow, Joint.LeftShoulder),
        _ => (Joint.RightElbow, Joint.RightShoulder),
    };
}
