using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>The four points that meet the floor, in the order of <see cref="SoleValues"/>.</summary>
internal static class Soles
{
    public static BodyPoint Point(ChainBody person, int sole)
    {
        var ankle = sole < 2 ? Joint.LeftAnkle : Joint.RightAnkle;
        return new(person, ankle, ankle);
    }

    /// <summary>From the ankle to the point, in the world.</summary>
    public static Vector3D FromAnkle(Frame frame, ChainBody person, int sole)
    {
        var proportions = frame.Constants.InitialProportions(person.Owner);
        return Point(person, sole).Turn(frame, sole % 2 == 0 ? proportions.HeelFromAnkle : proportions.BallFromAnkle);
    }

    public static Vector3D Locate(Frame frame, ChainBody person, int sole) =>
        Point(person, sole).Locate(frame, FromAnkle(frame, person, sole));

    public static int Lowest(Frame frame, ChainBody person)
    {
        var lowest = 0;
        for (var sole = 1; sole < SoleValues.Count; sole++)
            lowest = Locate(frame, person, sole).Y < Locate(frame, person, lowest).Y ? sole : lowest;
        return lowest;
    }
}
