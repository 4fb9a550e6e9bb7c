namespace VipLive.Fusion.Placement.Association;

/// <summary>What it costs to choose both of two nodes. Infinite if they exclude each other.</summary>
internal readonly record struct Edge(int One, int Other, double Cost)
{
    public bool IsConflict => double.IsPositiveInfinity(Cost);
}

/// <summary>
/// A choice of nodes, each with a cost of its own and costs shared with others. The cheapest choice is wanted.
/// </summary>
internal sealed record Labelling(double[] Costs, IReadOnlyList<Edge> Edges)
{
    /// <summary>Trying every choice of this many nodes is quicker than setting a solver up.</summary>
    public const int LargestEnumerated = 10;

    public double CostOf(bool[] isChosen) =>
        Costs.Where((_, node) => isChosen[node]).Sum() + Edges.Where(edge => isChosen[edge.One] && isChosen[edge.Other])
            .Sum(edge => edge.Cost);

    /// <summary>Settles the nodes whose fate no other can change, and solves each connected part of the rest.</summary>
    /// <param name="solvePart">
    /// For parts too large to enumerate; by default the <see cref="IntegerProgramme"/>. Null if it fails.
    /// </param>
    /// <returns>The choice, and whether every part was solved. One that was not is chosen greedily.</returns>
    public (bool[] IsChosen, bool IsSolved) Solve(Func<Labelling, bool[]?>? solvePart = null)
    {
        var isSolved = true;
        var neighbours = Array.ConvertAll(Costs, _ => new List<(int Node, double Cost)>());
        foreach (var (one, other, cost) in Edges)
        {
            neighbours[one].Add((other, cost));
            neighbours[other].Add((one, cost));
        }

        var costs = (double[])Costs.Clone();
        var isChosen = Settle(costs, neighbours);
        for (var first = 0; first < costs.Length; first++)
        {
            if (isChosen[first] is not null)
                continue;
            var nodes = new List<int> { first };
            var places = new Dictionary<int, int> { [first] = 0 };
            var edges = new List<Edge>();
            for (var place = 0; place < nodes.Count; place++)
            {
                foreach (var (node, cost) in neighbours[nodes[place]].Where(each => isChosen[each.Node] is null))
                {
                    if (places.TryAdd(node, nodes.Count))
                        nodes.Add(node);
                    if (places[node] > place)
                        edges.Add(new(place, places[node], cost));
                }
            }

            var part = new Labelling([.. nodes.Select(node => costs[node])], edges);
            var choice = nodes.Count <= LargestEnumerated
                ? part.Enumerate()
                : (solvePart ?? IntegerProgramme.Solve)(part);
            isSolved &= choice is not null;
            foreach (var (node, isIn) in nodes.Zip(choice ?? part.ChooseGreedily()))
                isChosen[node] = isIn;
        }

        return (Array.ConvertAll(isChosen, each => each!.Value), isSolved);
    }

    /// <summary>The cheapest of all choices, for a few nodes.</summary>
    public bool[] Enumerate()
    {
        var best = 0;
        var bestCost = 0.0;
        void Extend(int node, int chosen, double cost)
        {
            if (cost < bestCost)
            {
                best = chosen;
                bestCost = cost;
            }
            for (var next = node; next < Costs.Length; next++)
            {
                var added = Costs[next];
                for (var index = 0; index < Edges.Count; index++)
                {
                    var (one, other, shared) = Edges[index];
                    added += (one == next && (chosen >> other & 1) == 1) || (other == next && (chosen >> one & 1) == 1)
                        ? shared
                        : 0;
                }

                if (double.IsFinite(added))
                    Extend(next + 1, chosen | 1 << next, cost + added);
            }
        }

        Extend(0, 0, 0);
        return [.. Costs.Select((_, node) => (best >> node & 1) == 1)];
    }

    /// <summary>Takes the node that gains most, for as long as one gains.</summary>
    private bool[] ChooseGreedily()
    {
        var isChosen = new bool[Costs.Length];
        var added = (double[])Costs.Clone();
        while (added.Index().MinBy(each => each.Item) is { Item: < 0, Index: var best })
        {
            isChosen[best] = true;
            added[best] = double.PositiveInfinity;
            foreach (var (one, other, cost) in Edges.Where(edge => edge.One == best || edge.Other == best))
                added[one == best ? other : one] += cost;
        }

        return isChosen;
    }

    /// <summary>
    /// Drops nodes that never pay and takes those that always do, whose edges then pass into their neighbours' costs.
    /// </summary>
    private static bool?[] Settle(double[] costs, List<(int Node, double Cost)>[] neighbours)
    {
        var isChosen = new bool?[costs.Length];
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            for (var node = 0; node < costs.Length; node++)
            {
                if (isChosen[node] is not null)
                    continue;
                var atBest = costs[node];
                var atWorst = costs[node];
                foreach (var (other, cost) in neighbours[node])
                {
                    if (isChosen[other] is null)
                    {
                        atBest += Math.Min(0, cost);
                        atWorst += Math.Max(0, cost);
                    }
                }

                if (atBest < 0 && atWorst >= 0)
                    continue;
                isChosen[node] = atBest < 0;
                hasChanged = true;
                foreach (var (other, cost) in atBest < 0 ? neighbours[node] : [])
                    costs[other] += cost;
            }
        }

        return isChosen;
    }
}
