using VipLive.Body;

namespace VipLive.Contracts;

/// <summary>Turns joint angles into their protobuf message.</summary>
internal static class AngleMessages
{
    public static V1.JointAngles ToMessage(this JointAngles angles) => new()
    {
        Left = Side(angles, isLeft: true),
        Right = Side(angles, isLeft: false),
        TrunkFlexionDegrees = angles[TrunkAngle.Flexion],
        TrunkBendingDegrees = angles[TrunkAngle.Bending],
        TrunkRotationDegrees = angles[TrunkAngle.Rotation],
    };

    private static V1.LimbAngles Side(JointAngles angles, bool isLeft) => new()
    {
        HipFlexionDegrees = angles[LimbAngle.HipFlexion, isLeft],
        HipAdductionDegrees = angles[LimbAngle.HipAdduction, isLeft],
        HipRotationDegrees = angles[LimbAngle.HipRotation, isLeft],
        KneeFlexionDegrees = angles[LimbAngle.KneeFlexion, isLeft],
        KneeAdductionDegrees = angles[LimbAngle.KneeAdduction, isLeft],
        KneeRotationDegrees = angles[LimbAngle.KneeRotation, isLeft],
        AnkleDorsiflexionDegrees = angles[LimbAngle.AnkleDorsiflexion, isLeft],
        AnkleInversionDegrees = angles[LimbAngle.AnkleInversion, isLeft],
        AnkleRotationDegrees = angles[LimbAngle.AnkleRotation, isLeft],
        ShoulderPlaneDegrees = angles[LimbAngle.ShoulderPlane, isLeft],
        ShoulderElevationDegrees = angles[LimbAngle.ShoulderElevation, isLeft],
        ShoulderRotationDegrees = angles[LimbAngle.ShoulderRotation, isLeft],
        ShoulderFlexionDegrees = angles[LimbAngle.ShoulderFlexion, isLeft],
        ShoulderAbductionDegrees = angles[LimbAngle.ShoulderAbduction, isLeft],
        ElbowFlexionDegrees = angles[LimbAngle.ElbowFlexion, isLeft],
        ElbowPronationDegrees = angles[LimbAngle.ElbowPronation, isLeft],
    };
}
