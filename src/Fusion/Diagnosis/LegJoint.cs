using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Diagnosis;

/// <summary>A knee or an ankle with a magnetic sensor on each side, and where those have it.</summary>
/// <param name="Upper">The sensor that is further from the floor, by its place in the session.</param>
internal sealed record LegJoint(int Upper, int Lower, JointFit Fit)
{
    /// <summary>One subject's, the knees first.</summary>
    public static IEnumerable<(int Upper, int Lower)> Pairs(Session session, int subject)
    {
        var magnetic =
            HeldPose.Worn(session, subject).FindAll(imu => session.Imus[imu].Heading == HeadingKind.Magnetic);
        return
            from lower in magnetic
            from upper in magnetic
            let segment = session.Imus[lower].Segment
            where segment >= Segment.LeftShank && session.Imus[upper].Segment.Bone() == segment.Bone().Parent()
            orderby segment
            select (upper, lower);
    }
}
