using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// What it costs to choose candidates together. Live association and the graph of tracklets both go by this.
/// </summary>
internal sealed class AssociationRule(AssociationOptions options)
{
    /// <summary>What it costs that two subjects are these two people of one picture.</summary>
    public static double Together(Candidate one, Candidate other) =>
        CostWeights.Learned.WithinCost(Features.Within(one, other));

    public bool IsUsable(Candidate candidate) => candidate.Cost < options.UselessCost;

    /// <summary>Whether a position is sharp enough, and agrees well enough, to say who is who.</summary>
    public bool Vouches(Displacement displacement) =>
        displacement.Cost < 0 && displacement.LeewayMeters < options.VouchingMeters;

    /// <summary>
    /// What a displacement adds to a candidate's cost: a gain if it vouches for them, or else an objection.
    /// </summary>
    /// <param name="doubt">See <see cref="IdentityEvidence.Doubt"/>.</param>
    public double Cost(Displacement displacement, double doubt) => Vouches(displacement)
        ? displacement.Cost
        : Math.Max(0, displacement.Cost) * doubt / Math.Max(1, displacement.LeewayMeters * displacement.LeewayMeters);
}

/// <summary>How far a candidate stands from where their subject was expected.</summary>
/// <param name="Cost">The learned cost between frames.</param>
/// <param name="LeewayMeters">How far the subject may have strayed since their position was known.</param>
internal readonly record struct Displacement(double Cost, double LeewayMeters)
{
    /// <summary>Where nothing is known of the position.</summary>
    public static Displacement Unknown => new(0, double.PositiveInfinity);

    /// <summary>From an earlier candidate of the same subject.</summary>
    public static Displacement Between(Candidate earlier, Candidate later, CameraKind kind) => new(
        CostWeights.Learned.BetweenCost(Features.Between(earlier, later, kind)),
        Features.LeewayMeters(kind, later.TimeSeconds - earlier.TimeSeconds));

    /// <summary>From where the subject is being tracked, which a camera last confirmed some time ago.</summary>
    public static Displacement FromTracked(
        Candidate candidate, CameraPose camera, CameraKind kind, double unseenSeconds)
    {
        var leewayMeters = Features.LeewayMeters(kind, unseenSeconds);
        var shift = candidate.CameraPosition - camera.Position;
        return double.IsFinite(leewayMeters)
            ? new(
                CostWeights.Learned.BetweenCost(Features.Between(shift, candidate.Sight, leewayMeters, 0)),
                leewayMeters)
            : Unknown;
    }
}
