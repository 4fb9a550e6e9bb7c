using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Sessions;

namespace VipLive.Fusion.Model;

/// <summary>Where each of a session's slow and constant variables lies in one flat vector.</summary>
internal sealed class ConstantLayout(Session session)
{
    private readonly int subjectsStart = session.Imus.Count * ImuConstants.Size;
    private readonly int camerasStart =
        session.Imus.Count * ImuConstants.Size + session.Subjects.Count * SubjectConstants.Size;

    public Session Session => session;

    public int Count => camerasStart + session.Cameras.Count * CameraConstants.Size;

    public static ImuConstants Imu(int imuIndex) => new(imuIndex * ImuConstants.Size);

    public SubjectConstants Subject(int subjectIndex) => new(subjectsStart + subjectIndex * SubjectConstants.Size);

    public CameraConstants Camera(int cameraIndex) => new(camerasStart + cameraIndex * CameraConstants.Size);
}

internal readonly record struct ImuConstants(int Start)
{
    public const int Size = 9;

    /// <summary>Radians about Y from the sensor's world to ours, on top of its wearer's facing.</summary>
    public int Heading => Start;

    /// <summary>Radians a second.</summary>
    public int HeadingRate => Start + 1;

    /// <summary>The rotation vector of boneFromSensor.</summary>
    public int Mounting => Start + 2;

    /// <summary>Metres from the joint, in the bone's frame.</summary>
    public int LeverArm => Start + 5;

    /// <summary>Seconds by which its acceleration lags its orientation.</summary>
    public int AccelerationDelay => Start + 8;
}

internal readonly record struct SubjectConstants(int Start)
{
    /// <summary>The predicted bones that usual rigs leave bare, and that move the limbs most.</summary>
    public static readonly Joint[] BiasedBones =
    [
        Joint.Spine3, Joint.LeftShoulder, Joint.RightShoulder, Joint.LeftElbow, Joint.RightElbow,
        Joint.LeftHip, Joint.RightHip, Joint.LeftAnkle, Joint.RightAnkle,
    ];

    /// <summary>The joints at the far ends of the limbs' long bones.</summary>
    public static readonly Joint[] PivotJoints =
        [Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle, Joint.LeftElbow, Joint.RightElbow];

    /// <summary>The bones under so much muscle that a sensor's error follows their joint's angles.</summary>
    public static readonly Joint[] FleshyBones =
        [Joint.LeftShoulder, Joint.RightShoulder, Joint.LeftHip, Joint.RightHip];

    public static readonly int Size = new SubjectConstants(0).CollarOffsets + 2;

    /// <summary>Radians about Y that the subject faced in the calibration pose.</summary>
    public int Facing => Start;

    /// <summary>Metres added to each of the <see cref="BodyLengths"/>.</summary>
    public int Lengths => Start + 1;

    /// <summary>
    /// The subject's habitual posture, in standard deviations along <see cref="PoseModel"/>'s directions.
    /// </summary>
    public int Habit => Lengths + BodyLengths.Count;

    public int Offsets => Habit + PoseModel.HabitCount;
    public int PredictionBiases => Offsets + 3 * Landmarks.Count;
    public int Pivots => PredictionBiases + 3 * BiasedBones.Length;
    public int SoftTissues => Pivots + 3 * PivotJoints.Length;

    /// <summary>
    /// Radians by which the collars turn forwards, then upwards, for each unit that the arms point that way.
    /// </summary>
    public int CollarGains => SoftTissues + 9 * FleshyBones.Length;

    /// <summary>Radians by which the collars are turned forwards, then upwards, with the arms hanging.</summary>
    public int CollarOffsets => CollarGains + 2;

    /// <summary>Metres from the landmark's joint, in the frame of the bone that carries it.</summary>
    public int Offset(Landmark landmark) => Offsets + 3 * (int)landmark;

    /// <summary>
    /// Radians, in the bone's frame, by which the subject always differs from the predictor. Null for other bones.
    /// </summary>
    public int? PredictionBias(Joint bone) =>
        Array.IndexOf(BiasedBones, bone) is >= 0 and var index ? PredictionBiases + 3 * index : null;

    /// <summary>
    /// Metres from one of the <see cref="PivotJoints"/> to where accelerometers have it, in its parent bone's frame.
    /// </summary>
    public int Pivot(Joint joint) => Pivots + 3 * Array.IndexOf(PivotJoints, joint);

    /// <summary>
    /// The matrix, row by row, from a joint's coordinates to its sensor's turn on the bone. Null for other bones.
    /// </summary>
    public int? SoftTissue(Joint bone) =>
        Array.IndexOf(FleshyBones, bone) is >= 0 and var index ? SoftTissues + 9 * index : null;
}

internal readonly record struct CameraConstants(int Start)
{
    public const int Size = 9;

    /// <summary>The rotation vector of a static camera's worldFromCamera.</summary>
    public int Rotation => Start;

    public int Position => Start + 3;

    /// <summary>Seconds by which its stamps lag the motion.</summary>
    public int Delay => Start + 6;

    /// <summary>Seconds that the delay grows each second.</summary>
    public int Skew => Start + 7;

    /// <summary>The logarithm of its focal length over the one that keypoints were unprojected with.</summary>
    public int Focal => Start + 8;
}
