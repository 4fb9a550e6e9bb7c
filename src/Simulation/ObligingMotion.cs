using System.Collections.Immutable;
using VipLive.Body;

namespace VipLive.Simulation;

/// <summary>A motion that, when asked, comes to a stop where it is, holds its calibration pose, and then goes on.</summary>
internal sealed class ObligingMotion(IMotion motion) : IMotion
{
    private const double EaseSeconds = 1;
    private const double HoldSeconds = 3.5;
    private const double PauseSeconds = HoldSeconds + 2 * EaseSeconds;

    // Sensors that read a little ahead of each other must all see the same motion.
    private const double MarginSeconds = 0.1;

    private readonly Lock gate = new();
    private readonly Pose held = motion.PoseAt(0);
    private ImmutableList<double> pauseStarts = [];
    private double latestSeconds;

    public Proportions Proportions => motion.Proportions;
    public CalibrationPose HeldPose => motion.HeldPose;

    /// <summary>Pauses after the latest pose that has been read, which so stays true, or after the pause under way.</summary>
    public void HoldPose()
    {
        lock (gate)
        {
            var lastSeconds = pauseStarts.LastOrDefault(double.NegativeInfinity);
            if (lastSeconds + EaseSeconds < latestSeconds)
                pauseStarts = pauseStarts.Add(Math.Max(latestSeconds + MarginSeconds, lastSeconds + PauseSeconds));
        }
    }

    public Pose PoseAt(double timeSeconds)
    {
        var pose = motion.PoseAt(MovingSeconds(timeSeconds));
        var weight = SincePauses(timeSeconds)
            .Sum(seconds => Curves.Ease(seconds, 0, EaseSeconds) - Curves.Ease(seconds, EaseSeconds + HoldSeconds, PauseSeconds));
        return weight > 0 ? TowardsHeld(pose, weight) : pose;
    }

    /// <summary>It slows down just as the held pose takes over.</summary>
    public double MovingSeconds(double timeSeconds) =>
        timeSeconds - SincePauses(timeSeconds).Sum(seconds => EasedSeconds(seconds) - EasedSeconds(seconds - EaseSeconds - HoldSeconds));

    /// <summary>The integral of an ease that starts at time 0.</summary>
    private static double EasedSeconds(double seconds)
    {
        var x = Math.Clamp(seconds / EaseSeconds, 0, 1);
        return EaseSeconds * x * x * x * x * (2.5 + x * (x - 3)) + Math.Max(0, seconds - EaseSeconds);
    }

    private IEnumerable<double> SincePauses(double timeSeconds)
    {
        lock (gate)
        {
            latestSeconds = Math.Max(latestSeconds, timeSeconds);
            return pauseStarts.Select(start => timeSeconds - start);
        }
    }

    private Pose TowardsHeld(Pose pose, double weight)
    {
        var turn = Rotation.AboutY((pose.WorldFrom(Joint.Pelvis) * held.WorldFrom(Joint.Pelvis).Inverse()).YawRadians);
        var pelvis = pose.Position(Joint.Pelvis);
        return Pose.FromWorldRotations(
            Proportions,
            pelvis with { Y = double.Lerp(pelvis.Y, held.Position(Joint.Pelvis).Y, weight) },
            [.. Skeleton.Joints.Select(bone => Rotation.Slerp(pose.WorldFrom(bone), turn * held.WorldFrom(bone), weight))]);
    }
}
