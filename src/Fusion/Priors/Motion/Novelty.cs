using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>How far each joint's pose in a frame is a new one, from next to 0 at rest to 1 in motion.</summary>
/// <remarks>
/// What was learned of natural poses says something about a sensor's mounting once for each pose. Someone who keeps
/// still shows the same one all the time, and counted by the second it would slowly bend their mountings towards the
/// average of the clips.
/// </remarks>
internal static class Novelty
{
    // Well above the swaying of someone who stands, and well below a stroll.
    private const double SlowRadiansPerSecond = 0.2;

    // Bones without a sensor still need something to hold them.
    private const double Least = 0.002;

    private static readonly Segment[] Sensors = Enum.GetValues<Segment>();

    /// <summary>Fills in each joint. It goes by the sensors of its own limb, or without any by all of them.</summary>
    public static void Measure(SwingSpeeds speeds, Span<double> novelties)
    {
        Span<double> limbSpeeds = [-1, -1, -1, -1, -1];
        var fastest = -1.0;
        foreach (var segment in Sensors)
        {
            var speed = speeds[segment] ?? -1;
            limbSpeeds[segment.Bone().Limb()] = Math.Max(limbSpeeds[segment.Bone().Limb()], speed);
            fastest = Math.Max(fastest, speed);
        }

        foreach (var joint in Skeleton.Joints)
        {
            var speed = limbSpeeds[joint.Limb()] >= 0 ? limbSpeeds[joint.Limb()] : fastest;
            novelties[(int)joint] = speed < 0 ? 1 : double.Lerp(1, Least, Falloff.Within(speed, SlowRadiansPerSecond));
        }
    }
}
