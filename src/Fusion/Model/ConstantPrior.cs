using VipLive.Body;

namespace VipLive.Fusion.Model;

/// <summary>Forgets what was known of one constant, and gives it a fresh prior.</summary>
internal readonly record struct ConstantPrior(int Constant, double Mean, double Deviation)
{
    /// <summary>The deviation of a constant that is not estimated.</summary>
    public const double Fixed = 1e-5;

    /// <summary>Three constants in a row.</summary>
    public static ConstantPrior[] Of(int first, Vector3D mean, Vector3D deviation) =>
        [new(first, mean.X, deviation.X), new(first + 1, mean.Y, deviation.Y), new(first + 2, mean.Z, deviation.Z)];

    public static ConstantPrior[] Of(int first, Vector3D mean, double deviation) =>
        Of(first, mean, new Vector3D(deviation, deviation, deviation));
}
