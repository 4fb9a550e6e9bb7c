using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Priors.Ground;

/// <summary>How the poses that are put out have their planted feet held. See <see cref="FootLock"/>.</summary>
internal sealed record FootLockOptions
{
    public bool IsUsed { get; init; } = true;

    /// <summary>A foot begins to be held at this probability of being planted. At a half it is held wholly.</summary>
    public double LeastProbability { get; init; } = 0.15;

    /// <summary>One that moves faster than this is let go, whatever the predictor says.</summary>
    public double FastestMetersPerSecond { get; init; } = 1.2;

    /// <summary>One that has been held this far from its estimate slides after it.</summary>
    public double FurthestMeters { get; init; } = 0.12;

    /// <summary>The same once it has stood for much longer than a step's stance.</summary>
    public double StandingMeters { get; init; } = 0.015;

    public double StanceSeconds { get; init; } = 1.5;

    public double FurthestRadians { get; init; } = 12 * Degree;

    /// <summary>The time in which a lifted foot goes back to its estimate.</summary>
    public double ReleaseSeconds { get; init; } = 0.1;

    /// <summary>A planted foot that is higher than this stands on something else.</summary>
    public double HighestMeters { get; init; } = 0.06;

    /// <summary>One that is deeper than this is on a lower step.</summary>
    public double DeepestMeters { get; init; } = 0.2;

    /// <summary>A leg whose knee is lower than about this kneels or lies, and keeps its flexion.</summary>
    public double KneelingMeters { get; init; } = 0.14;

    /// <summary>The height over which the floor takes hold of a foot that comes down.</summary>
    public double CushionMeters { get; init; } = 0.008;

    /// <summary>The share of the feet's shift that the whole body makes, so that the legs turn less.</summary>
    [MayBeZero]
    public double BodyShare { get; init; } = 0.5;

    /// <summary>The time constant with which a foot follows its correction. Refinement filters both ways.</summary>
    public double FootSeconds { get; init; } = 0.02;

    public double LiveFootSeconds { get; init; } = 0.02;

    /// <summary>How many times as slowly the pelvis follows.</summary>
    public double PelvisSlowness { get; init; } = 2;

    /// <summary>How far an ankle may miss its place to spare the knee a change of angle.</summary>
    public double BendingMetersPerRadian { get; init; } = 0.03;

    /// <summary>The same for a leg that is too short. Its foot then hovers, which shows less than sinking.</summary>
    public double StraighteningMetersPerRadian { get; init; } = 0.2;

    public double FurthestToeRadians { get; init; } = 70 * Degree;
}
