using VipLive.Body;

namespace VipLive.Simulation.Performing;

/// <summary>A stretch of the routine. Each begins and ends standing at ease, so any may follow any other.</summary>
internal abstract class Activity
{
    public abstract double DurationSeconds { get; }

    public abstract Posture At(double seconds);
}

internal sealed class Squatting(Placement place, double legMeters) : Activity
{
    public override double DurationSeconds => 2.6;

    public override Posture At(double seconds)
    {
        var posture = Posture.Standing(place);
        var depth = Curves.Hump(seconds, 0, DurationSeconds / 2, DurationSeconds);
        posture.Crouch(0.42 * depth, legMeters);
        posture.LeftArm = posture.RightArm = Arm.Relaxed.Towards(new(12, 110, 50, 18, 30), depth);
        return posture;
    }
}

internal sealed class Waving(Placement place, bool isLeft) : Activity
{
    public override double DurationSeconds => 4;

    public override Posture At(double seconds)
    {
        var posture = Posture.Standing(place);
        var raised = Curves.Ease(seconds, 0, 1.1) - Curves.Ease(seconds, DurationSeconds - 1.1, DurationSeconds);
        var arm = Arm.Relaxed.Towards(new(78, 12, -48, 85 + 22 * Math.Sin(1.7 * Math.Tau * seconds), 10), raised);
        (posture.LeftArm, posture.RightArm) = isLeft ? (arm, Arm.Relaxed) : (Arm.Relaxed, arm);
        var side = isLeft ? raised : -raised;
        posture.ChestDegrees = new Vector3D(0, 8, 4) * side;
        posture.HeadDegrees = new Vector3D(0, 25, 0) * side;
        return posture;
    }
}

/// <summary>A countermovement jump on the spot. In the air the hips fall freely.</summary>
internal sealed class Jumping(Placement place, double legMeters, double riseMeters) : Activity
{
    public const double TakeOffSeconds = CrouchSeconds + PushSeconds;

    private const double Gravity = Sessions.ImuSample.GravityMetersPerSecondSquared;
    private const double CrouchSeconds = 0.6;
    private const double PushSeconds = 0.28;
    private const double RecoverySeconds = 0.8;

    // In leg lengths above standing: at the bottom of the crouch, and on tiptoe.
    private const double Lowest = -0.24;
    private const double Tiptoe = 0.03;

    private readonly double speed = Math.Sqrt(2 * Gravity * riseMeters);

    public double RiseMeters => riseMeters;
    public double LandSeconds => TakeOffSeconds + 2 * speed / Gravity;
    public override double DurationSeconds => LandSeconds + PushSeconds + RecoverySeconds;

    public override Posture At(double seconds)
    {
        var flown = seconds - TakeOffSeconds;
        var above = seconds > TakeOffSeconds && seconds < LandSeconds ? flown * (speed - Gravity * flown / 2) : 0;
        var bottomSeconds = LandSeconds + PushSeconds;
        var height =
            seconds < CrouchSeconds ? Lowest * Curves.Ease(seconds, 0, CrouchSeconds)
            : seconds <= TakeOffSeconds ? Curves.Hermite(seconds - CrouchSeconds, PushSeconds, Lowest, 0, Tiptoe, speed / legMeters)
            : seconds < LandSeconds ? Tiptoe + above / legMeters
            : seconds < bottomSeconds ? Curves.Hermite(seconds - LandSeconds, PushSeconds, Tiptoe, -speed / legMeters, Lowest, 0)
            : Lowest * (1 - Curves.Ease(seconds, bottomSeconds, DurationSeconds));

        var posture = Posture.Standing(place);
        var bend = Curves.Hump(seconds, 0, CrouchSeconds, TakeOffSeconds + 0.1)
            + Curves.Hump(seconds, LandSeconds - 0.1, bottomSeconds, DurationSeconds);
        posture.Crouch(0.24 * bend, legMeters);
        posture.Drop = Posture.StandingDrop - height;

        // The feet gather speed over the first centimetres, while the legs finish stretching.
        var heelUp = 36 * (Curves.Ease(flown, -0.14, 0.04) - Curves.Ease(seconds - LandSeconds, -0.04, 0.14));
        posture.LeftFoot = posture.RightFoot = new(place, heelUp, 0, above * above / (above + 0.035 * legMeters));

        var back = Arm.Relaxed.Towards(new(14, -30, 32, 20, -12), Curves.Hump(seconds, 0, CrouchSeconds - 0.1, TakeOffSeconds));
        var swing = Curves.Hump(seconds, CrouchSeconds - 0.1, TakeOffSeconds + 0.2, DurationSeconds - 0.3);
        posture.LeftArm = posture.RightArm = back.Towards(new(18, 75, 35, 60, 0), swing);
        return posture;
    }
}
