using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;

namespace VipLive.Fusion.Cameras;

/// <summary>A subject's landmarks at one instant, along the world's axes but measured from the pelvis: what IMUs know without drift.</summary>
internal sealed record Figure(Vector3D Pelvis, Vector3D[] FromPelvis)
{
    public static Figure Of(IMotionEstimate motion, int subject, double timeSeconds)
    {
        var (state, constants) = (new BodyState(isPerson: true), motion.ConstantsAt(timeSeconds));
        motion.SampleSubject(subject, timeSeconds, state);
        state.Place(constants.Offsets(subject));
        var points = new Vector3D[Landmarks.Count];
        for (var index = 0; index < points.Length; index++)
        {
            var landmark = (Landmark)index;
            var offset = state.WorldFromBone[(int)ReprojectionFactor.Carrier(landmark)] * constants.Vector(constants.Layout.Subject(subject).Offset(landmark));
            points[index] = state.Positions[(int)landmark.Bone()] + offset - state.Position;
        }

        return new(state.Position, points);
    }
}
