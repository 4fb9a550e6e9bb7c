using VipLive.Body;

namespace VipLive.Training.Prior;

/// <summary>What a healthy adult can do at least, in degrees of joint coordinates. The limits never cut into these ranges.</summary>
internal static class AnatomicalRanges
{
    public static (Vector3D Lower, Vector3D Upper) Degrees(Joint joint)
    {
        if (joint > joint.Mirror())
        {
            // A mirror keeps rotation about X and reverses the other two.
            var (lower, upper) = Degrees(joint.Mirror());
            return (new(lower.X, -upper.Y, -upper.Z), new(upper.X, -lower.Y, -lower.Z));
        }

        return joint switch
        {
            Joint.LeftHip => (new(-135, -45, -35), new(30, 60, 65)),
            Joint.LeftKnee => (new(-8, -25, -12), new(155, 25, 12)),
            Joint.LeftAnkle => (new(-40, -30, -30), new(60, 30, 30)),
            Joint.LeftCollar => (new(-25, -30, -15), new(25, 30, 40)),
            Joint.LeftShoulder => (new(-110, -135, -105), new(90, 55, 95)),
            Joint.LeftElbow => (new(-110, -155, -20), new(100, 10, 20)),
            Joint.LeftWrist => (new(-25, -35, -80), new(25, 35, 75)),
            Joint.Neck or Joint.Head => (new(-35, -45, -25), new(35, 45, 25)),
            _ => (new(-15, -20, -18), new(30, 20, 18)),
        };
    }
}
