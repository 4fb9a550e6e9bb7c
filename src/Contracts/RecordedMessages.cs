using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Contracts;

/// <summary>Turns poses and calibrations into a recording's messages, and back.</summary>
internal static class RecordedMessages
{
    public static Vector3D ToVector(this V1.Vector3? vector) => vector is null ? default : new(vector.X, vector.Y, vector.Z);

    public static Rotation ToRotation(this V1.Quaternion? turn) => turn is null ? default : new(turn.W, turn.X, turn.Y, turn.Z);

    public static V1.RecordedPose ToRecorded(this SubjectPose pose)
    {
        var message = pose.Pose.ToRecorded(pose.SubjectIndex);
        message.State = pose.State.ToMessage();
        message.InView = pose.IsInView;
        message.Contacts = pose.Contacts.ToMessage();
        return message;
    }

    public static V1.RecordedPose ToRecorded(this Pose pose, int subjectIndex)
    {
        var message = new V1.RecordedPose
        {
            SubjectIndex = (uint)subjectIndex,
            Positions = { Capacity = 3 * Skeleton.JointCount },
            Rotations = { Capacity = 4 * Skeleton.JointCount },
        };
        foreach (var joint in Skeleton.Joints)
        {
            var at = pose.Position(joint);
            var turn = pose.WorldFrom(joint);
            Append(message.Positions, at.X, at.Y, at.Z);
            Append(message.Rotations, turn.W, turn.X, turn.Y, turn.Z);
        }

        return message;
    }

    public static V1.RecordedCalibration ToRecorded(this CalibrationEvent done, double timeSeconds, SavedCalibration? inForce) => new()
    {
        TimeSeconds = timeSeconds,
        SubjectIndex = (uint)done.SubjectIndex,
        Kind = done.Kind switch
        {
            CalibrationKind.Pose => V1.RecordedCalibration.Types.Kind.Pose,
            CalibrationKind.Resumed => V1.RecordedCalibration.Types.Kind.Resumed,
            _ => V1.RecordedCalibration.Types.Kind.HeadingReset,
        },
        StartSeconds = done.Times.StartSeconds,
        EndSeconds = done.Times.EndSeconds,
        Calibration = inForce?.ToMessage(),
    };

    /// <summary>Null for a kind that a later release has added.</summary>
    public static CalibrationEvent? ToEvent(this V1.RecordedCalibration message)
    {
        CalibrationKind? kind = message.Kind switch
        {
            V1.RecordedCalibration.Types.Kind.Pose => CalibrationKind.Pose,
            V1.RecordedCalibration.Types.Kind.Resumed => CalibrationKind.Resumed,
            V1.RecordedCalibration.Types.Kind.HeadingReset => CalibrationKind.HeadingReset,
            _ => null,
        };
        return kind is null ? null : new((int)message.SubjectIndex, kind.Value, new(message.StartSeconds, message.EndSeconds));
    }

    public static V1.CarriedCalibration ToMessage(this SavedCalibration saved) => new()
    {
        Subjects =
        {
            from subject in saved.Subjects.Index()
            where subject.Item is not null
            select new V1.CarriedCalibration.Types.Subject
            {
                SubjectIndex = (uint)subject.Index,
                LengthsMeters = { subject.Item!.Lengths.InOrder().Select(meters => meters ?? 0) },
                Place = subject.Item.Place?.ToMessage(),
            },
        },
        Imus =
        {
            from imu in saved.Imus.Index()
            where imu.Item is not null
            select new V1.CarriedCalibration.Types.Imu
            {
                ImuIndex = (uint)imu.Index,
                BoneFromSensor = imu.Item!.BoneFromSensor.ToMessage(),
                LeverArm = imu.Item.LeverArmMeters.ToMessage(),
                HeadingRadians = imu.Item.HeadingRadians,
            },
        },
    };

    public static SavedCalibration ToSaved(this V1.CarriedCalibration message, Session session)
    {
        static double? Known(double meters) => meters > 0 ? meters : null;
        SavedSubject? Subject(int index) => message.Subjects.FirstOrDefault(subject => subject.SubjectIndex == index) is { } found
            ? new(MeasuredLengths.FromOrder([.. found.LengthsMeters.Select(Known)]), found.Place?.ToVector())
            : null;
        SavedImu? Imu(int index) => message.Imus.FirstOrDefault(imu => imu.ImuIndex == index) is { } found
            ? new(found.BoneFromSensor.ToRotation(), found.LeverArm.ToVector(), found.HeadingRadians)
            : null;
        return new([.. session.Subjects.Select((_, index) => Subject(index))], [.. session.Imus.Select((_, index) => Imu(index))]);
    }

    private static void Append(Google.Protobuf.Collections.RepeatedField<float> field, params ReadOnlySpan<double> values)
    {
        foreach (var value in values)
            field.Add((float)value);
    }
}
