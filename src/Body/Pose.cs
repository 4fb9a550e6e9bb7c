namespace VipLive.Body;

/// <summary>A whole body at one instant, in the Y-up world. Both arrays are indexed by <see cref="Joint"/> and are not changed afterwards.</summary>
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

    public Vector3D Position(Joint joint) => Positions[(int)joint];

    public Rotation WorldFrom(Joint bone) => WorldFromBone[(int)bone];

    public Rotation ParentFrom(Joint bone) => bone == Joint.Pelvis ? WorldFrom(bone) : WorldFrom(bone.Parent()).Inverse() * WorldFrom(bone);

    /// <summary>Where a point that is fixed to a bone lies in the world.</summary>
    public Vector3D Locate(Joint bone, Vector3D offsetInBone) => Position(bone) + WorldFrom(bone) * offsetInBone;
}
