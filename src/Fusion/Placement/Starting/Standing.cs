using VipLive.Body;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Placement.Starting;

/// <summary>How subjects and hand-held cameras begin, before any camera has tied them together.</summary>
internal static class Standing
{
    private const double SpacingMeters = 1.5;

    /// <summary>Subjects stand side by side, the first at the origin.</summary>
    public static Vector3D Place(int subject) => new(subject * SpacingMeters, 0, 0);

    public static BodyState Person(Constants constants, int subject, Vector3D place)
    {
        var state = new BodyState(isPerson: true)
        {
            Position = new(0, constants.InitialProportions(subject).PelvisHeightMeters, 0),
        };
        foreach (var bone in Skeleton.Joints)
            state.WorldFromBone[(int)bone] = constants.Layout.Session.Calibration.Pose.ExpectedWorldFrom(bone);
        state.Transform(constants.Values[constants.Layout.Body(subject).Facing], place.Horizontal);
        return state;
    }

    /// <summary>A camera in front of the origin, looking at it.</summary>
    public static BodyState Camera()
    {
        var state = new BodyState(isPerson: false) { Position = new(0, 1.4, 3) };
        state.WorldFromBone[0] = Rotation.AboutX(Math.PI);
        return state;
    }

    public static BodyState Body(Constants constants, ChainBody body) =>
        body.IsPerson ? Person(constants, body.Owner, Place(body.Owner)) : Camera();
}
