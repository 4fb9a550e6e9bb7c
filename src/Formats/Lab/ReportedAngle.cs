using VipLive.Body;
using static VipLive.Body.Segment;

namespace VipLive.Formats;

/// <summary>An angle as the report shows it: on both sides, or once for the trunk and the pelvis.</summary>
/// <param name="Name">Such as <c>knee_flexion</c>.</param>
/// <param name="LeftIndex">Its place in <see cref="StandingPosture.AngleNames"/>.</param>
/// <param name="Upper">With <paramref name="Lower"/>, the left side's segments that the joint lies between.</param>
internal sealed record ReportedAngle(
    string Name, string Title, int LeftIndex, int? RightIndex, Segment Upper, Segment Lower)
{
    /// <summary>Against the line of progression, so it has a meaning only in a stride.</summary>
    public static ReportedAngle PelvisRotation { get; } =
        OfPelvis("Pelvis rotation", StandingPosture.PelvisHeading) with { Name = "pelvis_rotation", LeftSign = -1 };

    /// <summary>The rows of a gait report: the sagittal, frontal and transverse planes of each joint.</summary>
    public static IReadOnlyList<ReportedAngle> Gait { get; } =
    [
        OfPelvis("Pelvis tilt", StandingPosture.PelvisTilt),
        OfPelvis("Pelvis obliquity", StandingPosture.PelvisObliquity) with { LeftSign = 1 },
        PelvisRotation,
        Of("Hip flexion", LimbAngle.HipFlexion, Pelvis, LeftThigh) with { IsMain = true },
        Of("Hip adduction", LimbAngle.HipAdduction, Pelvis, LeftThigh),
        Of("Hip inward rotation", LimbAngle.HipRotation, Pelvis, LeftThigh),
        Of("Knee flexion", LimbAngle.KneeFlexion, LeftThigh, LeftShank) with { IsMain = true },
        Of("Knee adduction", LimbAngle.KneeAdduction, LeftThigh, LeftShank),
        Of("Knee inward rotation", LimbAngle.KneeRotation, LeftThigh, LeftShank),
        Of("Ankle dorsiflexion", LimbAngle.AnkleDorsiflexion, LeftShank, LeftFoot) with { IsMain = true },
        Of("Ankle inversion", LimbAngle.AnkleInversion, LeftShank, LeftFoot),
        Of("Ankle inward rotation", LimbAngle.AnkleRotation, LeftShank, LeftFoot),
    ];

    public static IReadOnlyList<ReportedAngle> All { get; } =
    [
        .. Gait,
        Of("Shoulder elevation", LimbAngle.ShoulderElevation, Chest, LeftUpperArm) with { IsMain = true },
        Of("Shoulder flexion", LimbAngle.ShoulderFlexion, Chest, LeftUpperArm),
        Of("Elbow flexion", LimbAngle.ElbowFlexion, LeftUpperArm, LeftForearm) with { IsMain = true },
        OfTrunk("Trunk flexion", TrunkAngle.Flexion) with { IsMain = true },
        OfTrunk("Trunk bending to the right", TrunkAngle.Bending),
        OfTrunk("Trunk rotation to the left", TrunkAngle.Rotation),
    ];

    /// <summary>Whether it is its joint's chief motion, which is plotted over the whole take.</summary>
    public bool IsMain { get; private init; }

    /// <summary>
    /// For an angle of the pelvis that a gait report counts towards the striding side, its sign in a left stride.
    /// </summary>
    public int? LeftSign { get; private init; }

    /// <summary>Each side with its place in <see cref="StandingPosture.AngleNames"/>.</summary>
    public IEnumerable<(FigureSide Side, int Index)> Sides => RightIndex is { } right
        ? [(FigureSide.Left, LeftIndex), (FigureSide.Right, right)]
        : [(FigureSide.Both, LeftIndex)];

    public int IndexOn(bool isLeft) => isLeft ? LeftIndex : RightIndex ?? LeftIndex;

    /// <summary>Whether there is a sensor on each side of the joint, left and right.</summary>
    public bool IsMeasuredBy(IReadOnlySet<Segment> worn) => worn.IsSupersetOf([Upper, Upper.Mirror(), Lower, Lower.Mirror()]);

    /// <summary>Whether any sensor moves with the joint: one on its lower segment, or further along the limb.</summary>
    public bool IsFeltBy(IReadOnlySet<Segment> worn) => worn.Any(
        segment => segment.Bone().IsAtOrBelow(Lower.Bone()) || segment.Bone().IsAtOrBelow(Lower.Mirror().Bone()));

    private static ReportedAngle Of(string title, LimbAngle angle, Segment upper, Segment lower)
    {
        var left = JointAngles.IndexOf(angle, isLeft: true);
        var name = JointAngles.Names[left]["left_".Length..];
        return new(name, title, left, JointAngles.IndexOf(angle, isLeft: false), upper, lower);
    }

    private static ReportedAngle OfPelvis(string title, int index) =>
        new(StandingPosture.AngleNames[index], title, index, null, Pelvis, Pelvis);

    private static ReportedAngle OfTrunk(string title, TrunkAngle angle) =>
        OfPelvis(title, JointAngles.IndexOf(angle)) with { Lower = Chest };
}
