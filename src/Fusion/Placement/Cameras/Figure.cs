using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// A subject's landmarks at one instant, along the world's axes but measured from the pelvis: what IMUs know without
/// drift.
/// </summary>
internal sealed record Figure(Vector3D Pelvis, Vector3D[] FromPelvis)
{
    private static readonly Landmark[] Extremities =
        [Landmark.LeftWrist, Landmark.RightWrist, Landmark.LeftAnkle, Landmark.RightAnkle];

    /// <summary>How far the limbs and the trunk are, on average, from hanging and standing straight.</summary>
    public double FromStandingMeters { get; } = FromStanding(FromPelvis);

    /// <summary>Whether passers-by are unlikely to be found in this pose.</summary>
    public bool IsUnusual => FromStandingMeters > 0.25;

    /// <summary>How far the hands and feet are, on average, from another figure's.</summary>
    public double DistanceTo(Figure other)
    {
        var sum = 0.0;
        foreach (var landmark in Extremities)
            sum += (FromPelvis[(int)landmark] - other.FromPelvis[(int)landmark]).Length;
        return sum / Extremities.Length;
    }

    public static Figure Of(IMotionEstimate motion, int subject, double timeSeconds)
    {
        var state = new BodyState(isPerson: true);
        var constants = motion.ConstantsAt(timeSeconds);
        motion.SampleSubject(subject, timeSeconds, state);
        state.Place(constants.Offsets(subject));
        var points = new Vector3D[Landmarks.Count];
        for (var index = 0; index < points.Length; index++)
        {
            var landmark = (Landmark)index;
            var offset = state.WorldFromBone[(int)ReprojectionFactor.Carrier(landmark)]
                * constants.Vector(constants.Layout.KeypointOffsets(subject)[landmark]);
            points[index] = state.Positions[(int)landmark.Bone()] + offset - state.Position;
        }

        return new(state.Position, points);
    }

    private static double FromStanding(Vector3D[] points)
    {
        double FromHanging(Vector3D top, Vector3D middle, Vector3D end) =>
            (end - top + Vector3D.UnitY * ((middle - top).Length + (end - middle).Length)).Length;
        Vector3D Middle(Landmark left) => (points[(int)left] + points[(int)left.Mirror()]) / 2;

        // Landmarks alternate between left and right down each limb.
        var sum = FromHanging(Middle(Landmark.LeftShoulder), Middle(Landmark.LeftHip), Middle(Landmark.LeftHip));
        foreach (var end in Extremities)
            sum += FromHanging(points[(int)end - 4], points[(int)end - 2], points[(int)end]);
        return sum / (Extremities.Length + 1);
    }
}
