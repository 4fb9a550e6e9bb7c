using VipLive.Body;
using VipLive.Simulation;
using VipLive.Simulation.Performing;

namespace VipLive.Fusion.Tests;

/// <summary>Holds a pose, and then walks along +Z: over the floor, on stairs or on a treadmill.</summary>
internal sealed class StraightWalk : IMotion
{
    private const double StartSeconds = 2.5;

    private readonly Puppet puppet;
    private readonly Stepping stepping;
    private readonly bool isOnBelt;

    /// <param name="whole">From the first place to the last, over the ground.</param>
    public StraightWalk(Vector3D whole, int stepCount, bool isOnBelt = false)
    {
        this.isOnBelt = isOnBelt;
        puppet = new(Proportions, toeOutDegrees: 0);
        stepping = new(progress => new(whole * progress, 0), stepCount, whole.Y == 0 ? 1 : 0.4, puppet.LegMeters);
    }

    public Proportions Proportions { get; } = Proportions.FromHeight(1.75);

    public CalibrationPose HeldPose => CalibrationPose.NPose;

    public double EndSeconds => StartSeconds + stepping.DurationSeconds;

    public Pose PoseAt(double timeSeconds)
    {
        var posture = stepping.At(Math.Clamp(timeSeconds - StartSeconds, 0, stepping.DurationSeconds));

        // On stairs the hips stay within reach of the lower foot.
        var lower = Math.Min(posture.LeftFoot.Stance.Position.Y, posture.RightFoot.Stance.Position.Y);
        posture.Drop += 0.7 * (posture.Body.Position.Y - lower) / puppet.LegMeters;
        var pose = puppet.Solve(posture);
        var carried = Vector3D.UnitZ * (isOnBelt ? posture.Body.Position.Z : 0);
        return pose with { Positions = Array.ConvertAll(pose.Positions, position => position - carried) };
    }
}
