using VipLive.Body;

namespace VipLive.Formats;

/// <summary>An angle as the report shows it: on both sides, or once for the trunk.</summary>
/// <param name="Upper">With <paramref name="Lower"/>, the left side's segments that the joint lies between.</param>
internal sealed record ReportedAngle(string Title, int LeftIndex, int? RightIndex, Segment Upper, Segment Lower, bool IsPlotted)
{
    public static IReadOnlyList<ReportedAngle> Legs { get; } =
    [
        Of("Hip flexion", LimbAngle.HipFlexion, Segment.Pelvis, Segment.LeftThigh),
        Of("Hip adduction", LimbAngle.HipAdduction, Segment.Pelvis, Segment.LeftThigh, isPlotted: false),
        Of("Hip inward rotation", LimbAngle.HipRotation, Segment.Pelvis, Segment.LeftThigh, isPlotted: false),
        Of("Knee flexion", LimbAngle.KneeFlexion, Segment.LeftThigh, Segment.LeftShank),
        Of("Ankle dorsiflexion", LimbAngle.AnkleDorsiflexion, Segment.LeftShank, Segment.LeftFoot),
        Of("Ankle inversion", LimbAngle.AnkleInversion, Segment.LeftShank, Segment.LeftFoot, isPlotted: false),
    ];

    public static IReadOnlyList<ReportedAngle> All { get; } =
    [
        .. Legs,
        Of("Shoulder elevation", LimbAngle.ShoulderElevation, Segment.Chest, Segment.LeftUpperArm),
        Of("Shoulder flexion", LimbAngle.ShoulderFlexion, Segment.Chest, Segment.LeftUpperArm, isPlotted: false),
        Of("Elbow flexion", LimbAngle.ElbowFlexion, Segment.LeftUpperArm, Segment.LeftForearm),
        new("Trunk flexion", JointAngles.IndexOf(TrunkAngle.Flexion), null, Segment.Pelvis, Segment.Chest, true),
        new("Trunk bending to the right", JointAngles.IndexOf(TrunkAngle.Bending), null, Segment.Pelvis, Segment.Chest, false),
        new("Trunk rotation to the left", JointAngles.IndexOf(TrunkAngle.Rotation), null, Segment.Pelvis, Segment.Chest, false),
    ];

    /// <summary>Each side's style and its place in <see cref="JointAngles.Names"/>.</summary>
    public IEnumerable<(string Style, int Index)> Sides =>
        RightIndex is { } right ? [("left", LeftIndex), ("right", right)] : [("middle", LeftIndex)];

    /// <summary>Whether there is a sensor on each side of the joint, left and right.</summary>
    public bool IsMeasuredBy(IReadOnlySet<Segment> worn) => worn.IsSupersetOf([Upper, Upper.Mirror(), Lower, Lower.Mirror()]);

    /// <summary>Whether any sensor moves with the joint: one on its lower segment, or further along the limb.</summary>
    public bool IsFeltBy(IReadOnlySet<Segment> worn)
    {
        bool Carries(Joint bone) =>
            bone != Joint.Pelvis && (bone == Lower.Bone() || bone == Lower.Mirror().Bone() || Carries(bone.Parent()));
        return worn.Any(segment => Carries(segment.Bone()));
    }

    private static ReportedAngle Of(string title, LimbAngle angle, Segment upper, Segment lower, bool isPlotted = true) =>
        new(title, JointAngles.IndexOf(angle, isLeft: true), JointAngles.IndexOf(angle, isLeft: false), upper, lower, isPlotted);
}
