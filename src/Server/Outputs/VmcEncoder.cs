using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Virtual Motion Capture: Unity's humanoid bones, each in its parent's frame. Unity's axes are ours mirrored.</summary>
internal sealed class VmcEncoder(OutputSettings settings) : IPoseEncoder
{
    private const int Calibrated = 3;

    // The last two joints are the knuckles. We do not track fingers, and must not override whoever does.
    private const int SentCount = Skeleton.JointCount - 2;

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

        // A receiver that keeps its avatar's proportions ignores every bone's position, that of the hips too. So the
        // root carries all travel and crouching, and the hips stay where they are at rest.
        var body = pose.Pose;
        var standing = Vector3D.UnitY * Proportions.Of([.. Skeleton.Joints.Select(body.Offset)]).PelvisHeightMeters;
        Place("/VMC/Ext/Root/Pos", "root", body.Positions[0] - standing, Rotation.Identity);

        // Without an upper chest, the chest turns as it would have, and carries the neck and shoulders.
        var folds = !settings.HasUpperChest;
        Rotation WorldFrom(Joint bone) => body.WorldFrom(folds && bone == Joint.Spine2 ? Joint.Spine3 : bone);
        Place("/VMC/Ext/Bone/Pos", Joint.Pelvis.HumanoidName(), standing, body.WorldFromBone[0]);
        foreach (var joint in Skeleton.Joints[1..SentCount].Where(joint => !folds || joint != Joint.Spine3))
        {
            var parent = folds && joint.Parent() == Joint.Spine3 ? Joint.Spine2 : joint.Parent();
            var parentFromWorld = WorldFrom(parent).Inverse();
            var offset = parentFromWorld * (body.Position(joint) - body.Position(parent));
            Place("/VMC/Ext/Bone/Pos", joint.HumanoidName(), offset, parentFromWorld * WorldFrom(joint));
        }

        return osc.ToDatagrams();
    }
}
