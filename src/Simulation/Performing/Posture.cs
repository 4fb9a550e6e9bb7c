using VipLive.Body;

namespace VipLive.Simulation.Performing;

/// <summary>A spot on the floor and a direction to face.</summary>
internal readonly record struct Placement(Vector3D Position, double YawRadians)
{
    public static Placement Lerp(Placement from, Placement to, double fraction) =>
        new(Vector3D.Lerp(from.Position, to.Position, fraction), double.Lerp(from.YawRadians, to.YawRadians, fraction));

    public Vector3D Locate(Vector3D offset) => Position + Rotation.AboutY(YawRadians) * offset;
}

/// <summary>One foot. It rolls about its ball when the heel rises, and about its heel when the toes do.</summary>
/// <param name="Stance">Where the body would stand with this foot in its usual place.</param>
internal readonly record struct Foot(Placement Stance, double HeelUpDegrees = 0, double ToesUpDegrees = 0, double LiftMeters = 0)
{
    public bool IsHeelDown => LiftMeters <= 0 && HeelUpDegrees < 1;
    public bool IsBallDown => LiftMeters <= 0 && ToesUpDegrees < 1;
}

/// <summary>One arm, in degrees, alike for both sides. With all at 0 it hangs straight down.</summary>
internal readonly record struct Arm(double Sideways, double Forwards, double InwardTwist, double Elbow, double Pronation)
{
    public static Arm Relaxed => new(11, -2, 32, 22, -12);

    public Arm Towards(Arm other, double fraction) => new(
        double.Lerp(Sideways, other.Sideways, fraction),
        double.Lerp(Forwards, other.Forwards, fraction),
        double.Lerp(InwardTwist, other.InwardTwist, fraction),
        double.Lerp(Elbow, other.Elbow, fraction),
        double.Lerp(Pronation, other.Pronation, fraction));
}

/// <summary>The few numbers that an activity sets. <see cref="Puppet"/> makes a pose of them.</summary>
/// <param name="Body">The floor under the middle of the hips.</param>
internal record struct Posture(Placement Body, Foot LeftFoot, Foot RightFoot)
{
    /// <summary>Nobody stands with locked knees.</summary>
    public const double StandingDrop = 0.005;

    /// <summary>How far the hips are below their height on straight legs, in leg lengths.</summary>
    public double Drop { get; set; } = StandingDrop;

    /// <summary>Rotation vectors in degrees, in the frame that the body faces in.</summary>
    public Vector3D PelvisDegrees { get; set; }

    public Vector3D ChestDegrees { get; set; }
    public Vector3D HeadDegrees { get; set; }
    public Arm LeftArm { get; set; } = Arm.Relaxed;
    public Arm RightArm { get; set; } = Arm.Relaxed;

    public static Posture Standing(Placement place) => new(place, new(place), new(place));

    /// <summary>Bends the knees, with the hips back and the trunk forward to keep the balance.</summary>
    public void Crouch(double depth, double legMeters)
    {
        Drop += depth;
        Body = Body with { Position = Body.Locate(new(0, 0, -0.4 * depth * legMeters)) };
        PelvisDegrees += new Vector3D(50 * depth, 0, 0);
        ChestDegrees += new Vector3D(100 * depth, 0, 0);
        HeadDegrees += new Vector3D(35 * depth, 0, 0);
    }
}
