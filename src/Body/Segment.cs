using System.Text.Json;

namespace VipLive.Body;

/// <summary>The 17 places where an IMU can be worn.</summary>
internal enum Segment
{
    Pelvis, Chest, Head,
    LeftShoulder, RightShoulder, LeftUpperArm, RightUpperArm, LeftForearm, RightForearm, LeftHand, RightHand,
    LeftThigh, RightThigh, LeftShank, RightShank, LeftFoot, RightFoot,
}

internal static class Segments
{
    public const int Count = 17;

    private static readonly Joint[] Bones =
    [
        Joint.Pelvis, Joint.Spine3, Joint.Head,
        Joint.LeftCollar, Joint.RightCollar, Joint.LeftShoulder, Joint.RightShoulder,
        Joint.LeftElbow, Joint.RightElbow, Joint.LeftWrist, Joint.RightWrist,
        Joint.LeftHip, Joint.RightHip, Joint.LeftKnee, Joint.RightKnee, Joint.LeftAnkle, Joint.RightAnkle,
    ];

    /// <summary>The name in session files, such as <c>left_upper_arm</c>.</summary>
    public static string Name(this Segment segment) => JsonNamingPolicy.SnakeCaseLower.ConvertName(segment.ToString());

    /// <summary>From the shoulder to the hand.</summary>
    public static bool IsOnArm(this Segment segment) => segment is >= Segment.LeftShoulder and <= Segment.RightHand;

    /// <summary>The bone that carries a sensor worn on this segment.</summary>
    public static Joint Bone(this Segment segment) => Bones[(int)segment];
}
