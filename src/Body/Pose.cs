namespace VipLive.Body;

/// <summary>
/// A whole body at one instant, in the Y-up world. Both arrays are indexed by <see cref="Joint"/> and are not changed afterwards.
/// </summary>
internal sealed record Pose(Rotation[] WorldFromBone, Vector3D[] Positions)
{
    /// <summary>Forward kinematics. The pose takes over the array of rotations.</summary>
    public static Pose FromWorldRotations(Proportions proportions, Vector3D pelvisPosition, Rotation[] worldFromBone)
    {
        var positions = new Vector3D[Skeleton.JointCount];
        positions[0] = pelvisPosition;
        for (var joint = 1; joint < positions.Length; joint++)
        {
            var parent = Skeleton.Parents[joint];
            positions[joint] = positions[parent] + worldFromBone[parent] * proportions.Offsets[joint];
        }

        return new(worldFromBone, positions);
    }

    /// <summary>Forward kinematics from each bone's rotation in its parent's frame; the pelvis's parent is the world.</summary>
    public static Pose FromLocalRotations(Proportions proportions, Vector3D pelvisPosition, ReadOnlySpan<Rotation> parentFromBone)
    {
        var worldFromBone = parentFromBone.ToArray();
        for (var joint = 1; joint < worldFromBone.Length; joint++)
            worldFromBone[joint] = worldFromBone[Skeleton.Parents[joint]] * parentFromBone[joint];
        return FromWorldRotations(proportions, pelvisPosition, worldFromBone);
    }

    /// <summary>Each joint moves at constant speed in its parent's frame. Past 1 the motion goes on, and the lengths stay.</summary>
    public static Pose Interpolate(Pose from, Pose to, double fraction) => FromLocalRotations(
        new(0, [.. Skeleton.Joints.Select(joint => Vector3D.Lerp(from.Offset(joint), to.Offset(joint), Math.Min(fraction, 1)))]),
        Vector3D.Lerp(from.Positions[0], to.Positions[0], fraction),
        [.. Skeleton.Joints.Select(joint => Rotation.Slerp(from.ParentFrom(joint), to.ParentFrom(joint), fraction))]);

    /// <summary>The joint's place in its parent bone's frame, as this pose has it. Zero for the pelvis.</summary>
    public Vector3D Offset(Joint joint) =>
        joint == Joint.Pelvis ? default : WorldFrom(joint.Parent()).Inverse() * (Position(joint) - Position(joint.Parent()));

    public Vector3D Position(Joint joint) => Positions[(int)joint];

    public Rotation WorldFrom(Joint bone) => WorldFromBone[(int)bone];

    public Rotation ParentFrom(Joint bone) => bone == Joint.Pelvis ? WorldFrom(bone) : WorldFrom(bone.Parent()).Inverse() * WorldFrom(bone);

    /// <summary>Where a point that is fixed to a bone lies in the world.</summary>
    public Vector3D Locate(Joint bone, Vector3D offsetInBone) => Position(bone) + WorldFrom(bone) * offsetInBone;
}
