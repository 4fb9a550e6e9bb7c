using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Virtual Motion Capture: Unity's humanoid bones, each in its parent's frame. Unity's axes are ours mirrored.</summary>
internal sealed class VmcEncoder(OutputSettings settings) : IPoseEncoder
{
    private const int Calibrated = 3;

    // In the order of the joints. Our last two, at the knuckles, have no humanoid bone.
    private static readonly string[] BoneNames =
    [
        "Hips", "LeftUpperLeg", "RightUpperLeg", "Spine", "LeftLowerLeg", "RightLowerLeg", "Chest", "LeftFoot", "RightFoot", "UpperChest",
        "LeftToes", "RightToes", "Neck", "LeftShoulder", "RightShoulder", "Head", "LeftUpperArm", "RightUpperArm",
        "LeftLowerArm", "RightLowerArm", "LeftHand", "RightHand",
    ];

    public IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds)
    {
        var osc = new OscBundles();
        void Place(string address, string name, Vector3D position, Rotation rotation)
        {
            var (x, y, z) = position.Mirrored();
            var turn = rotation.Mirrored();
            osc.Add(address, name, x, y, z, turn.X, turn.Y, turn.Z, turn.W);
        }

        osc.Add("/VMC/Ext/OK", 1, Calibrated, 0, pose.State == TrackingState.Lost ? 0 : 1);
        osc.Add("/VMC/Ext/T", elapsedSeconds);
        Place("/VMC/Ext/Root/Pos", "root", Vector3D.Zero, Rotation.Identity);

        // Without an upper chest, the chest turns as it would have, and carries the neck and shoulders.
        var body = pose.Pose;
        var folds = !settings.HasUpperChest;
        Rotation WorldFrom(Joint bone) => body.WorldFrom(folds && bone == Joint.Spine2 ? Joint.Spine3 : bone);
        Place("/VMC/Ext/Bone/Pos", BoneNames[0], body.Positions[0], body.WorldFromBone[0]);
        foreach (var joint in Skeleton.Joints[1..BoneNames.Length].Where(joint => !folds || joint != Joint.Spine3))
        {
            var parent = folds && joint.Parent() == Joint.Spine3 ? Joint.Spine2 : joint.Parent();
            var parentFromWorld = WorldFrom(parent).Inverse();
            var offset = parentFromWorld * (body.Position(joint) - body.Position(parent));
            Place("/VMC/Ext/Bone/Pos", BoneNames[(int)joint], offset, parentFromWorld * WorldFrom(joint));
        }

        return osc.ToDatagrams();
    }
}
