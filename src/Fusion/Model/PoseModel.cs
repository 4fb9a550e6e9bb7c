using MathNet.Numerics.LinearAlgebra;
using VipLive.Body;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Model;

/// <summary>
/// The learned pose prior in the form that the factors use. A pose is the mean, plus the subject's habit, plus a
/// variation that comes and goes. Without the habit, a long take would count one person's posture as thousands of
/// departures from the average, and bend the sensors' mountings to undo it.
/// </summary>
internal static class PoseModel
{
    public const int JointCount = PosePrior.Dimension / 3;
    public const int HabitCount = LearnedHabitCount + 4;

    private const int LearnedHabitCount = 24;

    // The actors' habits are those of one lab's markers and skeleton, and anybody else's differ more.
    private const double HabitWidening = 4;

    // Habits that the clips lack: how far a forearm or shank lies off the plane of its hinge, as a carrying angle or a
    // bow leg does.
    private const double CarryingRadians = 10 * Degree;
    private const double BowRadians = 2 * Degree;

    // How fast a joint moves within its play.
    private const double PlayPerSecond = 4;
    private const double PlayPerSecondSquared = 60;

    private static readonly Matrix3[] WhiteningBlocks;
    private static readonly Vector3D[] HabitDirections;

    static PoseModel()
    {
        var learned = PosePrior.Learned;
        Vector3D[] ByJoint(double[] values) => [.. values.Chunk(3).Select(triple => Vector3D.Read(triple))];
        Matrix<double> Square(double[] values) =>
            Matrix<double>.Build.DenseOfRowMajor(PosePrior.Dimension, PosePrior.Dimension, values);
        Mean = ByJoint(learned.Mean);
        Lower = ByJoint(learned.Lower);
        Upper = ByJoint(learned.Upper);

        // The captured actors have perfect hinges. Real joints have this much play on every axis.
        var play = Joints.SelectMany(joint => Enumerable.Repeat(PlayRadians(joint), 3)).ToArray();

        var habit = Square(learned.ClipMeanCovariance).Evd(Symmetricity.Symmetric);
        HabitDirections =
        [
            .. Enumerable.Range(PosePrior.Dimension - LearnedHabitCount, LearnedHabitCount).SelectMany(index =>
                ByJoint([
                    .. habit.EigenVectors.Column(index) * (HabitWidening * Math.Sqrt(habit.EigenValues[index].Real))
                ])),
            .. Joints.Where(IsHinge).SelectMany(OffHinge),
        ];

        var playCovariance = Matrix<double>.Build.DenseOfDiagonalArray([.. play.Select(radians => radians * radians)]);
        var covariance = Square(learned.Covariance) + playCovariance;
        var whitening = covariance.Cholesky().Factor.Inverse();
        var blockIndices = Enumerable.Range(0, JointCount * JointCount);
        WhiteningBlocks =
            [.. blockIndices.Select(index => Block(whitening, index / JointCount * 3, index % JointCount * 3))];
    }

    /// <summary>Everything here is indexed as this is.</summary>
    public static Joint[] Joints { get; } = [.. PosePrior.Joints];

    public static Vector3D[] Mean { get; }
    public static Vector3D[] Lower { get; }
    public static Vector3D[] Upper { get; }

    /// <summary>
    /// Turns a joint's speed in rad/s into standard deviations, with its usual motion and its play each widened.
    /// </summary>
    public static Matrix3 SpeedWhitening(int index, double motionWidening, double playWidening) =>
        RateWhitening(index, PosePrior.Learned.SpeedRms, motionWidening, PlayPerSecond * playWidening);

    /// <summary>Likewise for rad/s².</summary>
    public static Matrix3 AccelerationWhitening(int index, double motionWidening, double playWidening) =>
        RateWhitening(index, PosePrior.Learned.AccelerationRms, motionWidening, PlayPerSecondSquared * playWidening);

    /// <summary>How far a joint's coordinates lie beyond its learned limits, on each axis.</summary>
    public static Vector3D PastLimits(int index, Vector3D angles) => angles - new Vector3D(
        Math.Clamp(angles.X, Lower[index].X, Upper[index].X),
        Math.Clamp(angles.Y, Lower[index].Y, Upper[index].Y),
        Math.Clamp(angles.Z, Lower[index].Z, Upper[index].Z));

    public static int IndexOf(Joint joint) => Array.IndexOf(Joints, joint);

    public static bool IsCollar(Joint joint) => joint is Joint.LeftCollar or Joint.RightCollar;

    public static bool IsHinge(Joint joint) => Hinge.Of(joint) is not null;

    /// <summary>
    /// One row of blocks of the lower-triangular matrix that turns a departure from the mean into standard deviations.
    /// </summary>
    public static ReadOnlySpan<Matrix3> Whitening(int row) => WhiteningBlocks.AsSpan(row * JointCount, row + 1);

    /// <summary>How one standard deviation of a habit shifts each joint's mean.</summary>
    public static ReadOnlySpan<Vector3D> Habit(int habit) => HabitDirections.AsSpan(habit * JointCount, JointCount);

    private static IEnumerable<Vector3D> OffHinge(Joint hinge) =>
        Joints.Select(joint => joint == hinge
            ? Hinge.Of(hinge)!.Value.DeviationAxis * (hinge > Joint.Head ? CarryingRadians : BowRadians)
            : default);

    /// <summary>
    /// A hinge's axis need not be one of the coordinates, so its rates are taken to correlate as its angles do.
    /// </summary>
    private static Matrix3 RateWhitening(int index, double[] rootMeanSquares, double widening, double ratePerPlay)
    {
        var play = ratePerPlay * PlayRadians(Joints[index]);
        double Covariance(int row, int column) =>
            PosePrior.Learned.Covariance[(3 * index + row) * PosePrior.Dimension + 3 * index + column];
        double Correlation(int row, int column) =>
            row == column ? 1
            : IsHinge(Joints[index])
                ? Covariance(row, column) / Math.Sqrt(Covariance(row, row) * Covariance(column, column) + 1e-12)
            : 0;
        var covariance = Matrix<double>.Build.Dense(
            3,
            3,
            (row, column) => Correlation(row, column) * rootMeanSquares[3 * index + row]
                * rootMeanSquares[3 * index + column] * widening * widening + (row == column ? play * play : 0));
        return Block(covariance.Cholesky().Factor.Inverse(), 0, 0);
    }

    private static Matrix3 Block(Matrix<double> matrix, int row, int column)
    {
        Vector3D Row(int offset) =>
            new(matrix[row + offset, column], matrix[row + offset, column + 1], matrix[row + offset, column + 2]);
        return new(Row(0), Row(1), Row(2));
    }

    private static double PlayRadians(Joint joint) => Degree * joint switch
    {
        Joint.LeftWrist or Joint.RightWrist => 10,
        _ when IsHinge(joint) || joint is Joint.LeftCollar or Joint.RightCollar => 3,
        _ => 1.5,
    };
}
