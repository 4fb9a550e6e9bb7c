namespace VipLive.Simulation;

/// <summary>Curves smooth enough that an accelerometer riding on them sees no spikes.</summary>
internal static class Curves
{
    /// <summary>The mean variance of a cubic B-spline whose knots have unit variance.</summary>
    public const double SplineNoiseVariance = 151.0 / 315;

    /// <summary>From 0 before the start to 1 after the end, with least jerk.</summary>
    public static double Ease(double time, double start, double end)
    {
        var x = Math.Clamp((time - start) / (end - start), 0, 1);
        return x * x * x * (10 + x * (6 * x - 15));
    }

    /// <summary>From 0 up to 1 at the peak, and back.</summary>
    public static double Hump(double time, double start, double peak, double end) => Ease(time, start, peak) - Ease(time, peak, end);

    /// <summary>From 0 up to 1 at the start of a duration, and back at its end.</summary>
    public static double Plateau(double time, double duration, double ramp) =>
        Ease(time, 0, ramp) - Ease(time, duration - ramp, duration);

    /// <summary>The cubic that leaves one value and reaches another with the given speeds.</summary>
    public static double Hermite(double time, double duration, double from, double fromSpeed, double to, double toSpeed)
    {
        var x = time / duration;
        return from + (to - from) * x * x * (3 - 2 * x) + duration * x * (1 - x) * (fromSpeed * (1 - x) - toSpeed * x);
    }

    /// <summary>The weights of four knots in a cubic B-spline, a fraction of the way from the second to the third.</summary>
    public static (double, double, double, double) SplineWeights(double x) =>
        ((1 - x) * (1 - x) * (1 - x) / 6, (4 + x * x * (3 * x - 6)) / 6, (1 + 3 * x * (1 + x * (1 - x))) / 6, x * x * x / 6);

    /// <summary>A cubic B-spline over values at the whole numbers.</summary>
    public static double Spline(double place, Func<int, double> valueAt)
    {
        var knot = (int)Math.Floor(place);
        var (a, b, c, d) = SplineWeights(place - knot);
        return a * valueAt(knot - 1) + b * valueAt(knot) + c * valueAt(knot + 1) + d * valueAt(knot + 2);
    }
}
