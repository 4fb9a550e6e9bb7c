using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>VRChat's OSC trackers: places in the world, in Unity's axes.</summary>
internal sealed class VrchatEncoder(OutputSettings settings) : IPoseEncoder
{
    // In the order of VrchatTracker. Knee and elbow trackers are worn just above the joint, and turn with the upper bone.
    private static readonly (Joint Place, Joint Bone)[] Mounts =
    [
        (Joint.Pelvis, Joint.Pelvis), (Joint.LeftAnkle, Joint.LeftAnkle), (Joint.RightAnkle, Joint.RightAnkle),
        (Joint.LeftKnee, Joint.LeftHip), (Joint.RightKnee, Joint.RightHip), (Joint.Spine3, Joint.Spine3),
        (Joint.LeftElbow, Joint.LeftShoulder), (Joint.RightElbow, Joint.RightShoulder),
    ];

    public IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds)
    {
        var osc = new OscBundles();
        void Add(string name, (Joint Place, Joint Bone) mount)
        {
            var (x, y, z) = pose.Pose.Position(mount.Place).Mirrored();
            osc.Add($"/tracking/trackers/{name}/position", x, y, z);

            // Unity's angles mean Ry Rx Rz, whose inverse is Rz Rx Ry of their negatives.
            var inverse = EulerAngles.Of(pose.Pose.WorldFrom(mount.Bone).Mirrored().Inverse());
            (x, y, z) = new Vector3D(inverse.X, inverse.Y, inverse.Z) * double.RadiansToDegrees(-1);
            osc.Add($"/tracking/trackers/{name}/rotation", x, y, z);
        }

        foreach (var tracker in settings.Trackers)
            Add(FormattableString.Invariant($"{(int)tracker + 1}"), Mounts[(int)tracker]);
        if (settings.SendsHead)
            Add("head", (Joint.Head, Joint.Head));
        return osc.ToDatagrams();
    }
}
