using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Simulation.Performing;

/// <summary>Walking along a path, or turning on the spot. The left foot leads, and the last step closes beside the one before.</summary>
/// <param name="path">The body's placement, from 0 at the start to 1 at the end.</param>
/// <param name="intensity">1 for a walk, and less for a shuffle. It scales the roll of the feet and the swing of everything else.</param>
internal sealed class Stepping(Func<double, Placement> path, int stepCount, double intensity, double legMeters) : Activity
{
    private const double StepSeconds = 0.58;
    private const double SwingSeconds = 0.46;

    public override double DurationSeconds => (stepCount + 2) * StepSeconds;

    /// <summary>When each foot is in the air.</summary>
    public IEnumerable<(bool IsLeft, TimeRange Swing)> Swings =>
        Enumerable.Range(1, stepCount).Select(step => (step % 2 == 1, new TimeRange(Landing(step) - SwingSeconds, Landing(step))));

    public override Posture At(double seconds)
    {
        // Step n lands at beat n, when the hips are about halfway between the feet.
        var beat = seconds / StepSeconds - 1;
        var body = path(Curves.Spline(beat, step => double.Lerp(Progress(step - 1), Progress(step), 0.5)));
        var pace = Curves.Spline(beat, step => step >= 1 && step < stepCount ? 1 : 0);
        var swing = pace * intensity;
        var sunk = Curves.Ease(beat, -0.8, 0.7) - Curves.Ease(beat, stepCount - 0.7, stepCount + 0.8);
        var leftSupports = -Math.Sin(Math.PI * (beat - 0.1));
        var leftLeads = -Math.Cos(Math.PI * beat);

        Arm Swung(double forwards) => Arm.Relaxed with
        {
            Forwards = Arm.Relaxed.Forwards + 17 * swing * forwards,
            Elbow = Arm.Relaxed.Elbow + swing * (10 + 9 * forwards),
        };

        var swayed = body with { Position = body.Locate(new(0.028 * legMeters * pace * leftSupports, 0, 0)) };
        return new(swayed, FootAt(seconds, 1), FootAt(seconds, 2))
        {
            Drop = Posture.StandingDrop + sunk * (0.010 + intensity * (0.03 * (1 - pace) + 0.019 * pace * (1 + Math.Cos(Math.Tau * beat)))),
            PelvisDegrees = new Vector3D(3, -5 * leftLeads, 2 * leftSupports) * swing,
            ChestDegrees = new Vector3D(5, 4 * leftLeads, -leftSupports) * swing,
            HeadDegrees = new Vector3D(6, 0, 0) * pace,
            LeftArm = Swung(-leftLeads),
            RightArm = Swung(leftLeads),
        };
    }

    private static double Landing(int step) => (step + 1) * StepSeconds;

    /// <summary>How far along the path a step lands. The first step and the last but one are short.</summary>
    private double Progress(int step) => Math.Clamp((step - 0.3) / (stepCount - 1.6), 0, 1);

    private Foot FootAt(double seconds, int firstStep)
    {
        // A foot's roll into one step is over before its roll into the next begins.
        var step = firstStep;
        while (step + 2 <= stepCount && seconds > Landing(step) + 0.2)
            step += 2;
        var land = Landing(step);
        var lift = Landing(step) - SwingSeconds;
        var roll = intensity * (Progress(step) - Progress(step - 2)) * (stepCount - 1.6) / 2;
        var phase = Math.Clamp((seconds - lift) / SwingSeconds, 0, 1);
        var arch = 4 * phase * (1 - phase);
        return new(
            Placement.Lerp(path(Progress(step - 2)), path(Progress(step)), phase * phase * (3 - 2 * phase)),
            HeelUpDegrees: 50 * roll * Curves.Hump(seconds, lift - 0.32, lift + 0.13, land - 0.02),
            ToesUpDegrees: 16 * roll * Curves.Hump(seconds, land - 0.22, land - 0.02, land + 0.16),
            LiftMeters: 0.035 * legMeters * arch * arch);
    }
}
