using VipLive.Fusion.Placement.Association;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Association;

public sealed class LabellingTests
{
    [Fact]
    public void APartThatCannotBeSolvedIsChosenGreedilyAndReported()
    {
        var costs = Enumerable.Range(0, 12).Select(node => node % 2 == 0 ? -2.0 : -1).ToArray();
        var row = new Labelling(
            costs, [.. Enumerable.Range(0, 11).Select(node => new Edge(node, node + 1, double.PositiveInfinity))]);

        var (isChosen, isSolved) = row.Solve(solvePart: _ => null);

        Assert.False(isSolved);
        Assert.Equal(costs.Select(cost => cost == -2), isChosen);
        Assert.True(row.Solve().IsSolved);
    }

    [Fact]
    public void TheIntegerProgrammeFindsWhatBruteForceDoes()
    {
        foreach (var problem in Enumerable.Range(0, 40).Select(seed => Graph(seed, 2 + seed % 10)))
            Assert.Equal(BruteForce(problem), problem.CostOf(IntegerProgramme.Solve(problem)!), 1e-9);
    }

    [Fact]
    public void SettlingAndSplittingKeepTheOptimum()
    {
        foreach (var problem in Enumerable.Range(100, 120).Select(seed => Graph(seed, 1 + seed % 13)))
            Assert.Equal(BruteForce(problem), problem.CostOf(problem.Solve().IsChosen), 1e-9);
    }

    [Fact]
    public void EnumerationFindsWhatBruteForceDoes()
    {
        foreach (var problem in Enumerable.Range(300, 60)
            .Select(seed => Graph(seed, 1 + seed % Labelling.LargestEnumerated)))
        {
            Assert.Equal(BruteForce(problem), problem.CostOf(problem.Enumerate()), 1e-9);
        }
    }

    [Fact]
    public void TheBestSingleNodeIsGivenUpForTwoThatItExcludes() =>
        Assert.Equal(
            [true, false, true],
            new Labelling([-2, -3, -2], [new(0, 1, double.PositiveInfinity), new(1, 2, double.PositiveInfinity)])
                .Solve().IsChosen);

    /// <summary>Costs are in hundredths, which the programme's whole numbers hold exactly.</summary>
    private static Labelling Graph(int seed, int nodeCount)
    {
        var noise = new Noise((ulong)seed);
        var edges =
            from one in Enumerable.Range(0, nodeCount)
            from other in Enumerable.Range(0, one)
            let own = noise[one][other]
            where own["present"].Chance(seed % 2 == 0 ? 0.2 : 0.6)
            select new Edge(
                one, other, own["conflict"].Chance(0.3) ? double.PositiveInfinity : Math.Round(own.Uniform(-3, 3), 2));
        return new(
            [.. Enumerable.Range(0, nodeCount).Select(node => Math.Round(noise["cost"][node].Uniform(-4, 3), 2))],
            [.. edges]);
    }

    private static double BruteForce(Labelling problem) => Enumerable.Range(0, 1 << problem.Costs.Length)
        .Min(bits => problem.CostOf([.. problem.Costs.Select((_, node) => (bits >> node & 1) == 1)]));
}
