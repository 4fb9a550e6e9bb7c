namespace VipLive.Body;

/// <summary>The places where a body can rest on something.</summary>
internal enum ContactPoint
{
    LeftHeel, LeftBall, RightHeel, RightBall, LeftKnee, RightKnee, LeftHand, RightHand, Seat, Back,
}

internal static class ContactPoints
{
    public const int Count = 10;

    /// <summary>The soles come first.</summary>
    public const int SoleCount = 4;

    private static readonly int[] Mirrors = [2, 3, 0, 1, 5, 4, 7, 6, 8, 9];

    private static readonly Joint[] Bones =
    [
        Joint.LeftAnkle, Joint.LeftAnkle, Joint.RightAnkle, Joint.RightAnkle, Joint.LeftKnee, Joint.RightKnee,
        Joint.LeftWrist, Joint.RightWrist, Joint.Pelvis, Joint.Spine3,
    ];

    // As shares of stature. A sole's points are on the skin already.
    private static readonly double[] Radii = [0, 0, 0, 0, 0.03, 0.03, 0.025, 0.025, 0.06, 0.06];

    public static ContactPoint Mirror(this ContactPoint point) => (ContactPoint)Mirrors[(int)point];

    public static Joint Bone(this ContactPoint point) => Bones[(int)point];

    /// <summary>The point's place from its bone's joint, in that bone's frame.</summary>
    public static Vector3D Offset(this ContactPoint point, Proportions proportions) => point switch
    {
        ContactPoint.LeftHeel or ContactPoint.RightHeel => proportions.HeelFromAnkle,
        ContactPoint.LeftBall or ContactPoint.RightBall => proportions.BallFromAnkle,
        ContactPoint.Seat => proportions[Joint.LeftHip] with { X = 0 },
        _ => default,
    };

    /// <summary>How much flesh lies between the point and what it rests on.</summary>
    public static double RadiusMeters(this ContactPoint point, Proportions proportions) =>
        Radii[(int)point] * proportions.HeightMeters;

    /// <summary>Where the point would touch a floor beneath it.</summary>
    public static Vector3D Underside(this ContactPoint point, Pose pose, Proportions proportions) =>
        pose.Locate(point.Bone(), point.Offset(proportions)) - Vector3D.UnitY * point.RadiusMeters(proportions);
}
