using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Tracked;

/// <summary>
/// How headsets and controllers usually sit, in SteamVR's device axes. A headset's origin is between the eyes. A
/// controller's figures are those of Valve's reference hand on an Index controller, whose origin is near its front end.
/// </summary>
internal static class UsualTrackers
{
    private static readonly Vector3D HeadShareOfHeight = new(0, -0.038, 0.048);
    private static readonly Vector3D LeftWristMeters = new(-0.034, 0.037, 0.165);
    private static readonly Rotation ControllerFromLeftWrist = new Rotation(0.285, -0.606, 0.664, 0.333).Normalized();

    /// <summary>The height of the eyes of someone who stands, as a share of their stature.</summary>
    public static double EyeShareOfHeight { get; } = StandingHeadShare() - HeadShareOfHeight.Y;

    /// <summary>From the device to its joint.</summary>
    public static Vector3D Offset(TrackerSettings tracker, double heightMeters) => tracker.Segment switch
    {
        Segment.Head => HeadShareOfHeight * heightMeters,
        Segment.LeftHand => LeftWristMeters * (tracker.IsOriginKnown ? 1 : 0.5),
        Segment.RightHand => LeftWristMeters.Mirrored() * (tracker.IsOriginKnown ? 1 : 0.5),
        _ => default,
    };

    public static Rotation DeviceFromBone(Segment segment) => segment switch
    {
        Segment.LeftHand => ControllerFromLeftWrist,
        Segment.RightHand => ControllerFromLeftWrist.Mirrored(),
        _ => TrackerSample.HalfTurn,
    };

    private static double StandingHeadShare()
    {
        var template = Proportions.FromHeight(1);
        return template.PelvisHeightMeters + template.RestPosition(Joint.Head).Y;
    }
}
