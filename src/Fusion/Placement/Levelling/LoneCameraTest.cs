using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Levelling;

/// <summary>Whether one camera's pose has someone standing plumb on the floor. It cannot say what would.</summary>
internal static class LoneCameraTest
{
    // A thigh that points at the camera, as a seated person's does, looks shorter than this share of the shank.
    private const double ShortestThighShare = 0.75;

    private static readonly Landmark[] Marks =
        [Landmark.LeftAnkle, Landmark.LeftKnee, Landmark.LeftHip, Landmark.LeftShoulder];

    /// <summary>Null unless the picture shows the person standing.</summary>
    public static bool? Agrees(CameraPose pose, Sighting person, Proportions body, LevellingOptions options)
    {
        var points = person.Points;
        if (Marks.Any(mark => points[(int)mark].Confidence == 0 || points[(int)mark.Mirror()].Confidence == 0))
            return null;
        Vector3D InPlane(Landmark mark) => new(points[(int)mark].X, points[(int)mark].Y, 1);
        var seen = Array.ConvertAll(Marks, mark => (InPlane(mark) + InPlane(mark.Mirror())) / 2);
        var axis = seen[3] - seen[0];
        var bend = seen.Max(point => axis.Cross(point - seen[0]).Length) / axis.LengthSquared * Stance.SizeOf(body);
        if (!(bend < options.StraightMeters) || -axis.Y < 2 * Math.Abs(axis.X)
            || (seen[2] - seen[1]).Length < ShortestThighShare * (seen[1] - seen[0]).Length)
        {
            return null;
        }

        // Each mark lies at its height h above the soles p. With A = I - d dᵀ for its ray d, the sum of the squared
        // misses |A (p + h Y)|², from the camera, is least where (Σ A) p = -Σ A h Y.
        var marks = Marks.Select((mark, index) =>
        {
            var ray = pose.WorldFromCamera * seen[index].Normalized();
            var height = body.PelvisHeightMeters + body.RestPosition(mark.Bone()).Y;
            return (Across: Matrix3.Identity - Matrix3.Outer(ray, ray), Rise: Vector3D.UnitY * height);
        }).ToList();
        var normal = marks.Aggregate(default(Matrix3), (sum, mark) => sum + mark.Across);
        var soles = normal.Inverse() * marks.Aggregate(Vector3D.Zero, (sum, mark) => sum - mark.Across * mark.Rise);
        return pose.ToCamera(pose.Position + soles).Z > 0
            && Math.Abs(pose.Position.Y + soles.Y) < options.LoneFloorMeters
            && marks.Max(mark => (mark.Across * (soles + mark.Rise)).Length) < options.LoneMissMeters;
    }
}
