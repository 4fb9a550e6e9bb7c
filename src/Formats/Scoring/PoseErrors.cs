using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using VipLive.Body;

namespace VipLive.Formats;

/// <summary>The arithmetic of a <see cref="Score"/>, on frames that are already paired in time.</summary>
internal static class PoseErrors
{
    private const double JerkRateHz = 30;

    /// <param name="legs">Where a frame has the left hip, knee and ankle, then the right.</param>
    public static Score Measure(List<double> times, List<Vector3D[]> truth, List<Vector3D[]> estimate, int[] legs)
    {
        Vector3D Root(Vector3D[] frame) => (frame[legs[0]] + frame[legs[3]]) / 2;
        IEnumerable<Vector3D> AboutRoot(List<Vector3D[]> frames) => frames.SelectMany(frame => frame.Select(point => point - Root(frame)));
        IEnumerable<double> Knees(List<Vector3D[]> frames) => frames.SelectMany(frame => legs.Chunk(3).Select(leg =>
            double.RadiansToDegrees((frame[leg[1]] - frame[leg[0]]).AngleTo(frame[leg[2]] - frame[leg[1]]))));

        var pairs = AboutRoot(estimate).Zip(AboutRoot(truth));
        var path = Centered([.. estimate.Select(Root)]).Zip(Centered([.. truth.Select(Root)]));
        var yaw = Rotation.AboutY(Math.Atan2(
            pairs.Sum(pair => pair.First.Cross(pair.Second).Y), pairs.Sum(pair => pair.First.Horizontal.Dot(pair.Second))));
        var stride = Math.Max(1, (int)Math.Round(1 / JerkRateHz / times.Zip(times.Skip(1), (time, next) => next - time).Median()));
        return new(
            1000 * estimate.Zip(truth, SimilarityError).Average(),
            1000 * pairs.Average(pair => (yaw * pair.First - pair.Second).Length),
            1000 * path.Average(pair => (yaw * pair.First - pair.Second).Length),
            Knees(estimate).Zip(Knees(truth), (angle, trueAngle) => angle - trueAngle).RootMeanSquare(),
            MeanJerk(estimate, stride) / MeanJerk(truth, stride));
    }

    private static Vector3D[] Centered(Vector3D[] points)
    {
        var mean = points.Aggregate((sum, point) => sum + point) / points.Length;
        return Array.ConvertAll(points, point => point - mean);
    }

    /// <summary>Mean distance after the best rotation, scale and shift, by Horn's quaternion method (JOSA A 4(4), 1987).</summary>
    private static double SimilarityError(Vector3D[] estimate, Vector3D[] truth)
    {
        var from = Centered(estimate);
        var to = Centered(truth);
        var (x, y, z) = from.Zip(to, Matrix3.Outer).Aggregate((sum, term) => sum + term);
        var eigen = Matrix<double>.Build.DenseOfArray(new[,]
        {
            { x.X + y.Y + z.Z, y.Z - z.Y, z.X - x.Z, x.Y - y.X },
            { y.Z - z.Y, x.X - y.Y - z.Z, x.Y + y.X, z.X + x.Z },
            { z.X - x.Z, x.Y + y.X, y.Y - x.X - z.Z, y.Z + z.Y },
            { x.Y - y.X, z.X + x.Z, y.Z + z.Y, z.Z - x.X - y.Y },
        }).Evd(Symmetricity.Symmetric);

        // Eigenvalues come in ascending order.
        var best = eigen.EigenVectors.Column(3);
        var rotation = new Rotation(best[0], best[1], best[2], best[3]);
        var scale = eigen.EigenValues[3].Real / from.Sum(point => point.LengthSquared);
        return from.Zip(to, (point, target) => (rotation * point * scale - target).Length).Average();
    }

    private static double MeanJerk(List<Vector3D[]> frames, int stride)
    {
        var sum = 0.0;
        var count = 0;
        for (var first = 0; first + 3 * stride < frames.Count; first += stride)
        {
            var a = frames[first];
            var b = frames[first + stride];
            var c = frames[first + 2 * stride];
            var d = frames[first + 3 * stride];
            for (var joint = 0; joint < a.Length; joint++, count++)
                sum += (d[joint] - a[joint] + 3 * (b[joint] - c[joint])).Length;
        }

        return sum / count;
    }
}
