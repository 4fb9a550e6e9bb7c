using VipLive.Body;

namespace VipLive.Fusion.Factors;

internal static class Deviations
{
    public static Vector3D Inverse(Vector3D deviations) => new(1 / deviations.X, 1 / deviations.Y, 1 / deviations.Z);

    /// <summary>One deviation about a bone's own axis, and another about the two across it.</summary>
    public static Vector3D ByAxis(Joint bone, double swing, double twist) =>
        new Vector3D(swing, swing, swing) + bone.TwistAxis() * (twist - swing);

    /// <summary>The deviations with an independent error added on each axis.</summary>
    public static Vector3D Widen(Vector3D deviations, double extra) => extra == 0
        ? deviations
        : new(double.Hypot(deviations.X, extra), double.Hypot(deviations.Y, extra), double.Hypot(deviations.Z, extra));
}
