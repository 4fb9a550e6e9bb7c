using VipLive.Body;
using VipLive.Simulation;
using VipLive.Simulation.Performing;
using Place = VipLive.Simulation.Performing.Placement;

namespace VipLive.Fusion.Tests;

/// <summary>
/// Holds a pose, gets up to speed, and runs along +Z. Each foot is down for exactly its contact time.
/// </summary>
/// <param name="ToesUpDegrees">At landing. Below zero, the runner lands on the forefoot.</param>
internal sealed record StraightRun(
    double MetersPerSecond,
    double StepSeconds,
    double LeftContactSeconds,
    double RightContactSeconds,
    double ToesUpDegrees) : IMotion
{
    public const double SteadySeconds = 4.5;

    private const double StartSeconds = 1.5;

    public Proportions Proportions { get; } = Proportions.FromHeight(1.75);

    public CalibrationPose HeldPose => CalibrationPose.NPose;

    public Pose PoseAt(double timeSeconds)
    {
        var puppet = new Puppet(Proportions, toeOutDegrees: 5);
        var effort = Effort(timeSeconds);

        // The body is lowest in the middle of a contact, and falls at about g in the middle of a flight.
        var beat = (timeSeconds - (LeftContactSeconds + RightContactSeconds) / 4) / StepSeconds;
        var bounce = 11 * Math.Pow(StepSeconds / Math.Tau, 2) / puppet.LegMeters;
        var leftLeads = -double.SinPi(beat);
        Arm Swung(double forwards) =>
            new Arm(7, 0, 0, 0, 0).Towards(new(15, 30 * forwards - 10, 30, 85 + 10 * forwards, 0), effort);

        var left = FootAt(timeSeconds, 0, LeftContactSeconds);
        var right = FootAt(timeSeconds, 1, RightContactSeconds);
        return puppet.Solve(
            new(PlaceAt(timeSeconds), left, right)
            {
                Drop = Posture.StandingDrop + effort * (0.065 + bounce * double.CosPi(2 * beat)),
                PelvisDegrees = new Vector3D(6, -5 * leftLeads, 3 * double.CosPi(beat)) * effort,
                ChestDegrees = new Vector3D(10, 10 * leftLeads, 0) * effort,
                LeftArm = Swung(-leftLeads),
                RightArm = Swung(leftLeads),
            });
    }

    private static double Effort(double seconds) => Curves.Ease(seconds, StartSeconds, SteadySeconds - 1);

    /// <summary>The speed follows the effort, whose integral this is.</summary>
    private Place PlaceAt(double seconds)
    {
        const double RampSeconds = SteadySeconds - 1 - StartSeconds;
        var x = Math.Clamp((seconds - StartSeconds) / RampSeconds, 0, 1);
        var atFullSpeed = RampSeconds * Math.Pow(x, 4) * (2.5 + x * (x - 3)) + Math.Max(0, seconds - SteadySeconds + 1);
        return new(Vector3D.UnitZ * MetersPerSecond * atFullSpeed, 0);
    }

    private Foot FootAt(double seconds, int firstStep, double contactSeconds)
    {
        var stride = 2 * StepSeconds;
        var landed = Math.Floor(seconds / stride - firstStep / 2.0) * stride + firstStep * StepSeconds;
        var lift = landed + contactSeconds;
        var land = landed + stride;
        var phase = Math.Clamp((seconds - lift) / (land - lift), 0, 1);
        var arch = double.SinPi(phase);
        double Landing(double at) => Curves.Hump(seconds, at - 0.2, at - 0.02, at + 0.06);
        var toesUp = Effort(seconds) * ToesUpDegrees * (Landing(landed) + Landing(land));
        return new(
            Place.Lerp(
                PlaceAt(landed + 0.35 * contactSeconds),
                PlaceAt(land + 0.35 * contactSeconds),
                phase * phase * (3 - 2 * phase)),
            Effort(seconds) * 75 * Curves.Hump(seconds, lift - 0.6 * contactSeconds, lift + 0.08, land - 0.05)
                + Math.Max(0, -toesUp),
            Math.Max(0, toesUp),
            Effort(seconds) * 0.25 * (1.3 - phase) * arch * arch / (arch + 0.1));
    }
}
