using VipLive.Body;

namespace VipLive.Simulation;

/// <summary>A person who holds a calibration pose at time 0 and then moves. Safe to use from several threads.</summary>
internal interface IMotion
{
    Proportions Proportions { get; }

    CalibrationPose HeldPose { get; }

    /// <summary>The pose at any time, before 0 too. It changes smoothly enough to be differentiated twice.</summary>
    Pose PoseAt(double timeSeconds);

    /// <summary>The time without the pauses. The flesh under a sensor shifts by this clock, and so rests when the body does.</summary>
    double MovingSeconds(double timeSeconds) => timeSeconds;
}

/// <summary>Remembers recent poses, since all of a subject's sensors ask for the same ones.</summary>
internal sealed class CachedMotion(IMotion motion) : IMotion
{
    private readonly Entry?[] entries = new Entry?[1021];

    private sealed record Entry(long Nanoseconds, Pose Pose);

    public Proportions Proportions => motion.Proportions;
    public CalibrationPose HeldPose => motion.HeldPose;

    public double MovingSeconds(double timeSeconds) => motion.MovingSeconds(timeSeconds);

    public Pose PoseAt(double timeSeconds)
    {
        var nanoseconds = (long)Math.Round(timeSeconds * 1e9);
        var slot = (ulong)nanoseconds % (ulong)entries.Length;
        var entry = entries[slot];
        if (entry?.Nanoseconds != nanoseconds)
            entries[slot] = entry = new(nanoseconds, motion.PoseAt(nanoseconds * 1e-9));
        return entry.Pose;
    }
}
