using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>What an earlier calibration found, to start from in place of the calibration pose. Indexed as the session is.</summary>
/// <param name="Subjects">Null for one who has to hold the pose.</param>
/// <param name="Imus">Null for one whose mounting is not known, and for those on cameras.</param>
internal sealed record SavedCalibration(IReadOnlyList<SavedSubject?> Subjects, IReadOnlyList<SavedImu?> Imus)
{
    /// <summary>The subjects whose sensors have been calibrated.</summary>
    public static SavedCalibration Of(Session session, CalibrationResult result)
    {
        SavedImu?[] imus =
        [
            .. result.Imus.Select((imu, index) => imu is null || session.Imus[index].SubjectIndex is null
                ? null
                : new SavedImu(imu.BoneFromSensor, imu.LeverArmMeters, imu.HeadingRadians)),
        ];
        bool IsKnown(int subject) => HeldPose.Worn(session, subject).Exists(imu => imus[imu] is not null);
        return new([.. result.Subjects.Select((body, subject) => IsKnown(subject) ? new SavedSubject(body.Lengths()) : null)], imus);
    }

    /// <summary>This, with the subjects that it lacks taken from another.</summary>
    public SavedCalibration Or(Session session, SavedCalibration? other) => other is null ? this : new(
        [.. Subjects.Select((subject, index) => subject ?? other.Subjects[index])],
        [.. Imus.Select((imu, index) => session.Imus[index].SubjectIndex is { } by && Subjects[by] is null ? other.Imus[index] : imu)]);

    public SavedCalibration Without(int subjectIndex) =>
        this with { Subjects = [.. Subjects.Select((subject, index) => index == subjectIndex ? null : subject)] };
}

/// <param name="Place">
/// Where the subject is, if the calibration is still in force. Free headings then hold too; otherwise they must be found again.
/// Its height is that of the floor in their headset's space.
/// </param>
internal sealed record SavedSubject(MeasuredLengths Lengths, Vector3D? Place = null);

/// <summary>As in <see cref="ImuCalibration"/>.</summary>
internal sealed record SavedImu(Rotation BoneFromSensor, Vector3D LeverArmMeters, double HeadingRadians);

/// <summary>Says that a subject's calibration started afresh, from the samples of these times.</summary>
internal sealed record CalibrationEvent(int SubjectIndex, CalibrationKind Kind, TimeRange Times);

internal enum CalibrationKind
{
    /// <summary>The calibration pose was held.</summary>
    Pose,

    /// <summary>A saved calibration was taken up.</summary>
    Resumed,

    HeadingReset,
}
