using System.Runtime.InteropServices;
using VipLive.Fusion.Factors;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Options;
using VipLive.Sessions;

namespace VipLive.Fusion.Placement.Association;

/// <summary>
/// Association with hindsight, as the graph labelling of von Marcard et al. (Video Inertial Poser, 2018) over one
/// camera's tracklets. Costs count once a picture. The graph is solved in overlapping stretches, so the work grows
/// linearly.
/// </summary>
internal sealed class TrackletGraph(CameraKind kind, AssociationOptions options)
{
    private const int StretchNodes = 120;
    private const int OverlapNodes = 60;
    private const int NeighbourCount = 16;

    private readonly AssociationRule rule = new(options);

    /// <summary>The tracklets that show their subjects.</summary>
    /// <param name="tracklets">Those that are not hopeless.</param>
    /// <param name="earlier">Subjects' last sightings before the first of them.</param>
    /// <param name="failures">Hears where the best choice could not be found.</param>
    public List<Tracklet> Choose(
        IEnumerable<Tracklet> tracklets, IReadOnlyList<Candidate> earlier, SolveFailures failures)
    {
        var nodes =
            tracklets.OrderBy(node => node.StartSeconds).ThenBy(node => node.Run).ThenBy(node => node.Subject).ToList();
        var costs = nodes
            .Select(node => node.PictureCount
                * (node.MeanCost
                    + earlier
                        .Where(last => last.Subject == node.Subject)
                        .Sum(last =>
                            Between(last, node.Near(isEnd: false), isIdentified: true, node.Identity.Doubt))))
            .ToArray();
        var edges = nodes.Select((_, index) => EdgesFrom(nodes, index)).ToArray();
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
    private List<Edge> EdgesFrom(List<Tracklet> nodes, int index)
    {
        var node = nodes[index];
        var neighbours = 0;
        var edges = new List<Edge>();
        var passed = 0;
        for (var next = index + 1;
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
                var isIdentified = node.Identity.IsConvincing || other.Identity.IsConvincing;
                var doubt = Math.Max(node.Identity.Doubt, other.Identity.Doubt);
                cost = Math.Min(node.PictureCount, other.PictureCount)
                    * Between(node.Near(isEnd: true), other.Near(isEnd: false), isIdentified, doubt);
                neighbours++;
            }

            if (cost != 0)
                edges.Add(new(index, next, cost));
        }

        return edges;
    }

    /// <param name="isIdentified">
    /// Whether either is known to be the subject. Two strangers gain nothing by agreeing.
    /// </param>
    private double Between(Candidate earlier, Candidate later, bool isIdentified, double doubt)
    {
        var cost = rule.Cost(Displacement.Between(earlier, later, kind), doubt);
        return isIdentified ? cost : Math.Max(0, cost);
    }

    private static double Within(Tracklet one, Tracklet other)
    {
        var sum = 0.0;
        foreach (var candidate in other.Candidates.TakeWhile(candidate => candidate.TimeSeconds <= one.EndSeconds))
        {
            var beside = one.Candidates[Stamps.CountUpTo<Candidate>(
                CollectionsMarshal.AsSpan(one.Candidates), candidate.TimeSeconds) - 1];
            sum += beside.TimeSeconds == candidate.TimeSeconds
                ? AssociationRule.Together(beside, candidate)
                : 0;
        }

        return sum;
    }
}
