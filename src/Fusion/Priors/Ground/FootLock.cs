using VipLive.Body;
using VipLive.Fusion.Model;
using VipLive.Fusion.Priors.Motion;
using VipLive.Sessions;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>What a frame says of the ground under a person. Floats, since a take keeps one for every frame.</summary>
/// <param name="LeftHeel">The probability that it is planted, and likewise the others.</param>
/// <param name="GroundMeters">NaN on a flight of stairs, where the feet are on two levels.</param>
internal readonly record struct Footing(
    float LeftHeel, float LeftBall, float RightHeel, float RightBall, float GroundMeters)
{
    public FootContacts Contacts => new(LeftHeel > 0.5, LeftBall > 0.5, RightHeel > 0.5, RightBall > 0.5);

    public static Footing Of(Frame frame, ChainBody person)
    {
        var contacts = frame.Contacts[person.Slot];
        var expectation = frame.Expectations[person.Slot];
        return new(
            (float)contacts[0],
            (float)contacts[1],
            (float)contacts[2],
            (float)contacts[3],
            expectation.IsOnFlight ? float.NaN : (float)expectation.GroundMeters);
    }

    /// <summary>How firmly a foot is held at all, and how firmly it is held flat, each from 0 to 1.</summary>
    public (double Planted, double Flat) Grip(bool isLeft, FootLockOptions options)
    {
        double Firmness(double probability)
        {
            var share = Math.Clamp((probability - options.LeastProbability) / (0.5 - options.LeastProbability), 0, 1);
            return share * share * (3 - 2 * share);
        }

        var heel = Firmness(isLeft ? LeftHeel : RightHeel);
        var ball = Firmness(isLeft ? LeftBall : RightBall);
        return (heel + ball - heel * ball, heel * ball);
    }
}

/// <summary>
/// How far each foot is held from its estimate: X and Z in metres, and as Y a turn about Y in radians.
/// </summary>
internal readonly record struct FootOffsets(Vector3D Left, Vector3D Right);

/// <summary>
/// Holds planted feet still. The estimate lets them slip a little, since that is how errors of the legs and of the path
/// are shared out, but an eye sees every millimetre. So what a foot slips while planted is taken off, and given back
/// while it is in the air. It is given poses in order, forwards or backwards in time.
/// </summary>
internal sealed class FootLock(FootLockOptions options)
{
    // Nothing is held across a longer gap.
    private const double LongestStepSeconds = 0.25;

    private (double TimeSeconds, Pose Pose, Footing Footing)? last;
    private FootOffsets offsets;
    private (double Left, double Right) heldSeconds;

    /// <param name="groundVelocity">That of a treadmill's belt.</param>
    public FootOffsets Advance(double timeSeconds, Pose pose, Footing footing, Vector3D groundVelocity)
    {
        offsets = last is { } before && Math.Abs(timeSeconds - before.TimeSeconds) is > 0 and < LongestStepSeconds
            ? new(
                Hold(offsets.Left, Joint.LeftFoot, ref heldSeconds.Left),
                Hold(offsets.Right, Joint.RightFoot, ref heldSeconds.Right))
            : default;
        last = (timeSeconds, pose, footing);
        return offsets;

        Vector3D Hold(Vector3D offset, Joint toes, ref double stanceSeconds)
        {
            var (earlierSeconds, earlier, earlierFooting) = last!.Value;
            var seconds = Math.Abs(timeSeconds - earlierSeconds);
            var slip = (pose.Position(toes) - earlier.Position(toes)).Horizontal
                - groundVelocity * (timeSeconds - earlierSeconds);
            var turn = (pose.WorldFrom(toes) * earlier.WorldFrom(toes).Inverse()).YawRadians;
            var now = footing.Grip(toes == Joint.LeftFoot, options);
            var then = earlierFooting.Grip(toes == Joint.LeftFoot, options);
            var slowness = Falloff.Within(slip.Length / seconds, options.FastestMetersPerSecond);
            var planted = slowness * Math.Min(now.Planted, then.Planted);
            var kept = Math.Exp(-(1 - planted) * seconds / options.ReleaseSeconds);

            var shift = offset.Horizontal * kept - slip * planted;
            var yaw = offset.Y * kept - turn * slowness * Math.Min(now.Flat, then.Flat);

            // Whoever stands for long shuffles, which must not be mistaken for error and pile up.
            stanceSeconds = planted > 0.5 ? stanceSeconds + seconds : 0;
            var freshness = Math.Exp(-Math.Pow(stanceSeconds / options.StanceSeconds, 2));
            var furthestMeters = double.Lerp(options.StandingMeters, options.FurthestMeters, freshness);
            return shift * (furthestMeters / Math.Max(shift.Length, furthestMeters))
                + Vector3D.UnitY * Math.Clamp(yaw, -options.FurthestRadians, options.FurthestRadians);
        }
    }
}
