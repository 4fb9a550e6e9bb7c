using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>Learns each sensor's <see cref="NoiseLevels"/> from what the solved stretches leave unexplained.</summary>
internal static class NoiseLearning
{
    // The usual level counts as this many measurements, and so stands where the data say little. It counts more where
    // the tally's expected sum is itself in doubt.
    private const double UsualCount = 4;
    private const double DoubtCount = 3;

    // A tally finds the size of an error, but not that it comes again with the same motion.
    private const double RepeatingWidening = 1.6;

    // However well a sensor has fitted so far, the next motion may find it out. However badly, it still says something.
    private const double LeastScale = 0.4;
    private const double LargestScale = 4;

    /// <summary>So that tallies from rounds with different levels add up.</summary>
    public static void RestateInUsualDeviations(NoiseTally tally, NoiseLevels used)
    {
        for (var group = 0; group < used.GroupCount; group++)
            tally.Observed[group] *= used[group] * used[group];
    }

    /// <summary>
    /// Gives every stretch the levels that all of them show. Returns the largest change of one, as a logarithm.
    /// </summary>
    public static double Update(IReadOnlyList<Stretch> stretches)
    {
        var before = stretches[^1].Constants.Noise;
        var tallies = stretches
            .SelectMany(stretch => stretch.Summaries)
            .OfType<Summary>()
            .Select(summary => summary.Noise)
            .ToList();
        var scales = new double[before.GroupCount];
        var largestChange = 0.0;
        for (var group = 0; group < scales.Length; group++)
        {
            var widening = before.IsRepeating(group) ? RepeatingWidening : 1;
            var observed = tallies.Sum(tally => tally.Observed[group]) * widening * widening;
            var expected = Math.Max(0, tallies.Sum(tally => tally.Expected[group]));
            var usual = UsualCount + DoubtCount * Math.Sqrt(tallies.Sum(tally => tally.ExpectedVariance[group]));
            scales[group] = Math.Clamp(Math.Sqrt((usual + observed) / (usual + expected)), LeastScale, LargestScale);
            largestChange = Math.Max(largestChange, Math.Abs(Math.Log(scales[group] / before[group])));
        }

        var learned = new NoiseLevels(stretches[^1].Constants.Layout.Session, scales);
        foreach (var stretch in stretches)
            stretch.Constants.Noise = learned;
        return largestChange;
    }
}
