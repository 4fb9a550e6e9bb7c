using System.Collections.Immutable;
using System.Text.Json;

namespace VipLive.Body;

/// <summary>The joint tree. At rest it stands in a T-pose: Y up, +Z forward, +X to the body's left, every rotation the identity.</summary>
internal static class Skeleton
{
    public const int JointCount = 24;

    // Arrays, since a constant span allocates on every use until the JIT has optimised its caller.
    private static readonly int[] ParentIndices = [-1, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9, 12, 13, 14, 16, 17, 18, 19, 20, 21];
    private static readonly int[] Mirrors = [0, 2, 1, 3, 5, 4, 6, 8, 7, 9, 11, 10, 12, 14, 13, 15, 17, 16, 19, 18, 21, 20, 23, 22];

    private static readonly string[] Names = [.. Enum.GetNames<Joint>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName)];

    /// <summary>Every joint, parents before their children.</summary>
    public static ImmutableArray<Joint> Joints { get; } = [.. Enum.GetValues<Joint>()];

    /// <summary>Each joint's parent by index, -1 for the pelvis.</summary>
    public static ReadOnlySpan<int> Parents => ParentIndices;

    /// <summary>The name in files and on the wire, such as <c>left_knee</c>.</summary>
    public static string Name(this Joint joint) => Names[(int)joint];

    /// <summary>The parent of any joint but the pelvis.</summary>
    public static Joint Parent(this Joint joint) => (Joint)Parents[(int)joint];

    /// <summary>Whether turning the other joint turns this one's bone.</summary>
    public static bool IsAtOrBelow(this Joint joint, Joint other) =>
        joint == other || (joint != Joint.Pelvis && joint.Parent().IsAtOrBelow(other));

    /// <summary>The same joint on the other side of the body.</summary>
    public static Joint Mirror(this Joint joint) => (Joint)Mirrors[(int)joint];

    /// <summary>0 for the trunk with the head, 1 and 2 for the arms, and 3 and 4 for the legs.</summary>
    public static int Limb(this Joint joint) =>
        joint == joint.Mirror() ? 0 : (joint > Joint.Neck ? 1 : 3) + (joint < joint.Mirror() ? 0 : 1);

    /// <summary>Toes and fingers: no sensor sits on them, so they turn with their parents.</summary>
    public static bool FollowsParent(this Joint joint) => joint is Joint.LeftFoot or Joint.RightFoot or Joint.LeftHand or Joint.RightHand;

    /// <summary>The axis that the joint's bone lies along at rest, up to its sign. Turning about it is twist.</summary>
    public static Vector3D TwistAxis(this Joint joint) => joint switch
    {
        Joint.LeftCollar or Joint.RightCollar or >= Joint.LeftShoulder => Vector3D.UnitX,
        Joint.LeftAnkle or Joint.RightAnkle or Joint.LeftFoot or Joint.RightFoot => Vector3D.UnitZ,
        _ => Vector3D.UnitY,
    };
}
