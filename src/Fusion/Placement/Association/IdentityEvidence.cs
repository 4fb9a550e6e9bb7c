using VipLive.Fusion.Options;
using VipLive.Fusion.Placement.Cameras;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// What shows that a person is the subject, beyond fitting. Everyone who stands still fits everyone else who does,
/// however long they are watched. Following the subject's moves, or sharing an unusual pose, is no coincidence.
/// </summary>
internal sealed class IdentityEvidence(AssociationOptions options)
{
    private Figure? lastPose;
    private double moves;

    public bool IsConvincing => moves >= options.ConvincingMoves;

    /// <summary>The share of an objection from position that still counts.</summary>
    public double Doubt => 1 / (1 + Math.Pow(moves / options.OverridingMoves, 4));

    public void Add(Figure figure, double cost)
    {
        lastPose ??= figure;
        if (cost < options.GoodCost && figure.IsUnusual)
            moves = Math.Max(moves, options.ConvincingMoves);
        if (figure.DistanceTo(lastPose) < options.MoveMeters)
            return;
        lastPose = figure;
        moves = Math.Clamp(
            moves + (cost < options.GoodCost ? 1 : cost > options.BadCost ? -2 : 0), 0, 3 * options.OverridingMoves);
    }

    /// <summary>For when the track may have passed to someone else.</summary>
    public void Weaken() => moves = Math.Min(moves, options.ConvincingMoves - 1);
}
