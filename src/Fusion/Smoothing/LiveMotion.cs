using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Smoothing;

/// <summary>The live windows of all chains, read as one motion.</summary>
internal sealed class LiveMotion(FixedLagSmoother[] smoothers) : IMotionEstimate
{
    public FixedLagSmoother SmootherOf(int subject) => smoothers[Chain.IndexOf(subject, smoothers.Length)];

    public ChainBody Person(int subject) => SmootherOf(subject).Chain.Person(subject)!.Value;

    public Constants ConstantsAt(double timeSeconds) =>
        Array.Find(smoothers, each => each.Window.FrameCount > 0)!.Window.Frames[^1].Constants;

    public void SampleSubject(int subject, double timeSeconds, BodyState state) =>
        Sample(SmootherOf(subject), Person(subject), timeSeconds, state);

    public CameraPose CameraPose(int camera, double timeSeconds)
    {
        if (smoothers[0].Chain.Handheld(camera) is not { } body)
            return ConstantsAt(timeSeconds).StaticCamera(camera);
        var state = new BodyState(isPerson: false);
        Sample(smoothers[0], body, timeSeconds, state);
        return new(state.WorldFromBone[0], state.Position);
    }

    private static void Sample(FixedLagSmoother smoother, ChainBody body, double timeSeconds, BodyState state)
    {
        var frames = smoother.Window.Frames;
        if (frames.IsEmpty)
        {
            state.CopyFrom(smoother.Latest(body));
            return;
        }

        var frameTimes = new FrameTimes(frames[0].TimeSeconds, 1 / smoother.Chain.Session.RateHz, frames.Length);
        var (before, after, fraction) = frameTimes.Around(timeSeconds);
        state.Interpolate(frames[before].Bodies[body.Slot], frames[after].Bodies[body.Slot], fraction);
    }
}
