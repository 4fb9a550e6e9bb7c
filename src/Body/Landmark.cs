namespace VipLive.Body;

/// <summary>The points of a body that keypoint detectors find and tracking uses. The first 17 are COCO's, in its order.</summary>
internal enum Landmark
{
    Nose, LeftEye, RightEye, LeftEar, RightEar,
    LeftShoulder, RightShoulder, LeftElbow, RightElbow, LeftWrist, RightWrist,
    LeftHip, RightHip, LeftKnee, RightKnee, LeftAnkle, RightAnkle,
    LeftHeel, RightHeel, LeftToe, RightToe,
}

internal static class Landmarks
{
    public const int Count = 21;

    /// <summary>The same landmark on the other side of the body.</summary>
    public static Landmark Mirror(this Landmark landmark) =>
        landmark == Landmark.Nose ? landmark : landmark.IsLeft() ? landmark + 1 : landmark - 1;

    public static bool IsLeft(this Landmark landmark) => (int)landmark % 2 == 1;

    /// <summary>The joint at or near the landmark. The landmark turns with that joint's bone.</summary>
    public static Joint Bone(this Landmark landmark) => landmark switch
    {
        <= Landmark.RightEar => Joint.Head,
        _ when !landmark.IsLeft() => landmark.Mirror().Bone().Mirror(),
        Landmark.LeftShoulder => Joint.LeftShoulder,
        Landmark.LeftElbow => Joint.LeftElbow,
        Landmark.LeftWrist => Joint.LeftWrist,
        Landmark.LeftHip => Joint.LeftHip,
        Landmark.LeftKnee => Joint.LeftKnee,
        _ => Joint.LeftAnkle,
    };

    /// <summary>Where the landmark usually lies, from its joint and in that bone's frame.</summary>
    public static Vector3D UsualOffset(this Landmark landmark, double heightMeters)
    {
        var left = (landmark.IsLeft() ? landmark : landmark.Mirror()) switch
        {
            Landmark.Nose => new Vector3D(0, 0.018, 0.062),
            Landmark.LeftEye => new(0.019, 0.038, 0.048),
            Landmark.LeftEar => new(0.044, 0.026, 0),
            Landmark.LeftHeel => new(0, -0.028, -0.028),
            Landmark.LeftToe => new(0, -0.033, 0.098),
            _ => Vector3D.Zero,
        };
        return (landmark.IsLeft() ? left : left with { X = -left.X }) * heightMeters;
    }
}
