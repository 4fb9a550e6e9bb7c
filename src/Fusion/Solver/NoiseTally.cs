using VipLive.Body;

namespace VipLive.Fusion.Solver;

/// <summary>
/// For each group of residuals, the sum of their squares, and what that sum should be if their deviations are right.
/// The ratio of the two says how far off those are: variance component estimation (Förstner 1979; MacKay 1992).
/// </summary>
/// <remarks>
/// A solved residual is smaller than the error behind it, since the solve has fitted part of that away. Its expected
/// square is its variance before the solve, less its variance after. The second is the mean of (J δ)² over draws δ from
/// the posterior. A residual that nothing else checks thus adds to neither sum.
/// </remarks>
internal sealed class NoiseTally(int groupCount)
{
    // In standard deviations. An outlier counts as a residual of this size, so that a few do not pass for noise.
    private const double LargestResidual = 3.5;

    public double[] Observed { get; } = new double[groupCount];
    public double[] Expected { get; } = new double[groupCount];

    /// <summary>The variance of each expected sum, which comes from there being only a few draws.</summary>
    public double[] ExpectedVariance { get; } = new double[groupCount];

    /// <param name="weights">By row: how much of an independent measurement of the group it is.</param>
    /// <param name="residual">This and the variances are in units of the row's deviation.</param>
    public void Add(int group, Vector3D weights, Vector3D residual, Vector3D variancesBefore, Vector3D variancesAfter)
    {
        var share = Math.Min(1, LargestResidual * LargestResidual / Math.Max(1, residual.LengthSquared));
        Observed[group] += weights.Dot(residual.Scale(residual)) * share;
        Expected[group] += weights.Dot(variancesBefore - variancesAfter);

        // A weight below 1 stands for frames that err together, as their draws then do. So it is not squared.
        ExpectedVariance[group] += 2 * weights.Dot(variancesAfter.Scale(variancesAfter)) / PosteriorDraws.Count;
    }
}
