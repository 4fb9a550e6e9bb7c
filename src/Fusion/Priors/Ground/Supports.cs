using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>Where a person's <see cref="ContactPoint"/>s are in a frame. They are given by their numbers.</summary>
internal static class Supports
{
    public static BodyPoint Point(ChainBody person, int point)
    {
        var bone = ((ContactPoint)point).Bone();
        return new(person, bone, bone);
    }

    /// <summary>From the joint to the point, in the world.</summary>
    public static Vector3D FromJoint(Frame frame, ChainBody person, int point) =>
        Point(person, point)
            .Turn(frame, ((ContactPoint)point).Offset(frame.Constants.InitialProportions(person.Owner)));

    /// <summary>Where the point would touch a floor beneath it.</summary>
    public static Vector3D Locate(Frame frame, ChainBody person, int point) =>
        Point(person, point).Locate(frame, FromJoint(frame, person, point))
        - Vector3D.UnitY * ((ContactPoint)point).RadiusMeters(frame.Constants.InitialProportions(person.Owner));

    public static double LowestMeters(Frame frame, ChainBody person)
    {
        var lowest = double.PositiveInfinity;
        for (var point = 0; point < ContactPoints.Count; point++)
            lowest = Math.Min(lowest, Locate(frame, person, point).Y);
        return lowest;
    }
}
