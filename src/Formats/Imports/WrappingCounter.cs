namespace VipLive.Formats;

/// <summary>Continues a counter past the value at which it starts again from zero.</summary>
internal sealed class WrappingCounter(double period)
{
    // Only a step from the very end to the very start is a wrap. Any other step back is a restart, which must not pass for a gap.
    private const double ShortestWrapShare = 15.0 / 16;

    private double previous = double.NaN;
    private double passed;

    /// <summary>NaN stays NaN, and is not remembered.</summary>
    public double Unwrap(double value)
    {
        if (!double.IsFinite(value))
            return double.NaN;
        if (Math.Abs(value - previous) is var step && step > ShortestWrapShare * period && step <= period)
            passed += value < previous ? period : -period;
        previous = value;
        return value + passed;
    }
}
