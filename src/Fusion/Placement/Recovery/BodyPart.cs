using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// The trunk or a limb. Given the trunk, each limb's keypoints depend on that limb alone, so parts are searched one by
/// one.
/// </summary>
internal sealed class BodyPart
{
    private const double PlayRadians = 3 * Angles.Degree;

    private readonly int[] priorIndices;
    private readonly Matrix3[] spread;
    private readonly Matrix3[] whitening;

    private BodyPart(Joint[] joints, Landmark[] landmarks)
    {
        Joints = joints;
        Landmarks = landmarks;
        priorIndices = Array.ConvertAll(joints, PoseModel.IndexOf);
        int Place(int index) => 3 * priorIndices[index / 3] + index % 3;
        var root = Matrix<double>.Build.Dense(3 * joints.Length, 3 * joints.Length, (row, column) =>
                PosePrior.Learned.Covariance[Place(row) * PosePrior.Dimension + Place(column)]
                    + (row == column ? PlayRadians * PlayRadians : 0))
            .Cholesky().Factor;
        spread = Blocks(root);
        whitening = Blocks(root.Inverse());
    }

    public static BodyPart Trunk { get; } = new(
        [Joint.Spine1, Joint.Spine2, Joint.Spine3, Joint.Neck, Joint.LeftCollar, Joint.RightCollar, Joint.Head],
        [
            Landmark.Nose, Landmark.LeftEar, Landmark.RightEar,
            Landmark.LeftShoulder, Landmark.RightShoulder, Landmark.LeftHip, Landmark.RightHip,
        ]);

    /// <summary>The trunk first.</summary>
    public static BodyPart[] All { get; } =
    [
        Trunk,
        .. Pair([Joint.LeftShoulder, Joint.LeftElbow, Joint.LeftWrist], [Landmark.LeftElbow, Landmark.LeftWrist]),
        .. Pair([Joint.LeftHip, Joint.LeftKnee, Joint.LeftAnkle],
            [Landmark.LeftKnee, Landmark.LeftAnkle, Landmark.LeftHeel, Landmark.LeftToe]),
    ];

    /// <summary>Parents first. The trunk has the pelvis besides, which is not a joint.</summary>
    public Joint[] Joints { get; }

    public Landmark[] Landmarks { get; }

    public bool IsTrunk => this == Trunk;

    /// <summary>Whether a search could find anything that these sensors do not say already.</summary>
    public bool IsFree(BoneSet measured) => IsTrunk
        ? !measured.Has(Joint.Pelvis) && !measured.Has(Joint.Spine3)
        : !measured.Has(Joints[0]) || !measured.Has(Joints[1]);

    public Vector3D Mean(int joint) => PoseModel.Mean[priorIndices[joint]];

    /// <summary>
    /// Adds a draw from the learned spread, so that hinges stay hinges, and keeps each joint within its limits.
    /// </summary>
    public void Diffuse(Span<Vector3D> coordinates, double scale, Random random)
    {
        for (var column = 0; column < Joints.Length; column++)
        {
            var noise = random.NextGaussianVector() * scale;
            for (var row = column; row < Joints.Length; row++)
                coordinates[row] += spread[row * Joints.Length + column] * noise;
            coordinates[column] = Limited(column, coordinates[column]);
        }
    }

    /// <summary>
    /// The squared distances from the mean pose, in standard deviations, and from the joints' limits, in radians.
    /// </summary>
    public (double FromMean, double BeyondLimits) Strain(ReadOnlySpan<Vector3D> coordinates)
    {
        var fromMean = 0.0;
        var beyondLimits = 0.0;
        for (var row = 0; row < Joints.Length; row++)
        {
            var whitened = Vector3D.Zero;
            for (var column = 0; column <= row; column++)
                whitened += whitening[row * Joints.Length + column] * (coordinates[column] - Mean(column));
            fromMean += whitened.LengthSquared;
            beyondLimits += (coordinates[row] - Limited(row, coordinates[row])).LengthSquared;
        }

        return (fromMean, beyondLimits);
    }

    private static BodyPart[] Pair(Joint[] joints, Landmark[] landmarks) =>
        [new(joints, landmarks),
            new(Array.ConvertAll(joints, joint => joint.Mirror()), Array.ConvertAll(landmarks, each => each.Mirror()))];

    private static Matrix3[] Blocks(Matrix<double> matrix)
    {
        Vector3D Row(int row, int column) => new(matrix[row, column], matrix[row, column + 1], matrix[row, column + 2]);
        var starts = Enumerable.Range(0, matrix.RowCount / 3).Select(block => 3 * block);
        return [.. starts.SelectMany(_ => starts, (row, column) =>
            new Matrix3(Row(row, column), Row(row + 1, column), Row(row + 2, column)))];
    }

    private Vector3D Limited(int joint, Vector3D angles) => angles - PoseModel.PastLimits(priorIndices[joint], angles);
}
