using VipLive.Body;
using Xunit;

namespace VipLive.Testing;

/// <summary>Assertions with a tolerance that print both values and their distance.</summary>
internal static class Near
{
    public static void Equal(Vector3D expected, Vector3D actual, double tolerance = 1e-9)
    {
        var distance = (expected - actual).Length;
        Assert.True(distance <= tolerance, $"Expected {expected}, got {actual}: {distance} apart, above {tolerance}.");
    }

    public static void Equal(Rotation expected, Rotation actual, double toleranceRadians = 1e-9)
    {
        var angle = expected.AngleTo(actual);
        Assert.True(angle <= toleranceRadians, $"Expected {expected}, got {actual}: {angle} rad apart, above {toleranceRadians}.");
    }
}
