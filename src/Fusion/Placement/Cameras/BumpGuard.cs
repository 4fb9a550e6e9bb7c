using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Association;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Keeps a static camera's pictures from the window when everyone in them suddenly stands aside of where the IMUs have
/// them. Calibration needs a few seconds to confirm a bump and pose the camera again, and the bodies must not follow
/// meanwhile.
/// </summary>
internal sealed class BumpGuard(CameraMotionOptions options)
{
    private readonly BumpRule rule = new(options);
    private double agreedSeconds = double.NegativeInfinity;
    private double seenSeconds = double.NegativeInfinity;
    private bool isWaiting;

    public bool Withholds(List<Candidate> matches, CameraPose camera)
    {
        if (matches.Count == 0)
            return false;
        double AsideMeters(Candidate match) =>
            (match.CameraPosition - camera.Position).Cross(match.Sight.Normalized()).Length;
        var nearest = matches.MinBy(AsideMeters)!;
        var asideMeters = AsideMeters(nearest);
        var gapSeconds = nearest.TimeSeconds - seenSeconds;
        var isAside = rule.Gain(asideMeters, nearest.Sight.Length, driftMeters: 0) > 0;

        // After a hard knock it takes a moment to recognise anyone, and in that moment they may have drifted a little.
        var driftMeters = Features.LeewayMeters(CameraKind.Static, gapSeconds) / 3;
        var isSudden = seenSeconds - agreedSeconds < options.SuddenSeconds
            && rule.Gain(asideMeters, nearest.Sight.Length, driftMeters) > 0;
        isWaiting =
            isAside && (isWaiting || isSudden) && nearest.TimeSeconds - agreedSeconds < options.LongestWaitSeconds;
        seenSeconds = nearest.TimeSeconds;
        if (asideMeters < options.AgreedMeters)
            agreedSeconds = nearest.TimeSeconds;
        return isWaiting;
    }
}
