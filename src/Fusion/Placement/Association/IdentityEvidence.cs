using VipLive.Fusion.Placement.Cameras;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// What shows that a person is the subject, beyond fitting. Everyone who stands still fits everyone else who does,
/// however long they are watched. Following the subject's moves, or sharing an unusual pose, is no coincidence.
/// </summary>
internal sealed class IdentityEvidence
{
    private const double MoveMeters = 0.12;
    private const double GoodCost = -1;
    private const double BadCost = 2;
    private const double ConvincingMoves = 3;

    // This many moves outweigh a disagreement about where the subject is.
    private const double OverridingMoves = 14;

    private Figure? lastPose;
    private double moves;

    public bool IsConvincing => moves >= ConvincingMoves;

    /// <summary>The share of an objection from position that still counts.</summary>
    public double Doubt => 1 / (1 + Math.Pow(moves / OverridingMoves, 4));

    public void Add(Figure figure, double cost)
    {
        lastPose ??= figure;
        if (cost < GoodCost && figure.IsUnusual)
            moves = Math.Max(moves, ConvincingMoves);
        if (figure.DistanceTo(lastPose) < MoveMeters)
            return;
        lastPose = figure;
        moves = Math.Clamp(moves + (cost < GoodCost ? 1 : cost > BadCost ? -2 : 0), 0, 3 * OverridingMoves);
    }

    /// <summary>For when the track may have passed to someone else.</summary>
    public void Weaken() => moves = Math.Min(moves, ConvincingMoves - 1);
}
