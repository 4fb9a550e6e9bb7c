using VipLive.Body;
using VipLive.Training.Clips;

namespace VipLive.Training.Prior;

/// <summary>The statistics of <see cref="PosePrior"/>, over the clips and their mirror images.</summary>
internal static class PriorLearner
{
    private const int Dimension = PosePrior.Dimension;
    private const int RateHz = 30;
    private const int StretchSeconds = 30;
    private const double LimitQuantile = 0.0005;
    private const double LimitMarginDegrees = 5;

    public static PosePrior Learn(IReadOnlyList<Clip> clips)
    {
        static double[][] Coordinates(Clip clip) =>
            [.. clip.Frames.Where((_, index) => index % (Clip.RateHz / RateHz) == 0).Select(PosePrior.CoordinatesOf)];

        var tracks = clips.Select(clip => (Group: clip.Actor, Frames: Coordinates(clip)))
            .Concat(clips.Select(clip => (Group: clip.Actor + " mirrored", Frames: Coordinates(clip.Mirrored())))).ToList();
        var frames = tracks.SelectMany(track => track.Frames).ToList();
        var mean = Mean(frames);

        // Many trials last a few seconds, so a stretch runs on through an actor's next trials.
        var stretchMeans = tracks.GroupBy(track => track.Group)
            .SelectMany(group => group.SelectMany(track => track.Frames).Chunk(StretchSeconds * RateHz))
            .Where(stretch => stretch.Length >= StretchSeconds * RateHz / 2).Select(Mean).ToList();

        double[] Rms(int span, Func<double[][], int, int, double> difference) => PerCoordinate(coordinate => Math.Sqrt(
            tracks.SelectMany(track => Enumerable.Range(0, track.Frames.Length - span)
                .Select(at => difference(track.Frames, at, coordinate)))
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
                Rms(2, (track, at, index) => (track[at + 2][index] - 2 * track[at + 1][index] + track[at][index]) * RateHz * RateHz),
        };
    }

    private static double Rounded(double value) => Math.Round(value, 9) + 0.0;

    private static double[] PerCoordinate(Func<int, double> value) => [.. Enumerable.Range(0, Dimension).Select(value).Select(Rounded)];

    private static double[] Mean(IReadOnlyList<double[]> rows) => PerCoordinate(coordinate => rows.Average(row => row[coordinate]));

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

        return Array.ConvertAll(sums, sum => Rounded(sum / rows.Count));
    }

    private static (double Lower, double Upper) Limits(List<double[]> frames, int coordinate)
    {
        var sorted = frames.Select(frame => double.RadiansToDegrees(frame[coordinate])).Order().ToArray();
        var tail = (int)(LimitQuantile * sorted.Length);
        var anatomical = AnatomicalRanges.Degrees(PosePrior.Joints[coordinate / 3]);
        return (
            Rounded(double.DegreesToRadians(Math.Min(sorted[tail] - LimitMarginDegrees, anatomical.Lower[coordinate % 3]))),
            Rounded(double.DegreesToRadians(Math.Max(sorted[^(tail + 1)] + LimitMarginDegrees, anatomical.Upper[coordinate % 3]))));
    }
}
