using VipLive.Body;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>
/// What the network's outputs mean. All at 0, they give each bone its reference's rotation, and a usual doubt.
/// </summary>
internal static class MotionOutputs
{
    /// <summary>
    /// For each of <see cref="Bones"/>: a quaternion less the identity, and the logarithms of three deviations.
    /// </summary>
    public const int PerBone = 7;

    /// <summary>
    /// The pelvis's velocity in legs a second, and the logarithms of its horizontal and vertical deviations.
    /// </summary>
    public const int Velocity = 20 * PerBone;

    /// <summary>Log-odds.</summary>
    public const int Contacts = Velocity + 5;

    public const int Count = Contacts + ContactPoints.Count;
    public const double UsualDeviation = 0.15;

    public static Joint[] Bones { get; } = [Joint.Pelvis, .. PosePrior.Joints];

    /// <summary>Not yet of unit length.</summary>
    public static Rotation Quaternion(ReadOnlySpan<float> bone) => new(1 + bone[0], bone[1], bone[2], bone[3]);

    public static double Deviation(float output) => UsualDeviation * MathF.Exp(Math.Clamp(output, -2.5f, 2.5f));

    public static double Probability(float output) => 1 / (1 + MathF.Exp(-output));

    public static void Decode(
        ReadOnlySpan<float> outputs, MotionFeatures features, double legMeters, MotionPrediction prediction)
    {
        for (var index = 0; index < Bones.Length; index++)
        {
            var own = outputs.Slice(index * PerBone, PerBone);
            prediction.WorldFromBone[(int)Bones[index]] =
                (features.WorldFromReference(Bones[index]) * Quaternion(own)).Normalized();
            prediction.DeviationRadians[(int)Bones[index]] =
                new(Deviation(own[4]), Deviation(own[5]), Deviation(own[6]));
        }

        foreach (var joint in Skeleton.Joints)
        {
            if (!joint.FollowsParent())
                continue;
            prediction.WorldFromBone[(int)joint] = prediction.WorldFromBone[(int)joint.Parent()];
            prediction.DeviationRadians[(int)joint] = prediction.DeviationRadians[(int)joint.Parent()];
        }

        var velocity = outputs[Velocity..];
        prediction.PelvisVelocity =
            features.WorldFromFacing * new Vector3D(velocity[0], velocity[1], velocity[2]) * legMeters;
        prediction.VelocityDeviation =
            new Vector3D(Deviation(velocity[3]), Deviation(velocity[4]), Deviation(velocity[3])) * legMeters;
        for (var point = 0; point < ContactPoints.Count; point++)
            prediction.Contacts[point] = Probability(outputs[Contacts + point]);
    }
}
