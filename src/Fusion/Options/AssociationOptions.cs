using VipLive.Fusion.Model;

namespace VipLive.Fusion.Options;

/// <summary>
/// How detections are given to subjects. Costs are log odds against, on the scale of the learned ones.
/// </summary>
internal sealed record AssociationOptions
{
    /// <summary>A detection this unlike the subject is of no use even if it does show them.</summary>
    public double UselessCost { get; init; } = 7;

    /// <summary>A position known to within this much says who is who. A vaguer one can only object.</summary>
    public double VouchingMeters { get; init; } = 0.7;

    /// <summary>
    /// Where nobody has been seen besides the subjects, a person who fits badly is more likely a subject with a slipped
    /// sensor.
    /// </summary>
    [MayBeNegative]
    public double NoCrowdCost { get; init; } = -3.5;

    public double CrowdMemorySeconds { get; init; } = 20;

    /// <summary>
    /// One sensor can slip, but each further one that contradicts the picture costs this, however well the rest fits.
    /// </summary>
    public double ContradictionCost { get; init; } = 2.5;

    /// <summary>How far hands and feet go, on average, in one move.</summary>
    public double MoveMeters { get; init; } = 0.12;

    /// <summary>A person follows a move if they fit better than this afterwards.</summary>
    [MayBeNegative]
    public double GoodCost { get; init; } = -1;

    /// <summary>A move after which they fit worse than this counts against them.</summary>
    public double BadCost { get; init; } = 2;

    public double ConvincingMoves { get; init; } = 3;

    /// <summary>This many moves outweigh a disagreement about where the subject is.</summary>
    public double OverridingMoves { get; init; } = 14;

    /// <summary>
    /// In refinement, the least cost of a person without such evidence, so that another tracklet must vouch for them.
    /// </summary>
    public double UnprovenCost { get; init; } = 0.3;

    /// <summary>In refinement, no neighbour could make up for a mean cost above this.</summary>
    public double HopelessCost { get; init; } = 4;

    /// <summary>Live, what a track's cost is averaged over.</summary>
    public double MemorySeconds { get; init; } = 1;

    /// <summary>Live, what is kept of that when the track may have passed to someone else.</summary>
    public double DoubtfulSeconds { get; init; } = 0.05;

    /// <summary>Live, how long a person is watched without a position to go by.</summary>
    public double WatchedSeconds { get; init; } = 0.15;

    /// <summary>By how much they must then beat anyone else.</summary>
    public double ClearMargin { get; init; } = 3;

    /// <summary>What they must then cost less than.</summary>
    [MayBeNegative]
    public double ProvenCost { get; init; } = -2;
}
