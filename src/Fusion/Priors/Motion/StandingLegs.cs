using VipLive.Body;
using static VipLive.Fusion.Model.Angles;
using static VipLive.Fusion.Model.Falloff;

namespace VipLive.Fusion.Priors.Motion;

/// <summary>Straightens the predicted knees of someone who stands as they did in the calibration pose.</summary>
/// <remarks>
/// On the skeleton of the clips, actors stand with their knees bent by 10 to 20 degrees, and the predictor has learned
/// that. A user's knees are straight in the calibration pose by definition, and would sag as soon as it ended. So a leg
/// that is at rest, with its measured bone upright, is taken to be straight. A knee that is predicted far from
/// straight, as on a chair, is left alone.
/// </remarks>
internal static class StandingLegs
{
    private const double StandingFlexionRadians = 2 * Degree;
    private const double NearlyStraightRadians = 45 * Degree;
    private const double UprightRadians = 7 * Degree;
    private const double RestingRadiansPerSecond = 0.15;

    public static void Straighten(SwingSpeeds speeds, MotionPrediction prediction)
    {
        Straighten(speeds, prediction, Segment.LeftThigh, Segment.LeftShank);
        Straighten(speeds, prediction, Segment.RightThigh, Segment.RightShank);
    }

    private static void Straighten(SwingSpeeds speeds, MotionPrediction prediction, Segment thigh, Segment shank)
    {
        var isThighMeasured = speeds.WorldFromBone(thigh) is not null;
        var measured = isThighMeasured ? thigh : shank;
        if (isThighMeasured == speeds.WorldFromBone(shank).HasValue || speeds[measured] is not { } speed)
            return;

        var bones = prediction.WorldFromBone;
        var flexion =
            JointCoordinates.Of(shank.Bone(), bones[(int)thigh.Bone()].Inverse() * bones[(int)shank.Bone()]).X;
        var tilt = (speeds.WorldFromBone(measured)!.Value * Vector3D.UnitY).AngleTo(Vector3D.UnitY);
        var share = Within(flexion, NearlyStraightRadians) * Within(tilt, UprightRadians)
            * Within(speed, RestingRadiansPerSecond);
        var excess = share * (flexion - StandingFlexionRadians);
        bones[(int)(isThighMeasured ? shank : thigh).Bone()] *= Rotation.AboutX(isThighMeasured ? -excess : excess);
    }
}
