using System.Runtime.InteropServices;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>
/// The steps that a filter took, kept so as to retrace them: the modified Bryson-Frazier smoother, which inverts no
/// matrix. Going back, it carries a vector λ such that the smoothed variables are the filtered ones plus P λ.
/// <list type="bullet">
/// <item>A transition x ← F x takes λ to Fᵀ λ.</item>
/// <item>A measurement h·x with innovation r of variance s takes λ to λ + h (r - λ·P h) / s.</item>
/// <item>Added noise leaves it alone.</item>
/// </list>
/// </summary>
internal sealed class FilterJournal
{
    private readonly List<Step> steps = [];
    private readonly List<StateRow> rows = [];
    private readonly List<Knot> knots = [];
    private StateRow adjoint;

    private enum StepKind
    {
        Coupled,
        Decayed,
        Observed,
        Marked,
    }

    public void Coupled(int variable, in StateRow weights)
    {
        steps.Add(new(StepKind.Coupled, variable));
        rows.Add(weights);
    }

    public void Decayed(int variable, double factor) => steps.Add(new(StepKind.Decayed, variable, factor));

    public void Observed(in StateRow weights, in StateRow covariance, double precision, double pull)
    {
        steps.Add(new(StepKind.Observed, Factor: precision, Pull: pull));
        rows.Add(weights);
        rows.Add(covariance);
    }

    /// <summary>Notes an instant at which the smoothed attitude is wanted.</summary>
    public void Mark(Knot knot, ErrorState state)
    {
        steps.Add(new(StepKind.Marked, knots.Count));
        knots.Add(knot);
        for (var axis = 0; axis < 3; axis++)
            rows.Add(state.CovarianceWith(ErrorState.Attitude + axis));
    }

    /// <summary>
    /// Returns the knots with their hindsight, and empties the journal. It may then be given the stretch before.
    /// </summary>
    public Knot[] Retrace()
    {
        var kept = CollectionsMarshal.AsSpan(rows);
        var end = kept.Length;
        for (var index = steps.Count - 1; index >= 0; index--)
        {
            var (kind, place, factor, pull) = steps[index];
            switch (kind)
            {
                case StepKind.Coupled:
                    adjoint.Add(kept[--end], adjoint[place]);
                    break;
                case StepKind.Decayed:
                    adjoint[place] *= factor;
                    break;
                case StepKind.Observed:
                    end -= 2;
                    adjoint.Add(kept[end], pull - factor * adjoint.Dot(kept[end + 1]));
                    break;
                default:
                    end -= 3;
                    var turn = new Vector3D(
                        adjoint.Dot(kept[end]), adjoint.Dot(kept[end + 1]), adjoint.Dot(kept[end + 2]));
                    knots[place] = knots[place] with { Hindsight = Rotation.Exp(turn) };
                    break;
            }
        }

        var retraced = knots.ToArray();
        steps.Clear();
        rows.Clear();
        knots.Clear();
        return retraced;
    }

    private readonly record struct Step(StepKind Kind, int Place = 0, double Factor = 0, double Pull = 0);
}

/// <summary>An instant at which the filter turned its orientation, in the world's axes.</summary>
internal readonly record struct Knot(double TimeSeconds, KnotKind Kind, Rotation Turn)
{
    /// <summary>The further turn that later samples call for.</summary>
    public Rotation Hindsight { get; init; }
}

internal enum KnotKind
{
    /// <summary>By the measurements since the knot before.</summary>
    Corrected,

    /// <summary>To a new north, which holds for the earlier samples too.</summary>
    FoundNorth,

    /// <summary>To a new start, which says nothing of the earlier samples.</summary>
    Began,
}
