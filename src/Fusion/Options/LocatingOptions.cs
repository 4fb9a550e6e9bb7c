using VipLive.Fusion.Model;
using static VipLive.Fusion.Model.Angles;

namespace VipLive.Fusion.Options;

/// <summary>
/// When a search has found how a camera looks at a subject. Errors are distances of landmarks from their keypoints'
/// rays.
/// </summary>
internal sealed record LocatingOptions
{
    /// <summary>A track that fits worse than this, on average, is someone else.</summary>
    public double AcceptedMeters { get; init; } = 0.11;

    /// <summary>The error of a picture that no track explains.</summary>
    public double MissMeters { get; init; } = 0.15;

    /// <summary>How far from where compasses point a view is sought first.</summary>
    public double CompassErrorRadians { get; init; } = 20 * Degree;

    /// <summary>The subject's figures in another order must fit this much worse for a find to count.</summary>
    public double ClearRatio { get; init; } = 1.2;

    /// <summary>
    /// Everyone holds the calibration pose a little differently, and the best holder fits every subject's figure best.
    /// A rival must be this much worse.
    /// </summary>
    public double LookalikeMeters { get; init; } = 0.065;

    /// <summary>One picture tells two people apart if their costs of association differ by this much.</summary>
    public double TellingCost { get; init; } = 5;

    /// <summary>How long pictures must do so.</summary>
    public double TellingSeconds { get; init; } = 0.25;

    /// <summary>A track that costs another subject less than this is theirs.</summary>
    [MayBeNegative]
    public double TakenCost { get; init; } = -2;

    /// <summary>
    /// A search overrules the solver only with less than this share of its error, and from clearly elsewhere.
    /// </summary>
    public double ClearGain { get; init; } = 0.85;

    /// <summary>What counts as clearly elsewhere.</summary>
    public double ClearTurnRadians { get; init; } = 12 * Degree;

    /// <summary>The same for the delay.</summary>
    public double ClearDelaySeconds { get; init; } = 0.06;

    /// <summary>
    /// When a camera sees nobody whom it knows, the subject has usually just left, so another view must fit this well.
    /// </summary>
    public double RefoundMeters { get; init; } = 0.07;

    /// <summary>It must also do so for this long.</summary>
    public double ShortestSearchSeconds { get; init; } = 2.5;
}
