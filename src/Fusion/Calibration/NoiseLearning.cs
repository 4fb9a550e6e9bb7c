using VipLive.Fusion.Model;
using VipLive.Fusion.Options;
using VipLive.Fusion.Solver;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Calibration;

/// <summary>Learns each sensor's <see cref="NoiseLevels"/> from what the solved stretches leave unexplained.</summary>
internal static class NoiseLearning
{
    /// <summary>So that tallies from rounds with different levels add up.</summary>
    public static void RestateInUsualDeviations(NoiseTally tally, NoiseLevels used)
    {
        for (var group = 0; group < used.GroupCount; group++)
            tally.Observed[group] *= used[group] * used[group];
    }

    /// <summary>
    /// Gives every stretch the levels that all of them show. Returns the largest change of one, as a logarithm.
    /// </summary>
    public static double Update(IReadOnlyList<Stretch> stretches, CalibrationOptions options)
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
            var widening = stretches[^1].Constants.Layout.NoiseIsRepeating[group] ? options.RepeatingWidening : 1;
            var observed = tallies.Sum(tally => tally.Observed[group]) * widening * widening;
            var expected = Math.Max(0, tallies.Sum(tally => tally.Expected[group]));
            var usual = options.UsualNoiseCount
                + options.NoiseDoubtCount * Math.Sqrt(tallies.Sum(tally => tally.ExpectedVariance[group]));
            scales[group] = Math.Clamp(
                Math.Sqrt((usual + observed) / (usual + expected)), options.LeastNoiseScale, options.LargestNoiseScale);
            largestChange = Math.Max(largestChange, Math.Abs(Math.Log(scales[group] / before[group])));
        }

        var learned = new NoiseLevels(scales);
        foreach (var stretch in stretches)
            stretch.Constants.Noise = learned;
        return largestChange;
    }
}
