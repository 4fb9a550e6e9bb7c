using VipLive.Body;
using static VipLive.Body.Segment;

namespace VipLive.Simulation;

/// <summary>The sets of sensors that people usually wear.</summary>
internal static class Rigs
{
    public static IReadOnlyList<Segment> Five { get; } = [Pelvis, LeftForearm, RightForearm, LeftShank, RightShank];
    public static IReadOnlyList<Segment> Six { get; } = [Pelvis, Head, LeftForearm, RightForearm, LeftShank, RightShank];

    /// <summary>The smallest usual set for VR.</summary>
    public static IReadOnlyList<Segment> ChestAndLegs { get; } = [Chest, LeftThigh, RightThigh, LeftShank, RightShank];

    /// <summary>The lower body, as in a gait lab.</summary>
    public static IReadOnlyList<Segment> Seven { get; } = [Pelvis, LeftThigh, RightThigh, LeftShank, RightShank, LeftFoot, RightFoot];

    public static IReadOnlyList<Segment> TrunkAndLegs { get; } = [Pelvis, .. ChestAndLegs];

    /// <summary>Not IMUs, but what is tracked in VR.</summary>
    public static IReadOnlyList<Segment> HeadAndHands { get; } = [Head, LeftHand, RightHand];

    public static IReadOnlyList<Segment> Eight { get; } = [Pelvis, .. ChestAndLegs, LeftUpperArm, RightUpperArm];
    public static IReadOnlyList<Segment> Ten { get; } = [.. Eight, LeftForearm, RightForearm];
    public static IReadOnlyList<Segment> Thirteen { get; } = [.. Ten, Head, LeftFoot, RightFoot];
    public static IReadOnlyList<Segment> Seventeen { get; } = Enum.GetValues<Segment>();
}
