using VipLive.Body;

namespace VipLive.Simulation;

/// <summary>What real shoulders and elbows do, and neither the puppet's nor those of the CMU clips. The default adds nothing.</summary>
/// <param name="CollarRise">Radians of the collar for each unit by which the upper arm's direction points up.</param>
/// <param name="CollarReach">Likewise forwards.</param>
/// <param name="CarryingRadians">How far a straight arm's forearm points outwards, off the plane of its hinge.</param>
internal readonly record struct Anatomy(double CollarRise, double CollarReach, double CarryingRadians)
{
    /// <summary>One person's, as a multiple of the usual.</summary>
    public static Anatomy Draw(Noise noise, double scale = 1) => new(
        noise["rise"].Uniform(0.12, 0.32) * scale,
        noise["reach"].Uniform(0.08, 0.28) * scale,
        double.DegreesToRadians(noise["carrying"].Uniform(3, 13)) * scale);

    /// <summary>The pose with its collars following the arms, and its forearms turned out.</summary>
    public Pose ApplyTo(Pose pose, Proportions proportions)
    {
        var bones = (Rotation[])pose.WorldFromBone.Clone();
        ApplyToArm(bones, isLeft: true);
        ApplyToArm(bones, isLeft: false);
        return Pose.FromWorldRotations(proportions, pose.Positions[0], bones);
    }

    private void ApplyToArm(Rotation[] bones, bool isLeft)
    {
        ref Rotation Bone(Joint left) => ref bones[(int)(isLeft ? left : left.Mirror())];
        Rotation Sided(Rotation left) => isLeft ? left : left.Mirrored();

        // Lengths are measured with the arms hanging. A collar rises from there, and faster once the arm is above the shoulder.
        var arm = Sided(bones[(int)Joint.Spine3].Inverse() * Bone(Joint.LeftShoulder)) * Vector3D.UnitX;
        Bone(Joint.LeftCollar) *= Sided(Rotation.Exp(new(0, -CollarReach * arm.Z, CollarRise * (arm.Y + 1) * (0.7 + 0.2 * arm.Y))));

        // The carrying angle fades as the elbow bends, and is gone when the hand reaches the shoulder.
        var upperArm = Bone(Joint.LeftShoulder);
        var forearm = Sided(upperArm.Inverse() * Bone(Joint.LeftElbow)) * Vector3D.UnitX;
        var outwards = Rotation.AboutX(double.DegreesToRadians(-25)) * Vector3D.UnitY;
        var turn = upperArm * Sided(Rotation.Exp(forearm.Cross(outwards) * (CarryingRadians * (1 + forearm.X) / 2))) * upperArm.Inverse();
        foreach (var left in (ReadOnlySpan<Joint>)[Joint.LeftElbow, Joint.LeftWrist, Joint.LeftHand])
            Bone(left) = turn * Bone(left);
    }
}
