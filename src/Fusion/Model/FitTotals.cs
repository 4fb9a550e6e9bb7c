namespace VipLive.Fusion.Model;

/// <summary>Sums of what solved frames leave unexplained, for telling users how well each sensor fits.</summary>
internal sealed class FitTotals(ConstantLayout layout)
{
    private readonly double[] sums = new double[layout.FitCount];
    private readonly int[] counts = new int[layout.FitCount];

    /// <summary>The mean over many stretches, or null if nothing was measured.</summary>
    public static double? Mean(IReadOnlyList<FitTotals> totals, int fit) =>
        totals.Sum(each => each.counts[fit]) is > 0 and var count ? totals.Sum(each => each.sums[fit]) / count : null;

    /// <param name="fit">From <see cref="ConstantLayout.AddFit"/>.</param>
    public void Add(int fit, double value)
    {
        sums[fit] += value;
        counts[fit]++;
    }
}
