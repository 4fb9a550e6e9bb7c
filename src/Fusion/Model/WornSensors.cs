using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

internal static class WornSensors
{
    /// <summary>The bones of a subject that the session puts a sensor on.</summary>
    public static BoneSet WornBones(this Session session, int subject)
    {
        BoneSet bones = default;
        for (var imu = 0; imu < session.Imus.Count; imu++)
            bones = session.Imus[imu].SubjectIndex == subject ? bones.With(session.Imus[imu].Segment.Bone()) : bones;
        return bones;
    }

    public static bool WearsNothing(this Session session, int subject) => session.WornBones(subject).IsEmpty;

    /// <summary>By calibrated cameras, or by their headset.</summary>
    public static bool IsPlacedFromTheStart(this Session session, int subject) =>
        session.WearsNothing(subject) || session.HeadsetOf(subject) is not null;
}
