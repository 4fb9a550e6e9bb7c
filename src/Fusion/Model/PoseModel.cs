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
    public const int HabitCount = 24;

    private static readonly Matrix3[] WhiteningBlocks;
    private static readonly Vector3D[] HabitDirections;

    static PoseModel()
    {
        var learned = PosePrior.Learned;
        Vector3D[] ByJoint(double[] values) => [.. values.Chunk(3).Select(triple => Vector3D.Read(triple))];
        Matrix<double> Square(double[] values) => Matrix<double>.Build.DenseOfRowMajor(PosePrior.Dimension, PosePrior.Dimension, values);
        (Mean, Lower, Upper) = (ByJoint(learned.Mean), ByJoint(learned.Lower), ByJoint(learned.Upper));

        // The captured actors have rigid collars and perfect hinges. Real joints have this much play on every axis.
        var play = Joints.SelectMany(joint => Enumerable.Repeat(PlayRadians(joint), 3)).ToArray();
        SpeedRms = ByJoint([.. learned.SpeedRms.Zip(play, (speed, radians) => double.Hypot(speed, radians * 4))]);
        AccelerationRms = ByJoint([.. learned.AccelerationRms.Zip(play, (acceleration, radians) => double.Hypot(acceleration, radians * 60))]);

        var habit = Square(learned.ClipMeanCovariance).Evd(Symmetricity.Symmetric);
        var habitScale = Tune.Get("habit", 1);
        HabitDirections =
        [
            .. Enumerable.Range(PosePrior.Dimension - HabitCount, HabitCount).SelectMany(index =>
                ByJoint([.. habit.EigenVectors.Column(index) * (habitScale * Math.Sqrt(habit.EigenValues[index].Real))])),
        ];

        var covariance = Square(learned.Covariance) + Matrix<double>.Build.DenseOfDiagonalArray([.. play.Select(radians => radians * radians)]);
        var whitening = covariance.Cholesky().Factor.Inverse();
        WhiteningBlocks = new Matrix3[JointCount * JointCount];
        for (var index = 0; index < WhiteningBlocks.Length; index++)
        {
            var block = ByJoint(whitening.SubMatrix(index / JointCount * 3, 3, index % JointCount * 3, 3).ToRowMajorArray());
            WhiteningBlocks[index] = new(block[0], block[1], block[2]);
        }
    }

    /// <summary>Everything here is indexed as this is.</summary>
    public static Joint[] Joints { get; } = [.. PosePrior.Joints];

    public static Vector3D[] Mean { get; }
    public static Vector3D[] Lower { get; }
    public static Vector3D[] Upper { get; }
    public static Vector3D[] SpeedRms { get; }
    public static Vector3D[] AccelerationRms { get; }

    /// <summary>One row of blocks of the lower-triangular matrix that turns a departure from the mean into standard deviations.</summary>
    public static ReadOnlySpan<Matrix3> Whitening(int row) => WhiteningBlocks.AsSpan(row * JointCount, row + 1);

    /// <summary>How one standard deviation of a habit shifts each joint's mean.</summary>
    public static ReadOnlySpan<Vector3D> Habit(int habit) => HabitDirections.AsSpan(habit * JointCount, JointCount);

    private static double PlayRadians(Joint joint) => Degree * joint switch
    {
        Joint.LeftCollar or Joint.RightCollar => Tune.Get("playCollar", 4),
        Joint.LeftWrist or Joint.RightWrist => 10,
        Joint.LeftKnee or Joint.RightKnee or Joint.LeftElbow or Joint.RightElbow => Tune.Get("playHinge", 3),
        _ => Tune.Get("play", 2),
    };
}
