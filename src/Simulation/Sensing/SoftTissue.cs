using VipLive.Body;

namespace VipLive.Simulation.Sensing;

/// <summary>The part of a sensor's error that follows the pose, because skin and muscle go only partly with the bone.</summary>
internal readonly struct SoftTissue
{
    // No sensor stays wholly behind, or it would measure the parent bone.
    private const double LargestMissedShare = 0.95;

    // Turn per turn of the joint. The swing's stays small, as all of a swing error is only a few degrees.
    private const double TwistCoupling = 0.1;
    private const double SwingCoupling = 0.03;

    private readonly Matrix3 turnByJoint;

    public SoftTissue(Noise noise, Segment segment, double scale)
    {
        var axis = segment.Bone().TwistAxis();
        var missedShare = segment switch
        {
            Segment.LeftUpperArm or Segment.RightUpperArm => noise["missed"].Uniform(0.25, 0.56),
            Segment.LeftThigh or Segment.RightThigh => noise["missed"].Uniform(0.4, 0.9),
            _ => 0,
        };
        var twistBySwing = noise["twist"].GaussianVector() * (missedShare > 0 ? TwistCoupling : SwingCoupling);
        twistBySwing -= axis * twistBySwing.Dot(axis);
        var swing = noise["swing"].GaussianMatrix().ScaleRows(new Vector3D(1, 1, 1) - axis) * SwingCoupling;
        var twist = twistBySwing * scale - axis * Math.Min(missedShare * scale, LargestMissedShare);
        turnByJoint = swing * scale + Matrix3.Outer(axis, twist);
    }

    /// <summary>The sensor's turn against its bone, as a rotation vector in the bone's frame.</summary>
    /// <param name="jointRadians">How far the joint's <see cref="JointCoordinates"/> have changed since strapping on.</param>
    public Vector3D TurnRadians(Vector3D jointRadians) => turnByJoint * jointRadians;

    /// <summary>The coordinates of the joint that moves a bone. The pelvis has none.</summary>
    public static Vector3D JointRadians(Pose pose, Joint bone) =>
        bone == Joint.Pelvis ? default : JointCoordinates.Of(bone, pose.ParentFrom(bone));
}
