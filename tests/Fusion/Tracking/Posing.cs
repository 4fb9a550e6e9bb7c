using VipLive.Body;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>The performer with some joints overruled, and the left ankle kept at its height.</summary>
/// <param name="isWalking">False to keep the calibration pose in the other joints.</param>
/// <param name="overrule">From the time, a joint and the performer's rotation of it in its parent.</param>
internal sealed class Posing(bool isWalking, Func<double, Joint, Rotation, Rotation> overrule) : IMotion
{
    private readonly CachedMotion performer = new(Scenes.Performer());

    public Proportions Proportions => performer.Proportions;
    public CalibrationPose HeldPose => performer.HeldPose;

    /// <summary>Keeps the calibration pose, while one joint turns with everything below it.</summary>
    public static Posing Turning(Joint turned, Func<double, Rotation> turnAt) =>
        new(isWalking: false, (time, joint, own) => joint == turned ? turnAt(time) * own : own);

    /// <summary>The rotation of a left joint, or its mirror image for a right one.</summary>
    public static Rotation Sided(Joint joint, Rotation left) =>
        joint < joint.Mirror() ? left : new(left.W, left.X, -left.Y, -left.Z);

    public Pose PoseAt(double timeSeconds)
    {
        var own = performer.PoseAt(isWalking ? timeSeconds : 0);
        Rotation[] local = [.. Skeleton.Joints.Select(joint => overrule(timeSeconds, joint, own.ParentFrom(joint)))];
        var lifted = Pose.FromLocalRotations(Proportions, own.Positions[0], local).Position(Joint.LeftAnkle)
            - own.Position(Joint.LeftAnkle);
        return Pose.FromLocalRotations(Proportions, own.Positions[0] - Vector3D.UnitY * lifted.Y, local);
    }
}
