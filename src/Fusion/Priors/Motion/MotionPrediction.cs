using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// What <see cref="MotionPredictor"/> expects at one instant, in the world of the readings. It is overwritten by each
/// call.
/// </summary>
internal sealed class MotionPrediction
{
    /// <summary>By joint. Toes and fingers repeat their parents.</summary>
    public Rotation[] WorldFromBone { get; } = new Rotation[Skeleton.JointCount];

    /// <summary>
    /// By joint: the standard deviation of Log(predicted⁻¹ · true) about each of the bone's own axes. The one along
    /// <see cref="Skeleton.TwistAxis"/> is twist, and the other two are swing.
    /// </summary>
    public Vector3D[] DeviationRadians { get; } = new Vector3D[Skeleton.JointCount];

    /// <summary>In m/s.</summary>
    public Vector3D PelvisVelocity { get; set; }

    /// <summary>In m/s along each of the world's axes. X and Z are equal.</summary>
    public Vector3D VelocityDeviation { get; set; }

    /// <summary>By <see cref="ContactPoint"/>: the probability that it is still and bears on something.</summary>
    public double[] Contacts { get; } = new double[ContactPoints.Count];

    public void AverageWithMirrorOf(MotionPrediction other)
    {
        foreach (var joint in Skeleton.Joints)
        {
            var own = (int)joint;
            var opposite = (int)joint.Mirror();
            WorldFromBone[own] = Rotation.Slerp(WorldFromBone[own], other.WorldFromBone[opposite].Mirrored(), 0.5);
            DeviationRadians[own] = (DeviationRadians[own] + other.DeviationRadians[opposite]) / 2;
        }

        PelvisVelocity = (PelvisVelocity + other.PelvisVelocity.Mirrored()) / 2;
        VelocityDeviation = (VelocityDeviation + other.VelocityDeviation) / 2;
        for (var point = 0; point < Contacts.Length; point++)
            Contacts[point] = (Contacts[point] + other.Contacts[(int)((ContactPoint)point).Mirror()]) / 2;
    }
}
