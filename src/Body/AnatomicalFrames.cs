namespace VipLive.Body;

/// <summary>
/// Joint rotations in the ISB's segment axes: X forwards, Y up along the segment and Z to the right, with the arms hanging and the
/// palms forwards. A left limb is mirrored into a right one, so that a sign means the same on both sides.
/// </summary>
internal static class AnatomicalFrames
{
    // Between these flexions the forearm takes over from the upper arm in showing where the hinge is.
    private const double StraightRadians = 8 * Math.PI / 180;
    private const double BentRadians = 24 * Math.PI / 180;

    private static readonly Rotation RestFromHanging = Rotation.AboutZ(-Math.PI / 2);

    /// <summary>The rotation of the joint whose left one is named. The arm has its own method.</summary>
    public static Rotation Of(Pose pose, Joint left, bool isLeft) => InIsbAxes(AsRight(pose.ParentFrom(Side(left, isLeft)), isLeft));

    /// <summary>
    /// A bone's segment axes in the world. These are not mirrored: Z points to the right on both sides.
    /// </summary>
    public static Rotation WorldFrom(Pose pose, Joint bone)
    {
        var restFromAxes = Rotation.AboutY(-Math.PI / 2);
        if (bone is not (Joint.LeftShoulder or Joint.RightShoulder or Joint.LeftElbow or Joint.RightElbow))
            return pose.WorldFrom(bone) * restFromAxes;

        var isLeft = bone < bone.Mirror();
        var (humerus, forearm) = Arm(pose, isLeft);
        var limb = bone < Joint.LeftElbow ? humerus : humerus * forearm;
        return pose.WorldFrom(Joint.Spine3) * restFromAxes * (isLeft ? new(limb.W, -limb.X, -limb.Y, limb.Z) : limb);
    }

    public static Rotation PelvisFromThorax(Pose pose) => InIsbAxes(pose.WorldFrom(Joint.Pelvis).Inverse() * pose.WorldFrom(Joint.Spine3));

    /// <summary>
    /// No sensor sees the epicondyles, so the humerus takes its twist from the plane of the bent arm: the second of the two humerus
    /// frames of the ISB's recommendation (Wu and others, 2005). Elbow flexion then holds whatever twist tracking gave the upper arm.
    /// </summary>
    public static (Rotation ThoraxFromHumerus, Rotation HumerusFromForearm) Arm(Pose pose, bool isLeft)
    {
        Rotation Hanging(Joint left) => InIsbAxes(
            AsRight(pose.WorldFrom(Joint.Spine3).Inverse() * pose.WorldFrom(Side(left, isLeft)), isLeft) * RestFromHanging);

        // Lowered from the T-pose, the palm faces the thigh: a quarter turn from forwards.
        var forearm = Hanging(Joint.LeftElbow) * Rotation.AboutY(Math.PI / 2);
        var humerus = Hanging(Joint.LeftShoulder);
        var toWrist = humerus.Inverse() * forearm * -Vector3D.UnitY;
        var bend = Math.Clamp((Math.Atan2(toWrist.X, -toWrist.Y) - StraightRadians) / (BentRadians - StraightRadians), 0, 1);
        humerus *= Rotation.AboutY(bend * bend * (3 - 2 * bend) * Math.Atan2(-toWrist.Z, toWrist.X));
        return (humerus, humerus.Inverse() * forearm);
    }

    private static Joint Side(Joint left, bool isLeft) => isLeft ? left : left.Mirror();

    private static Rotation AsRight(Rotation rotation, bool isLeft) => isLeft ? rotation.Mirrored() : rotation;

    private static Rotation InIsbAxes(Rotation rotation) => new(rotation.W, rotation.Z, rotation.Y, -rotation.X);
}
