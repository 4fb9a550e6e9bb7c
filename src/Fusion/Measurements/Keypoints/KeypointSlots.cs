using VipLive.Body;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Sessions;

namespace VipLive.Fusion.Measurements.Keypoints;

/// <summary>
/// The places of one subject's offsets: metres from a landmark's joint, in the frame of the bone that carries it.
/// </summary>
internal sealed class KeypointOffsets(int[] places)
{
    public int this[Landmark landmark] => places[(int)landmark];
}

/// <summary>One person as one of the session's cameras sees them.</summary>
/// <param name="Handheld">The camera's body, unless it is static.</param>
internal sealed record ChainView(
    ChainBody Person, int Camera, ChainBody? Handheld, CameraConstants Places, KeypointOffsets Offsets);

/// <summary>What <see cref="KeypointModule"/> keeps in the shared types.</summary>
internal static class KeypointSlots
{
    extension(ConstantLayout layout)
    {
        public CameraConstants Camera(int camera) => layout.Slots.Get<CameraConstants[]>()[camera];

        public KeypointOffsets KeypointOffsets(int subject) => layout.Slots.Get<KeypointOffsets[]>()[subject];
    }

    extension(Constants constants)
    {
        public CameraPose StaticCamera(int camera)
        {
            var places = constants.Layout.Camera(camera);
            return new(constants.Rotation(places.Rotation), constants.Vector(places.Position));
        }

        public double DelaySeconds(int camera, double timeSeconds)
        {
            var places = constants.Layout.Camera(camera);
            return constants.Drifted(places.Delay, places.Skew, timeSeconds);
        }

        /// <summary>The camera's focal length over the one that its keypoints were unprojected with.</summary>
        public double FocalScale(int camera) => Math.Exp(constants.Values[constants.Layout.Camera(camera).Focal]);
    }

    extension(Chain chain)
    {
        public ChainView[] Views => chain.Slots.Get<ChainView[]>();
    }

    extension(Frame frame)
    {
        /// <summary>Indexed as the chain's views are.</summary>
        public View[] Views => frame.Slots.Get<View[]>();

        public CameraPose CameraPose(ChainView view) => view.Handheld is { } camera
            ? new(frame.Bodies[camera.Slot].WorldFromBone[0], frame.Bodies[camera.Slot].Position)
            : frame.Constants.StaticCamera(view.Camera);
    }

    extension(Evidence evidence)
    {
        public KeypointTracks Keypoints => evidence.Slots.Get<KeypointTracks>();
    }
}
