using VipLive.Body;

namespace VipLive.Fusion.Factors;

/// <summary>How far a bone is from a rotation expected of it.</summary>
internal struct RotationError
{
    /// <summary>Log(expected⁻¹ · bone), in the bone's frame.</summary>
    public Vector3D Radians;

    /// <summary>
    /// The derivative by the bone's step: expected⁻¹ Exp(δ) bone = Exp(expected⁻¹ δ) expected⁻¹ bone.
    /// </summary>
    public Matrix3 ByBone;

    public void Update(Rotation expected, Rotation worldFromBone)
    {
        Radians = (expected.Inverse() * worldFromBone).Log();
        ByBone = Rotation.InverseLeftJacobian(Radians) * expected.Inverse().ToMatrix();
    }
}
