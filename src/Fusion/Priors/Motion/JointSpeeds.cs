using VipLive.Body;
using VipLive.Fusion.Model;
using static VipLive.Body.Segment;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>How fast each joint is likely to move just now, as a multiple of how fast it usually does.</summary>
/// <remarks>
/// In the CMU clips a joint's speed grows in a line with how fast the forearm or shank of its limb swings: from a
/// quarter of the usual at rest to nearly three times it in a kick. One prior for both would let a still limb shake,
/// and clip a punch.
/// </remarks>
internal static class JointSpeeds
{
    private const double RestingShare = 0.25;
    private const double TrunkRestingShare = 0.4;

    // In rad/s. Those of the limbs are root mean squares over the clips.
    private const double UsualArmSpeed = 2.4;
    private const double UsualLegSpeed = 1.7;
    private const double UsualTrunkSpeed = 1.2;

    /// <summary>Fills in each of <see cref="PoseModel.Joints"/>. Where no sensor tells, that is 1.</summary>
    public static void Measure(SwingSpeeds speeds, Span<double> speedScales)
    {
        // A still upper arm says nothing of the elbow, so a limb needs the sensor further out.
        double? Limb(Segment lower, Segment upper, Segment end, double usualSpeed) =>
            speeds[lower] is { } speed
                ? Math.Max(speed, Math.Max(speeds[upper] ?? 0, (speeds[end] ?? 0) / 2)) / usualSpeed
                : null;

        var leftArm = Limb(LeftForearm, LeftUpperArm, LeftHand, UsualArmSpeed) ?? 1;
        var rightArm = Limb(RightForearm, RightUpperArm, RightHand, UsualArmSpeed) ?? 1;
        var leftLeg = Limb(LeftShank, LeftThigh, LeftFoot, UsualLegSpeed) ?? 1;
        var rightLeg = Limb(RightShank, RightThigh, RightFoot, UsualLegSpeed) ?? 1;
        var limbs = Math.Sqrt((leftArm * leftArm + rightArm * rightArm + leftLeg * leftLeg + rightLeg * rightLeg) / 4);
        var pelvis = speeds[Pelvis] / UsualTrunkSpeed ?? 0;
        var trunk =
            Math.Max(Math.Max(limbs, pelvis), Math.Max(speeds[Chest] ?? 0, speeds[Head] ?? 0) / UsualTrunkSpeed);
        for (var index = 0; index < speedScales.Length; index++)
        {
            speedScales[index] = PoseModel.Joints[index] switch
            {
                Joint.LeftWrist or Joint.RightWrist => 1,
                Joint.LeftCollar or Joint.LeftShoulder or Joint.LeftElbow => double.Lerp(RestingShare, 1, leftArm),
                Joint.RightCollar or Joint.RightShoulder or Joint.RightElbow => double.Lerp(RestingShare, 1, rightArm),
                Joint.LeftHip or Joint.LeftKnee or Joint.LeftAnkle =>
                    double.Lerp(RestingShare, 1, Math.Max(leftLeg, pelvis)),
                Joint.RightHip or Joint.RightKnee or Joint.RightAnkle =>
                    double.Lerp(RestingShare, 1, Math.Max(rightLeg, pelvis)),
                _ => double.Lerp(TrunkRestingShare, 1, trunk),
            };
        }
    }
}
