using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// Tracks a statue for a moment, so that the compiler's work is done before the first real tick instead of during it.
/// </summary>
internal static class WarmUp
{
    private const double RateHz = 20;
    private const int FrameCount = 20;

    private static readonly Lazy<int> TickCount = new(() => TakeTracker.Run(Statue(), TrackingMethod.Default).Count());

    public static void Once() => _ = TickCount.Value;

    public static Take Statue()
    {
        var lens = Lens.Usual(new(1280, 720));
        var session = new Session
        {
            RateHz = RateHz,
            Calibration = new() { Held = new(0, 0.3) },
            Subjects = [new() { Id = "statue", HeightMeters = 1.7 }],
            Imus = [new() { Id = "pelvis", SubjectIndex = 0, Forward = Vector3D.UnitZ }],
            Cameras = [new() { Id = "camera", Lens = lens }],
        };
        var proportions = session.Subjects[0].InitialProportions();
        var camera = new CameraPose(Rotation.AboutX(Math.PI), new(0, 0, 3));
        var person = new Detection(
        [
            .. Enum.GetValues<Landmark>()
                .Select(landmark => lens.Project(
                    camera.ToCamera(proportions.RestPosition(landmark.Bone()) + landmark.UsualOffset(1.7))))
                .Select(pixel => new Keypoint((float)pixel.X, (float)pixel.Y, 1)),
        ]);
        var frames = Enumerable.Range(0, FrameCount);
        var gravity = Vector3D.UnitY * ImuSample.GravityMetersPerSecondSquared;
        return new(
            session,
            [[.. frames.Select(frame => new ImuSample(frame / RateHz, Rotation.YUpFromZUp.Inverse(), gravity))]],
            [[.. frames.Select(frame => new KeypointFrame(frame, frame / RateHz, [person]))]]);
    }
}
