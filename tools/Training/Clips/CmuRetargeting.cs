using VipLive.Body;

namespace VipLive.Training.Clips;

/// <summary>
/// Moves a CMU clip onto our skeleton, so that hips, knees, ankles, shoulders, elbows and wrists stay where they were.
/// </summary>
internal static class CmuRetargeting
{
    // Stature is not recorded. This is the template's thigh and shank as a fraction of it.
    private const double LegFractionOfHeight = 0.488;

    // CMU's root is our first spine joint. Our pelvis lies this far from it towards the hips, as in the template.
    private const double PelvisFractionTowardsHips = 0.4;

    // CMU's collars start at the spine and never move, so ours can start anywhere on them.
    private const double CollarFraction = 0.3;

    public static Clip Retarget(string name, BvhFile file)
    {
        var proportions = ProportionsOf(file);
        var sources = Skeleton.Joints.Select(joint => file.IndexOf(SourceOf(joint))).ToArray();
        var upperNeck = file.IndexOf("Neck1");
        var frames = new Pose[file.FrameCount];
        for (var index = 0; index < frames.Length; index++)
        {
            var (root, worldFromNode) = file.Frame(index);
            var bones = Skeleton.Joints.Select(joint => worldFromNode[sources[(int)joint]] * Splay(joint)).ToArray();
            bones[(int)Joint.Neck] = Rotation.Slerp(bones[(int)Joint.Neck], worldFromNode[upperNeck], 0.5);
            frames[index] = Pose.FromWorldRotations(proportions, root - bones[0] * proportions[Joint.Spine1], bones);
        }

        return new Clip(name, proportions, frames).OnTheFloor();
    }

    private static bool IsRight(Joint joint) => joint > joint.Mirror();

    private static string SourceOf(Joint joint) => joint switch
    {
        _ when IsRight(joint) => SourceOf(joint.Mirror()).Replace("Left", "Right", StringComparison.Ordinal),
        Joint.Pelvis => "Hips",
        Joint.Spine1 => "LowerBack",
        Joint.Spine2 => "Spine",
        Joint.Spine3 => "Spine1",
        Joint.Neck => "Neck",
        Joint.Head => "Head",
        Joint.LeftHip => "LeftUpLeg",
        Joint.LeftKnee => "LeftLeg",
        Joint.LeftAnkle or Joint.LeftFoot => "LeftFoot",
        Joint.LeftCollar => "LeftShoulder",
        Joint.LeftShoulder => "LeftArm",
        // CMU's hand only twists about the forearm. A sensor near the wrist turns with it.
        Joint.LeftElbow => "LeftHand",
        _ => "LeftFingerBase",
    };

    /// <summary>CMU's zero pose has each leg 20 degrees outwards.</summary>
    public static Rotation Splay(Joint joint) =>
        joint <= Joint.RightFoot && joint != joint.Mirror()
            ? Rotation.AboutZ(double.DegreesToRadians(IsRight(joint) ? -20 : 20))
            : Rotation.Identity;

    private static Proportions ProportionsOf(BvhFile file)
    {
        var offsets = new Vector3D[Skeleton.JointCount];
        var pelvisFromRoot = (file.Offset("LeftUpLeg") + file.Offset("RightUpLeg")) * (PelvisFractionTowardsHips / 2);
        offsets[(int)Joint.Spine1] = -pelvisFromRoot;
        offsets[(int)Joint.Spine2] = file.Offset("Spine");
        offsets[(int)Joint.Spine3] = file.Offset("Spine1");
        offsets[(int)Joint.Neck] = file.Offset("Neck");
        offsets[(int)Joint.Head] = file.Offset("Neck1") + file.Offset("Head");
        foreach (var side in (string[])["Left", "Right"])
        {
            void Place(Joint left, Vector3D offset)
            {
                var joint = side == "Left" ? left : left.Mirror();
                offsets[(int)joint] = Splay(joint.Parent()).Inverse() * offset;
            }

            Place(Joint.LeftHip, file.Offset(side + "UpLeg") - pelvisFromRoot);
            Place(Joint.LeftKnee, file.Offset(side + "Leg"));
            Place(Joint.LeftAnkle, file.Offset(side + "Foot"));
            Place(Joint.LeftFoot, file.Offset(side + "ToeBase"));
            Place(Joint.LeftCollar, file.Offset(side + "Shoulder") + file.Offset(side + "Arm") * CollarFraction);
            Place(Joint.LeftShoulder, file.Offset(side + "Arm") * (1 - CollarFraction));
            Place(Joint.LeftElbow, file.Offset(side + "ForeArm"));
            Place(Joint.LeftWrist, file.Offset(side + "Hand"));
            Place(Joint.LeftHand, file.Offset(side + "FingerBase"));
        }

        Joint[] legs = [Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle];
        return new(legs.Sum(joint => offsets[(int)joint].Length) / 2 / LegFractionOfHeight, [.. offsets]);
    }
}
