using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Contracts;

/// <summary>Turns geometry, poses and skeletons into their protobuf messages.</summary>
internal static class PoseMessages
{
    public static V1.Vector3 ToMessage(this Vector3D vector) => new() { X = vector.X, Y = vector.Y, Z = vector.Z };

    public static V1.Quaternion ToMessage(this Rotation rotation) =>
        new() { W = rotation.W, X = rotation.X, Y = rotation.Y, Z = rotation.Z };

    public static V1.TrackingState ToMessage(this TrackingState state) => state switch
    {
        TrackingState.Calibrating => V1.TrackingState.Calibrating,
        TrackingState.Tracking => V1.TrackingState.Tracking,
        TrackingState.Degraded => V1.TrackingState.Degraded,
        TrackingState.Lost => V1.TrackingState.Lost,
        _ => throw new ArgumentOutOfRangeException(nameof(state)),
    };

    public static V1.FootContacts ToMessage(this FootContacts contacts) => new()
    {
        LeftHeel = contacts.LeftHeel,
        LeftBall = contacts.LeftBall,
        RightHeel = contacts.RightHeel,
        RightBall = contacts.RightBall,
    };

    public static V1.SubjectPose ToMessage(this SubjectPose pose, Session session)
    {
        var message = new V1.SubjectPose
        {
            SubjectId = session.Subjects[pose.SubjectIndex].Id,
            State = pose.State.ToMessage(),
            InView = pose.IsInView,
            Contacts = pose.Contacts.ToMessage(),
            Angles = new JointAngles(pose.Pose).ToMessage(),
            PelvisVelocity = pose.PelvisVelocity.ToMessage(),
            PelvisSpeedMetersPerSecond = pose.PelvisVelocity.Horizontal.Length,
        };
        message.Joints.Capacity = Skeleton.JointCount;
        foreach (var joint in Skeleton.Joints)
        {
            message.Joints.Add(new V1.JointPose
            {
                Position = pose.Pose.Position(joint).ToMessage(),
                Rotation = pose.Pose.WorldFrom(joint).ToMessage(),
                LocalRotation = pose.Pose.ParentFrom(joint).ToMessage(),
            });
        }

        return message;
    }

    public static V1.Skeleton ToMessage(this Proportions proportions, string subjectId) => new()
    {
        SubjectId = subjectId,
        HeightMeters = proportions.HeightMeters,
        PelvisHeightMeters = proportions.PelvisHeightMeters,
        Joints =
        {
            Skeleton.Joints.Select(joint => new V1.SkeletonJoint
            {
                Name = joint.Name(),
                ParentIndex = Skeleton.Parents[(int)joint],
                Offset = proportions[joint].ToMessage(),
            }),
        },
    };
}
