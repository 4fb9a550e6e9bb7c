using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Recovery;

/// <summary>
/// A limb without a sensor can be anywhere after an absence. If that kept its owner from being recognised, no keypoints
/// would ever come to put it right.
/// </summary>
internal sealed class UnmeasuredLimbs(Session session)
{
    // Such limbs are excused only if they are what spoils the fit, and if the trunk and two other limbs are left to
    // judge by.
    private const double SpoiledMeters = 0.07;
    private const double ClearGain = 0.6;
    private const int FewestPoints = 8;

    private readonly Landmark[][] landmarks =
    [
        .. session.Subjects.Select((_, subject) => BodyPart.All
            .Where(part =>
                !part.IsTrunk && !session.Imus.Any(
                    imu => imu.SubjectIndex == subject && part.Joints.Contains(imu.Segment.Bone())))
            .SelectMany(part => part.Landmarks)
            .ToArray()),
    ];

    /// <summary>The fit of the rest of the body, if it should take the place of the whole body's.</summary>
    public FigureFit? Excuse(
        int subject, FigureFit whole, Figure figure, Sighting person, Rotation cameraFromWorld, double focalScale)
    {
        if (whole.ErrorMeters < SpoiledMeters || landmarks[subject].Length == 0)
            return null;
        var rest = person with { Points = [.. person.Points] };
        Array.ForEach(landmarks[subject], landmark => rest.Points[(int)landmark] = default);
        var fit = FigureFit.Of(figure, rest, cameraFromWorld, focalScale);
        return fit.PointCount >= FewestPoints && fit.ErrorMeters < ClearGain * whole.ErrorMeters ? fit : null;
    }
}
