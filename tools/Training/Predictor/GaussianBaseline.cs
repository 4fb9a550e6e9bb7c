using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Training.Predictor;

/// <summary>
/// What the predictor must beat: the Gaussian pose prior's mean given the measured rotations, by iterated conditioning.
/// </summary>
internal sealed class GaussianBaseline
{
    private const int Dimension = PosePrior.Dimension + 3;
    private const double Nudge = 1e-5;

    private readonly Vector<double> mean;
    private readonly Matrix<double> covariance;

    public GaussianBaseline(PosePrior prior)
    {
        // The last three coordinates turn the pelvis from its reading, and are all but free.
        mean = CreateVector.Dense<double>([.. prior.Mean, 0, 0, 0]);
        covariance = CreateMatrix.DenseIdentity<double>(Dimension);
        covariance.SetSubMatrix(0, 0, CreateMatrix.Dense(PosePrior.Dimension, PosePrior.Dimension, prior.Covariance));
    }

    /// <summary>World rotations by joint. The rig must include the pelvis.</summary>
    public Rotation[] Predict(ISensorHistory history, double timeSeconds, IReadOnlyList<Segment> rig)
    {
        var readings = rig.ToDictionary(segment => segment, segment =>
            history.TryGetRotation(segment, timeSeconds, out var reading) ? reading : default);
        Vector<double> Residuals(Vector<double> coordinates)
        {
            var bones = Bones(coordinates.AsArray(), readings[Segment.Pelvis]);
            var residuals = new double[3 * rig.Count];
            foreach (var (index, segment) in rig.Index())
            {
                var error = (readings[segment].Inverse() * bones[(int)segment.Bone()]).Log();
                var deviation = NoisyImu.DeviationRadians(segment);
                new Vector3D(error.X / deviation.X, error.Y / deviation.Y, error.Z / deviation.Z)
                    .Write(residuals.AsSpan(3 * index));
            }

            return CreateVector.Dense(residuals);
        }

        var estimate = mean;
        for (var round = 0; round < 8; round++)
        {
            var residuals = Residuals(estimate);
            var jacobian = CreateMatrix.DenseOfColumnVectors(
                Enumerable.Range(0, Dimension)
                    .Select(column => (Residuals(
                        estimate.MapIndexed((index, value) => index == column ? value + Nudge : value)) - residuals)
                        / Nudge));
            var spread = covariance.TransposeAndMultiply(jacobian);
            var innovation = jacobian * spread + CreateMatrix.DenseIdentity<double>(residuals.Count);
            var next = mean + spread * innovation.Cholesky().Solve(jacobian * (estimate - mean) - residuals);
            estimate += (next - estimate) * 0.6;
        }

        return Bones(estimate.AsArray(), readings[Segment.Pelvis]);
    }

    private static Rotation[] Bones(double[] coordinates, Rotation pelvisReading)
    {
        var bones = new Rotation[Skeleton.JointCount];
        bones[0] = pelvisReading * Rotation.Exp(Vector3D.Read(coordinates.AsSpan(PosePrior.Dimension)));
        for (var index = 0; index < PosePrior.Joints.Length; index++)
        {
            var joint = PosePrior.Joints[index];
            bones[(int)joint] = bones[(int)joint.Parent()]
                * JointCoordinates.ToRotation(joint, Vector3D.Read(coordinates.AsSpan(3 * index)));
        }

        return bones;
    }
}
