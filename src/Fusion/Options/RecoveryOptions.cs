using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>When a part of a body has lost its keypoints, and how a search for it is judged.</summary>
internal sealed record RecoveryOptions
{
    /// <summary>Whether every part that is seen counts as lost.</summary>
    public bool SearchesAlways { get; init; }

    /// <summary>A part whose keypoints are further off than this, on average, does not fit.</summary>
    public double LostMeters { get; init; } = 0.11;

    /// <summary>Less sure keypoints have no say in that.</summary>
    public double SureConfidence { get; init; } = 0.5;

    /// <summary>It is lost once it has not fitted for this long. A detector's own mistakes rarely last so.</summary>
    public double LastingSeconds { get; init; } = 0.2;

    /// <summary>
    /// In a search, a keypoint lets go beyond this distance. It is wide, since there the trunk cannot give way to a
    /// limb.
    /// </summary>
    public double KeypointMeters { get; init; } = 0.05;

    public double KeypointWeight { get; init; } = 3;

    /// <summary>The learned spread counts twice over: whatever has lost the fit is probably not a usual pose.</summary>
    public double PriorWeight { get; init; } = 1.0 / 8;

    public double LimitRadians { get; init; } = 5 * Degree;

    /// <summary>
    /// By how much a find must be likelier, as a logarithm. The solver knows the frames before and after, so a near tie
    /// goes to it.
    /// </summary>
    public double ClearGain { get; init; } = 4;

    /// <summary>Live, a pose that was found for an older frame than this no longer describes the subject.</summary>
    public double StaleSeconds { get; init; } = 0.6;

    /// <summary>Live, the pause between searches.</summary>
    public double ShortestPauseSeconds { get; init; } = 0.2;

    /// <summary>
    /// Searches that find nothing come ever more rarely, up to this, so that a misfit which they cannot mend costs
    /// little.
    /// </summary>
    public double LongestPauseSeconds { get; init; } = 1.6;
}
