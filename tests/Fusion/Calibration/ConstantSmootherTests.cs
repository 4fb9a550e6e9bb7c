using MathNet.Numerics.LinearAlgebra;
using VipLive.Fusion.Calibration;
using VipLive.Fusion.Model;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;

namespace VipLive.Fusion.Tests;

public sealed class ConstantSmootherTests
{
    private const int Heading = 0;
    private const int HeadingRate = 1;
    private const int Mounting = 2;
    private const double LargestStep = 1e3;

    private static readonly int[] Places = [.. Enumerable.Range(0, 5)];

    private static readonly Session Wearer = new() { Subjects = [new() { Id = "a", HeightMeters = 1.7 }] };

    private readonly ConstantLayout layout = Layout(LargestStep);
    private readonly List<Stretch> stretches = [];
    private readonly List<(Matrix<double> Information, Vector<double> Pull)> measured = [];

    public ConstantSmootherTests()
    {
        var random = new Random(3);
        foreach (var startSeconds in (double[])[10, 14, 21, 22, 30])
        {
            var stretch = new Stretch(
                new(startSeconds, 0.05, 20), new(layout.Session), new(layout, startSeconds), [Chain.Split(Wearer)[0]]);
            measured.Add((100 * random.PositiveDefinite(Places.Length), 100 * random.Vector(Places.Length)));
            stretch.Summaries[0] = BeliefTests.SummaryOf(Places, measured[^1].Information, measured[^1].Pull);
            stretches.Add(stretch);
        }

        stretches[2].Restarts[Heading] = new(Heading, 0.7, 0.1);
        stretches[3].Restarts[Mounting + 1] = new(Mounting + 1, -0.4, 0.2);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void DriftingRestartedAndFixedConstantsMatchADenseSolve(int foldedCount)
    {
        var smoother = new ConstantSmoother(layout);
        stretches[..foldedCount].ForEach(smoother.Fold);

        smoother.Solve(stretches[foldedCount..]);

        var (information, pull, selections) = JointProblem();
        var optimum = information.Solve(pull);
        var covariance = information.Inverse();
        for (var index = foldedCount; index < stretches.Count; index++)
        {
            Dense.AssertNear(
                selections[index] * optimum, stretches[index].Constants.Values.AsSpan(0, Places.Length), 1e-7);
        }
        var heading = selections[^1].Row(Heading);
        Assert.Equal(Math.Sqrt(heading * covariance * heading), smoother.Deviations[Heading], 1e-7);
    }

    [Fact]
    public void ASolveThatFailsSaysSoAndMovesNothing()
    {
        var before = stretches.ConvertAll(stretch => stretch.Constants.Values.ToArray());
        stretches[1].Summaries[0]!.Information[0] = -1e12;

        Assert.Null(new ConstantSmoother(layout).Solve(stretches));

        Assert.Equal(before, stretches.ConvertAll(stretch => stretch.Constants.Values));
    }

    [Fact]
    public void NoConstantMovesFurtherThanItsLargestStep()
    {
        var before = stretches.ConvertAll(stretch => stretch.Constants.Values[Heading]);
        Assert.True(new ConstantSmoother(Layout(largestStep: 0.01)).Solve(stretches) > 1);

        Assert.Equal(
            0.01,
            stretches.Zip(before, (stretch, value) => Math.Abs(stretch.Constants.Values[Heading] - value)).Max(),
            1e-9);
    }

    /// <summary>A value that drifts at a rate, both of which wander, and three that stay.</summary>
    private static ConstantLayout Layout(double largestStep)
    {
        var layout = new ConstantLayout(new() { Subjects = [] }, SelfCalibration.Full, new());
        var steady = new ConstantBlock(default, "mounting", Gaussian.Of(default, 1))
        {
            IsEstimated = true,
            LargestStep = LargestStep,
        };
        layout.Add(
            steady with
            {
                Priors = [new(0, 1)],
                WanderPerSecond = 1e-3,
                LargestStep = largestStep,
                ReportsDeviation = true,
            });
        layout.Add(steady with { Priors = [new(0, 1e-3)], WanderPerSecond = 1e-5, RateOf = Heading });
        layout.Add(steady);
        return layout;
    }

    /// <summary>
    /// One unknown for each value that a constant ever has. A selection picks a stretch's constants from them.
    /// </summary>
    private (Matrix<double> Information, Vector<double> Pull, List<Matrix<double>> Selections) JointProblem()
    {
        var size = Places.Length + 2 * (stretches.Count - 1) + 1;
        var information = Matrix<double>.Build.Dense(size, size);
        var pull = Vector<double>.Build.Dense(size);
        var next = 0;
        List<Matrix<double>> selections = [];
        void Expect(Vector<double> combination, double mean, double variance)
        {
            information += combination.OuterProduct(combination) / variance;
            pull += combination * mean / variance;
        }

        foreach (var (index, stretch) in stretches.Index())
        {
            var seconds = index > 0 ? stretch.TimeSeconds - stretches[index - 1].TimeSeconds : 0;
            var selection = index > 0 ? selections[^1].Clone() : Matrix<double>.Build.Dense(Places.Length, size);
            selection.SetRow(Heading, selection.Row(Heading) + seconds * selection.Row(HeadingRate));
            foreach (var place in Places.Where(
                place => index == 0 || stretch.Restarts.ContainsKey(place) || place <= HeadingRate))
            {
                var own = Vector<double>.Build.Dense(size);
                own[next++] = 1;
                if ((index == 0 ? layout.Priors[place] : stretch.Restarts.GetValueOrDefault(place))
                    is { Deviation: > 0 } prior)
                {
                    Expect(own, prior.Mean, prior.Deviation * prior.Deviation);
                }
                else
                {
                    Expect(own - selection.Row(place), 0, layout.BlockAt(place).WanderPerSecond * seconds);
                }
                selection.SetRow(place, own);
            }

            information += selection.TransposeThisAndMultiply(measured[index].Information * selection);
            pull += selection.TransposeThisAndMultiply(measured[index].Pull);
            selections.Add(selection);
        }

        return (information, pull, selections);
    }
}
