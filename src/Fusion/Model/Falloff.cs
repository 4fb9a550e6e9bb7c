namespace VipLive.Fusion.Model;

internal static class Falloff
{
    /// <summary>
    /// Near 1 for a value well within a bound on either side of zero, a half at the bound, and near 0 well beyond.
    /// </summary>
    public static double Within(double value, double bound) => 1 / (1 + Math.Pow(value / bound, 4));
}
