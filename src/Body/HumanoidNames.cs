namespace VipLive.Body;

/// <summary>
/// The bones as Unity's humanoid and VRM name them. SMPL's names are of the joint at which a bone starts, which
/// misleads programs that map one rig to another: its left_shoulder is the upper arm, and its left_foot the toes.
/// </summary>
internal static class HumanoidNames
{
    private static readonly string[] ByJoint =
    [
        "Hips", "LeftUpperLeg", "RightUpperLeg", "Spine", "LeftLowerLeg", "RightLowerLeg", "Chest", "LeftFoot",
        "RightFoot", "UpperChest", "LeftToes", "RightToes", "Neck", "LeftShoulder", "RightShoulder", "Head",
        "LeftUpperArm", "RightUpperArm", "LeftLowerArm", "RightLowerArm", "LeftHand", "RightHand",
        "LeftMiddleProximal", "RightMiddleProximal",
    ];

    public static string HumanoidName(this Joint joint) => ByJoint[(int)joint];
}
