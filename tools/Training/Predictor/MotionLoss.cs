using VipLive.Body;
using static VipLive.Fusion.Priors.Motion.MotionOutputs;

namespace VipLive.Training.Predictor;

/// <summary>
/// The gradient of the training loss by the network's outputs. Means follow a smooth absolute error, weighted by the
/// inverse root of the predicted deviation, so that neither the hopeless nor the easy outputs take over. Deviations follow
/// the Gaussian likelihood, with errors counted up to three deviations. Contacts follow cross-entropy.
/// </summary>
internal static class MotionLoss
{
    private const double DeviationWeight = 0.04;
    private const double VelocityWeight = 1.5;
    private const double ContactWeight = 0.6;
    private const double TwistWeight = 0.4;

    private static readonly Vector3D[] AxisWeights =
        Array.ConvertAll(Bones, bone => (new Vector3D(1, 1, 1) - bone.TwistAxis() * (1 - TwistWeight)) * Importance(bone));

    public static void Gradient(
        ReadOnlySpan<float> outputs, ReadOnlySpan<Rotation> referenceFromBone, Vector3D velocity, bool[] contacts, Span<float> gradient)
    {
        for (var bone = 0; bone < Bones.Length; bone++)
            BoneGradient(outputs[(bone * PerBone)..], referenceFromBone[bone], AxisWeights[bone], gradient[(bone * PerBone)..]);

        gradient.Slice(Velocity + 3, 2).Clear();
        for (var axis = 0; axis < 3; axis++)
        {
            var deviation = Velocity + (axis == 1 ? 4 : 3);
            var (byError, byDeviation) = Slopes(outputs[Velocity + axis] - velocity[axis], outputs[deviation]);
            gradient[Velocity + axis] = (float)(VelocityWeight * byError);
            gradient[deviation] += (float)(VelocityWeight * byDeviation);
        }

        for (var point = 0; point < ContactCount; point++)
            gradient[Contacts + point] = (float)(ContactWeight * (Probability(outputs[Contacts + point]) - (contacts[point] ? 1 : 0)));
    }

    /// <summary>Roughly how far the bone moves the joints that users look at.</summary>
    private static double Importance(Joint bone) => bone switch
    {
        Joint.LeftHip or Joint.RightHip or Joint.LeftShoulder or Joint.RightShoulder => 2,
        Joint.LeftKnee or Joint.RightKnee or Joint.Spine3 => 1,
        Joint.LeftCollar or Joint.RightCollar or Joint.Neck or Joint.Head or Joint.LeftWrist or Joint.RightWrist => 0.15,
        _ => 0.6,
    };

    private static (double ByError, double ByDeviation) Slopes(double error, float deviationOutput)
    {
        var deviation = Deviation(deviationOutput);
        var z = error / deviation;
        var isAtBound = Math.Abs(deviationOutput) > 2.5f;
        return (
            z / Math.Sqrt((z * z + 0.5) * deviation / UsualDeviation),
            DeviationWeight * (isAtBound ? Math.Sign(deviationOutput) : 1 - Math.Min(z * z, 9)));
    }

    private static void BoneGradient(ReadOnlySpan<float> outputs, Rotation truth, Vector3D weights, Span<float> gradient)
    {
        // The error 2 Im(q⁻¹ t) is linear in the unit quaternion q, so a slope g of the error is a slope 2 t g⁻¹ of q.
        var raw = Quaternion(outputs);
        var unit = raw.Normalized();
        var error = (unit.Inverse() * truth).Imaginary * 2;
        Span<double> slope = stackalloc double[3];
        for (var axis = 0; axis < 3; axis++)
        {
            var (byError, byDeviation) = Slopes(error[axis], outputs[4 + axis]);
            slope[axis] = 2 * weights[axis] * byError;
            gradient[4 + axis] = (float)(Math.Max(weights[axis], 0.5) * byDeviation);
        }

        // Only the direction of the raw quaternion matters. A weak pull keeps its length near 1.
        var byUnit = truth * new Rotation(0, -slope[0], -slope[1], -slope[2]);
        var length = raw.Norm;
        var along = byUnit.W * unit.W + byUnit.Imaginary.Dot(unit.Imaginary) - 0.5 * (length - 1);
        var scale = 1 / Math.Max(length, 0.3);
        gradient[0] = (float)((byUnit.W - along * unit.W) * scale);
        gradient[1] = (float)((byUnit.X - along * unit.X) * scale);
        gradient[2] = (float)((byUnit.Y - along * unit.Y) * scale);
        gradient[3] = (float)((byUnit.Z - along * unit.Z) * scale);
    }
}
