using System.Runtime.InteropServices;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Placement.Cameras;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Association with hindsight, as the graph labelling of von Marcard et al. (Video Inertial Poser, 2018) over one
/// camera's tracklets. Costs count once a picture. The graph is solved in overlapping stretches, so the work grows
/// linearly.
/// </summary>
internal static class TrackletGraph
{
    /// <summary>A position known to within this much says who is who. A vaguer one can only object.</summary>
    public const double VouchingMeters = 0.7;

    /// <summary>No neighbour could make up for a mean cost above this.</summary>
    public const double HopelessCost = 4;

    private const int StretchNodes = 120;
    private const int OverlapNodes = 60;
    private const int NeighbourCount = 16;

    /// <summary>The tracklets that show their subjects.</summary>
    /// <param name="tracklets">Those that are not hopeless.</param>
    /// <param name="earlier">Subjects' last sightings before the first of them.</param>
    /// <param name="kind">The camera's.</param>
    /// <param name="failures">Hears where the best choice could not be found.</param>
    public static List<Tracklet> Choose(
        IEnumerable<Tracklet> tracklets, IReadOnlyList<Candidate> earlier, CameraKind kind, SolveFailures failures)
    {
        var nodes =
            tracklets.OrderBy(node => node.StartSeconds).ThenBy(node => node.Run).ThenBy(node => node.Subject).ToList();
        var costs = nodes
            .Select(node => node.PictureCount
                * (node.MeanCost
                    + earlier
                        .Where(last => last.Subject == node.Subject)
                        .Sum(last =>
                            Between(last, node.Near(isEnd: false), kind, isVouched: true, node.Identity.Doubt))))
            .ToArray();
        var edges = nodes.Select((_, index) => EdgesFrom(nodes, index, kind)).ToArray();
        List<Tracklet> chosen = [];
        for (var first = 0; first < nodes.Count; first += StretchNodes)
        {
            var end = Math.Min(nodes.Count, first + StretchNodes + OverlapNodes);
            var inside = edges[first..end].SelectMany(each => each).Where(edge => edge.Other < end);
            var (isChosen, isSolved) = new Labelling(
                costs[first..end],
                [.. inside.Select(edge => new Edge(edge.One - first, edge.Other - first, edge.Cost))]).Solve();
            if (!isSolved)
            {
                failures.Add(
                    new(
                        SolveStage.Association,
                        new(nodes[first].StartSeconds, nodes[first..end].Max(node => node.EndSeconds))));
            }
            foreach (var index in Enumerable.Range(first, Math.Min(StretchNodes, end - first))
                .Where(index => isChosen[index - first]))
            {
                chosen.Add(nodes[index]);
                edges[index].ForEach(edge => costs[edge.Other] += edge.Cost);
            }
        }

        return chosen;
    }

    /// <summary>The edges to later nodes.</summary>
    private static List<Edge> EdgesFrom(List<Tracklet> nodes, int index, CameraKind kind)
    {
        var node = nodes[index];
        var neighbours = 0;
        var edges = new List<Edge>();
        for (var (next, passed) = (index + 1, 0);
            next < nodes.Count && neighbours < NeighbourCount && passed < StretchNodes;
            next++)
        {
            var other = nodes[next];
            var overlaps = other.StartSeconds <= node.EndSeconds;
            var cost = 0.0;
            passed += overlaps ? 0 : 1;
            if (other.Run == node.Run || (overlaps && other.Subject == node.Subject))
            {
                cost = double.PositiveInfinity;
            }
            else if (overlaps)
            {
                cost = Within(node, other);
            }
            else if (other.Subject == node.Subject)
            {
                var isVouched = node.Identity.IsConvincing || other.Identity.IsConvincing;
                var doubt = Math.Max(node.Identity.Doubt, other.Identity.Doubt);
                cost = Math.Min(node.PictureCount, other.PictureCount)
                    * Between(node.Near(isEnd: true), other.Near(isEnd: false), kind, isVouched, doubt);
                neighbours++;
            }

            if (cost != 0)
                edges.Add(new(index, next, cost));
        }

        return edges;
    }

    private static double Between(Candidate earlier, Candidate later, CameraKind kind, bool isVouched, double doubt)
    {
        var cost = CostWeights.Learned.BetweenCost(Features.Between(earlier, later, kind));
        var leewayMeters = Features.LeewayMeters(kind, later.TimeSeconds - earlier.TimeSeconds);
        return cost > 0 ? cost * doubt / Math.Max(1, leewayMeters * leewayMeters)
            : isVouched && leewayMeters < VouchingMeters ? cost
            : 0;
    }

    private static double Within(Tracklet one, Tracklet other)
    {
        var sum = 0.0;
        foreach (var candidate in other.Candidates.TakeWhile(candidate => candidate.TimeSeconds <= one.EndSeconds))
        {
            var beside = one.Candidates[Stamps.CountUpTo<Candidate>(
                CollectionsMarshal.AsSpan(one.Candidates), candidate.TimeSeconds) - 1];
            sum += beside.TimeSeconds == candidate.TimeSeconds
                ? CostWeights.Learned.WithinCost(Features.Within(beside, candidate))
                : 0;
        }

        return sum;
    }
}
