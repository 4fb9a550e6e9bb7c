namespace VipLive.Fusion.Model;

internal static class Angles
{
    /// <summary>One degree in radians.</summary>
    public const double Degree = Math.PI / 180;

    /// <summary>The same direction, between -π and π.</summary>
    public static double Wrap(double radians) => Math.IEEERemainder(radians, Math.Tau);

    /// <summary>The direction that the angles point to on average.</summary>
    public static double Mean(IEnumerable<(double Radians, double Weight)> angles)
    {
        var sine = 0.0;
        var cosine = 0.0;
        foreach (var (radians, weight) in angles)
        {
            sine += weight * Math.Sin(radians);
            cosine += weight * Math.Cos(radians);
        }
        return Math.Atan2(sine, cosine);
    }
}
