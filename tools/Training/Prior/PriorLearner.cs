using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Prior;

/// <summary>The statistics of <see cref="PosePrior"/>, over the clips and their mirror images.</summary>
internal static class PriorLearner
{
    private const int Dimension = PosePrior.Dimension;
    private const int RateHz = PoseTrack.RateHz;
    private const int StretchSeconds = 30;
    private const double LimitQuantile = 0.0005;
    private const double LimitMarginDegrees = 5;

    /// <param name="tracks">Each is followed by its mirror image.</param>
    public static PosePrior Learn(IReadOnlyList<PoseTrack> tracks)
    {
        var frames = tracks.SelectMany(track => track.Frames).ToList();
        LendWrists(tracks);
        var mean = Mean(frames);

        // Many trials last a few seconds, so a stretch runs on through an actor's next trials.
        var stretchMeans = (
            from person in tracks.GroupBy(track => (track.Person, track.FrameSeconds))
            let count = (int)(StretchSeconds / person.Key.FrameSeconds)
            from stretch in person.SelectMany(track => track.Frames).Chunk(count)
            where stretch.Length >= count / 2
            select Mean(stretch)).ToList();

        // Resampling has softened the other clips' accelerations.
        double[] Rms(int span, Func<double[][], int, int, double> difference) =>
            PerCoordinate(coordinate => Math.Sqrt(
                tracks.Where(track => track.IsWhole)
                    .SelectMany(track => Enumerable.Range(0, track.Frames.Length - span), (track, at) =>
                        difference(track.Frames, at, coordinate))
                    .Average(value => value * value)));

        var limits = Enumerable.Range(0, Dimension).Select(coordinate => Limits(frames, coordinate)).ToList();
        return new()
        {
            Credit = ClipLibrary.Credit,
            Mean = mean,
            Covariance = Covariance(frames, mean),
            ClipMeanCovariance = Covariance(stretchMeans, mean),
            Lower = [.. limits.Select(limit => limit.Lower)],
            Upper = [.. limits.Select(limit => limit.Upper)],
            SpeedRms = Rms(1, (track, at, index) => (track[at + 1][index] - track[at][index]) * RateHz),
            AccelerationRms =
                Rms(2, (track, at, index) =>
                    (track[at + 2][index] - 2 * track[at + 1][index] + track[at][index]) * RateHz * RateHz),
        };
    }

    /// <summary>Gives the clips without wrists those of the others, mirror image for mirror image.</summary>
    private static void LendWrists(IReadOnlyList<PoseTrack> tracks)
    {
        const int First = Dimension - 6;
        foreach (var side in tracks.Index().GroupBy(each => each.Index % 2, each => each.Item))
        {
            var lenders = side.Where(track => track.IsWhole).SelectMany(track => track.Frames).ToList();
            foreach (var (index, frame) in side
                .Where(track => !track.IsWhole)
                .SelectMany(track => track.Frames)
                .Index())
            {
                lenders[index % lenders.Count].AsSpan(First).CopyTo(frame.AsSpan(First));
            }
        }
    }

    private static double Rounded(double value) => Math.Round(value, 9) + 0.0;

    private static double[] PerCoordinate(Func<int, double> value) =>
        [.. Enumerable.Range(0, Dimension).Select(value).Select(Rounded)];

    private static double[] Mean(IReadOnlyList<double[]> rows) =>
        PerCoordinate(coordinate => rows.Average(row => row[coordinate]));

    private static double[] Covariance(List<double[]> rows, double[] mean)
    {
        var sums = new double[Dimension * Dimension];
        foreach (var row in rows)
        {
            for (var first = 0; first < Dimension; first++)
            {
                for (var second = 0; second < Dimension; second++)
                    sums[first * Dimension + second] += (row[first] - mean[first]) * (row[second] - mean[second]);
            }
        }

        // The estimator ties each collar to its arm by the subject's own rhythm, so here it is tied to nothing.
        static bool IsCollar(int coordinate) =>
            PosePrior.Joints[coordinate / 3] is Joint.LeftCollar or Joint.RightCollar;
        static bool IsKept(int first, int second) => first == second || !(IsCollar(first) || IsCollar(second));
        return
        [
            .. sums.Select(
                (sum, index) => IsKept(index / Dimension, index % Dimension) ? Rounded(sum / rows.Count) : 0),
        ];
    }

    private static (double Lower, double Upper) Limits(List<double[]> frames, int coordinate)
    {
        var sorted = frames.Select(frame => double.RadiansToDegrees(frame[coordinate])).Order().ToArray();
        var tail = (int)(LimitQuantile * sorted.Length);
        var anatomical = AnatomicalRanges.Degrees(PosePrior.Joints[coordinate / 3]);
        return (Rounded(
            double.DegreesToRadians(Math.Min(sorted[tail] - LimitMarginDegrees, anatomical.Lower[coordinate % 3]))),
            Rounded(
                double.DegreesToRadians(
                    Math.Max(sorted[^(tail + 1)] + LimitMarginDegrees, anatomical.Upper[coordinate % 3]))));
    }
}
