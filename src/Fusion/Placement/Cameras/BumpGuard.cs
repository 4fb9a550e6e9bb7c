using VipLive.Fusion.Model;
using VipLive.Fusion.Placement.Association;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Cameras;

/// <summary>
/// Keeps a static camera's pictures from the window when everyone in them suddenly stands aside of where the IMUs have
/// them. Calibration needs a few seconds to confirm a bump and pose the camera again, and the bodies must not follow
/// meanwhile.
/// </summary>
internal sealed class BumpGuard
{
    private const double AgreedMeters = 0.08;
    private const double JumpedMeters = 0.15;
    private const double JumpedRadians = 2 * Angles.Degree;
    private const double SuddenSeconds = 0.3;
    private const double LongestWaitSeconds = 4;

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
        var hasJumped = asideMeters > Math.Max(JumpedMeters, JumpedRadians * nearest.Sight.Length);

        // After a hard knock it takes a moment to recognise anyone, and in that moment they may have drifted a little.
        var isSudden = seenSeconds - agreedSeconds < SuddenSeconds
            && asideMeters > Features.LeewayMeters(CameraKind.Static, gapSeconds);
        isWaiting = hasJumped && (isWaiting || isSudden) && nearest.TimeSeconds - agreedSeconds < LongestWaitSeconds;
        seenSeconds = nearest.TimeSeconds;
        if (asideMeters < AgreedMeters)
            agreedSeconds = nearest.TimeSeconds;
        return isWaiting;
    }
}
