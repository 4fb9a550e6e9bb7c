using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>
/// The first priors of headings and mountings, and when live tracking takes a pose to be held. Priors are standard
/// deviations.
/// </summary>
internal sealed record StartOptions
{
    /// <summary>How far a sensor's forward axis is from the subject's facing.</summary>
    public double ForwardRadians { get; init; } = 16 * Degree;

    /// <summary>How far magnetic sensors disagree about north.</summary>
    public double NorthRadians { get; init; } = 12 * Degree;

    /// <summary>The prior of a mounting that the pose gave. The pose itself is a factor, so this is loose.</summary>
    public double MountingRadians { get; init; } = 45 * Degree;

    /// <summary>The prior of a sensor's mounting on a camera.</summary>
    public double CameraMountingRadians { get; init; } = 10 * Degree;

    /// <summary>
    /// The priors of a saved heading and mounting. North differs from place to place, and straps sit differently each
    /// day. Within a session neither changes, but a recording often starts just after the pose, when the calibration
    /// in force is still as wrong as the pose was.
    /// </summary>
    public double SavedRadians { get; init; } = 10 * Degree;

    public double SavedMountingRadians { get; init; } = 10 * Degree;

    public double SavedLeverArmMeters { get; init; } = 0.04;

    public double SavedLengthMeters { get; init; } = 0.005;

    /// <summary>The prior of a heading after a reset.</summary>
    public double ResetRadians { get; init; } = 10 * Degree;

    /// <summary>After a silence this long, a sensor may have restarted.</summary>
    public double RejoinSeconds { get; init; } = 1;

    /// <summary>It has, if its heading is then this far from where its bone is.</summary>
    public double RestartedRadians { get; init; } = 35 * Degree;

    /// <summary>The prior of the heading that it then gets.</summary>
    public double RejoinedRadians { get; init; } = 25 * Degree;

    /// <summary>How long someone must keep still for that to be the calibration pose.</summary>
    public double HoldSeconds { get; init; } = 1.5;

    /// <summary>How much of a stated pose is used, at the most.</summary>
    public double LongestHoldSeconds { get; init; } = 3;

    /// <summary>
    /// The most <see cref="Stillness.Movement"/> in such a pose. Any more, and any pause would pass for it.
    /// </summary>
    public double ClearlyStill { get; init; } = 0.75;

    /// <summary>The same for arms, which may sink a little when they are held out.</summary>
    public double ClearlyStillArm { get; init; } = 1.5;

    /// <summary>How long someone must stand still for a saved calibration's free headings to be found.</summary>
    public double UprightSeconds { get; init; } = 0.5;

    /// <summary>The most <see cref="Stillness.Movement"/> meanwhile.</summary>
    public double UprightMovement { get; init; } = 0.6;

    /// <summary>How far a bone may lean from standing meanwhile.</summary>
    public double UprightRadians { get; init; } = 35 * Degree;
}
