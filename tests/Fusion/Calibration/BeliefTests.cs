using MathNet.Numerics.LinearAlgebra;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;

namespace VipLive.Fusion.Tests;

public sealed class BeliefTests
{
    private const int Count = 11;

    private readonly Matrix<double> information = new Random(1).PositiveDefinite(Count);
    private readonly Vector<double> pull = new Random(2).Vector(Count);
    private readonly Belief belief = new(Count);

    public BeliefTests() => belief.Add(SummaryOf([.. Enumerable.Range(0, Count)], information, pull));

    internal static Summary SummaryOf(int[] places, Matrix<double> information, Vector<double> pull)
    {
        double[] upper = [.. information.EnumerateRows().SelectMany((row, index) => row.Skip(index))];
        var fit = new FitTotals(new(new() { Subjects = [] }, SelfCalibration.None, new()));
        return new(places, upper, [.. pull], fit, new(groupCount: 0), IsAnyoneInView: false);
    }

    [Fact]
    public void ValuesAndDeviationsMatchADenseSolve()
    {
        belief.AddPrior(new(4, Mean: 3, Deviation: 0.5));
        information[4, 4] = information[4, 4] + 4;
        pull[4] += 12;

        var (values, deviations) = belief.Solve([9, 4])!.Value;

        Dense.AssertNear(information.Solve(pull), values);
        var covariance = information.Inverse();
        Dense.AssertNear(Vector<double>.Build.Dense([covariance[9, 9], covariance[4, 4]]).PointwiseSqrt(), deviations);
    }

    [Fact]
    public void AdvancingMovesAValueByItsRate()
    {
        belief.Advance(value: 2, rate: 7, seconds: 3);

        var expected = information.Solve(pull);
        expected[2] += 3 * expected[7];
        Dense.AssertNear(expected, belief.Solve([])!.Value.Values);
    }

    [Fact]
    public void ASuccessorIsLessSureByWhatItMayWander()
    {
        belief.Succeed(5, stiffness: 4);

        Assert.Equal(Math.Sqrt(information.Inverse()[5, 5] + 0.25), belief.Solve([5])!.Value.Deviations[0], 1e-9);
    }

    [Fact]
    public void AConstantThatNothingIsKnownOfHasNoSolution()
    {
        belief.Succeed(5, stiffness: 0);

        Assert.Null(belief.Solve([]));
    }
}
