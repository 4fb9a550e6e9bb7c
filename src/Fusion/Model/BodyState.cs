using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>
/// The variables of one body in one frame: a position, and the world rotation of each bone. A hand-held camera is a
/// body with a single bone. A step δ turns a bone into Exp(δ) times itself and leaves every other bone's rotation
/// alone.
/// </summary>
internal sealed class BodyState(bool isPerson)
{
    // Each limb's variables lie together, so that a residual touches few vectors of the normal equations.
    private static readonly Joint[] PersonBones =
    [
        Joint.Pelvis, Joint.Spine1, Joint.Spine2, Joint.Spine3,
        Joint.LeftCollar, Joint.LeftShoulder, Joint.LeftElbow, Joint.LeftWrist,
        Joint.RightCollar, Joint.RightShoulder, Joint.RightElbow, Joint.RightWrist, Joint.Neck, Joint.Head,
        Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle, Joint.RightHip, Joint.RightKnee, Joint.RightAnkle,
    ];

    private static readonly int[] BoneColumns =
    [
        .. Skeleton.Joints.Select(
            joint => 3 + 3 * Array.IndexOf(PersonBones, joint.FollowsParent() ? joint.Parent() : joint)),
    ];

    // An elbow that is bent less than this hardly shows where its hinge is.
    private const double ShowingFlexionRadians = 30 * Angles.Degree;

    public bool IsPerson => isPerson;

    public Vector3D Position { get; set; }

    /// <summary>By joint.</summary>
    public Rotation[] WorldFromBone { get; } =
        [.. Enumerable.Repeat(Rotation.Identity, isPerson ? Skeleton.JointCount : 1)];

    /// <summary>By joint, as of the last <see cref="Place"/>.</summary>
    public Vector3D[] Positions { get; } = new Vector3D[isPerson ? Skeleton.JointCount : 1];

    /// <summary>The bones that are variables.</summary>
    public ReadOnlySpan<Joint> Bones => PersonBones.AsSpan(0, isPerson ? PersonBones.Length : 1);

    public static int VariableCount(bool isPerson) => 3 + 3 * (isPerson ? PersonBones.Length : 1);

    /// <summary>Where a bone's rotation lies among the body's variables. The position comes first.</summary>
    public static int Column(Joint bone) => BoneColumns[(int)bone];

    /// <summary>Forward kinematics.</summary>
    public void Place(ReadOnlySpan<Vector3D> offsets)
    {
        Positions[0] = Position;
        for (var joint = 1; joint < Positions.Length; joint++)
        {
            var parent = Skeleton.Parents[joint];
            Positions[joint] = Positions[parent] + WorldFromBone[parent] * offsets[joint];
            if (((Joint)joint).FollowsParent())
                WorldFromBone[joint] = WorldFromBone[parent];
        }
    }

    public void Move(ReadOnlySpan<double> step)
    {
        Position += Vector3D.Read(step);
        foreach (var bone in Bones)
        {
            WorldFromBone[(int)bone] =
                (Rotation.Exp(Vector3D.Read(step[Column(bone)..])) * WorldFromBone[(int)bone]).Normalized();
        }
    }

    /// <summary>The step that moves another state onto this one.</summary>
    public void StepFrom(BodyState origin, Span<double> step)
    {
        (Position - origin.Position).Write(step);
        foreach (var bone in Bones)
            (WorldFromBone[(int)bone] * origin.WorldFromBone[(int)bone].Inverse()).Log().Write(step[Column(bone)..]);
    }

    public void CopyFrom(BodyState other)
    {
        Position = other.Position;
        other.WorldFromBone.CopyTo(WorldFromBone, 0);
    }

    public BodyState Copy()
    {
        var copy = new BodyState(isPerson);
        copy.CopyFrom(this);
        return copy;
    }

    /// <summary>Becomes a state between two others. Fractions above 1 extrapolate.</summary>
    public void Interpolate(BodyState from, BodyState to, double fraction)
    {
        Position = Vector3D.Lerp(from.Position, to.Position, fraction);
        foreach (var bone in Bones)
        {
            WorldFromBone[(int)bone] =
                Rotation.Slerp(from.WorldFromBone[(int)bone], to.WorldFromBone[(int)bone], fraction).Normalized();
        }
    }

    /// <summary>Turns the whole body about the world's Y axis, then shifts it.</summary>
    public void Transform(double yawRadians, Vector3D shift)
    {
        var turn = Rotation.AboutY(yawRadians);
        Position = turn * Position + shift;
        for (var joint = 0; joint < WorldFromBone.Length; joint++)
            WorldFromBone[joint] = turn * WorldFromBone[joint];
    }

    public static BodyState FromPose(Pose pose)
    {
        var state = new BodyState(isPerson: true) { Position = pose.Positions[0] };
        pose.WorldFromBone.CopyTo(state.WorldFromBone, 0);
        state.WorldFromBone[(int)Joint.LeftShoulder] *= LearnedFromRig(pose.WorldFromBone, Joint.LeftElbow).Inverse();
        state.WorldFromBone[(int)Joint.RightShoulder] *= LearnedFromRig(pose.WorldFromBone, Joint.RightElbow).Inverse();
        return state;
    }

    public Pose ToPose(Proportions proportions)
    {
        var rotations = new Rotation[Skeleton.JointCount];
        foreach (var joint in Skeleton.Joints)
            rotations[(int)joint] = WorldFromBone[(int)(joint.FollowsParent() ? joint.Parent() : joint)];
        rotations[(int)Joint.LeftShoulder] *= LearnedFromRig(WorldFromBone, Joint.LeftElbow);
        rotations[(int)Joint.RightShoulder] *= LearnedFromRig(WorldFromBone, Joint.RightElbow);
        return Pose.FromWorldRotations(proportions, Position, rotations);
    }

    /// <summary>
    /// In the clips that the priors were learned from, and so in these variables, the elbow's hinge is tilted about the
    /// upper arm. Rigs bend elbows about Y, so a pose has that bone twisted to match. An arm that is straight and out
    /// to the side is left as in a rig's T-pose, or it would pinch an avatar's skin. A hanging one is not, since its
    /// carrying angle would then read as overstretching. No joint moves.
    /// </summary>
    private static Rotation LearnedFromRig(Rotation[] worldFromBone, Joint elbow)
    {
        var upperArm = worldFromBone[(int)elbow.Parent()] * Vector3D.UnitX;
        var flexion = upperArm.AngleTo(worldFromBone[(int)elbow] * Vector3D.UnitX);
        var sideways = Math.Max(upperArm.Dot(worldFromBone[(int)Joint.Spine3] * Vector3D.UnitX), 0);
        var nearness = sideways * sideways * Falloff.Within(flexion, ShowingFlexionRadians);
        return Rotation.AboutX(-Hinge.ElbowTiltRadians * (1 - nearness));
    }
}
