namespace VipLive.Benchmarks;

internal static class Percentiles
{
    public static double Of(IEnumerable<double> values, double percent)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)Math.Round(percent / 100 * (sorted.Count - 1))];
    }

    public static string Describe(IEnumerable<double> milliseconds)
    {
        var all = milliseconds.ToList();
        return $"median {Of(all, 50):0.00} ms, 99th percentile {Of(all, 99):0.00} ms, longest {all.Max():0.0} ms";
    }
}
