using VipLive.Body;

namespace VipLive.Simulation.Performing;

/// <summary>Stands and talks with the hands, looking about.</summary>
internal sealed class Chatting(Placement place, double durationSeconds) : Activity
{
    public override double DurationSeconds => durationSeconds;

    public static void Gesture(ref Posture posture, double seconds, double size)
    {
        Arm Talking(double hertz) =>
            Arm.Relaxed.Towards(new(18, 20, 25, 75 + 25 * Math.Sin(Math.Tau * hertz * seconds), 0), size);

        posture.LeftArm = Talking(0.31);
        posture.RightArm = Talking(0.43);
        posture.HeadDegrees += new Vector3D(0, 35 * size * Math.Sin(0.4 * seconds), 0);
    }

    public override Posture At(double seconds)
    {
        var posture = Posture.Standing(place);
        Gesture(ref posture, seconds, Curves.Plateau(seconds, DurationSeconds, 2));
        return posture;
    }
}

/// <summary>Sits on a chair that stands behind, and talks.</summary>
internal sealed class Sitting(Placement place, double legMeters, double durationSeconds) : Activity
{
    public override double DurationSeconds => durationSeconds;

    public override Posture At(double seconds)
    {
        var posture = Posture.Standing(place);
        var down = Curves.Plateau(seconds, DurationSeconds, 2);
        var leaning = 4 * down * (1 - down);
        posture.Drop += 0.47 * down;
        posture.Body = place with { Position = place.Locate(new(0, 0, -0.45 * legMeters * down)) };
        posture.PelvisDegrees = new(20 * leaning - 15 * down, 0, 0);
        posture.ChestDegrees = new(35 * leaning + 3 * down, 0, 0);
        Chatting.Gesture(ref posture, seconds, down);
        return posture;
    }
}

/// <summary>Bounces, sways and twists to 120 beats a minute, with the feet in place.</summary>
internal sealed class Dancing(Placement place, double legMeters, double durationSeconds) : Activity
{
    public override double DurationSeconds => durationSeconds;

    public override Posture At(double seconds)
    {
        var posture = Posture.Standing(place);
        var size = Curves.Plateau(seconds, DurationSeconds, 2);
        double Wave(double beats) => size * Math.Sin(2 * Math.Tau * seconds / beats);
        posture.Crouch(0.07 * size + 0.035 * Wave(1), legMeters);
        posture.Body = posture.Body with { Position = posture.Body.Locate(new(0.1 * legMeters * Wave(4), 0, 0)) };
        posture.PelvisDegrees += new Vector3D(0, 20 * Wave(8), 5 * Wave(4));
        posture.ChestDegrees += new Vector3D(0, 30 * Wave(8), -8 * Wave(4));
        posture.HeadDegrees += new Vector3D(6 * Wave(1), 25 * Wave(8), 0);
        Arm Swinging(double side) =>
            Arm.Relaxed.Towards(new(45 + 25 * Wave(16), 35 + 35 * side * Wave(2), 0, 80 + 25 * Wave(1), 0), size);

        posture.LeftArm = Swinging(1);
        posture.RightArm = Swinging(-1);
        return posture;
    }
}
