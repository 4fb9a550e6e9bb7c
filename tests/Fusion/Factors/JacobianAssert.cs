using VipLive.Fusion.Factors;
using VipLive.Fusion.Model;
using VipLive.Fusion.Solver;

namespace VipLive.Fusion.Tests;

/// <summary>
/// Checks any factor against central differences, by every variable of three frames and by every constant.
/// </summary>
internal static class JacobianAssert
{
    private const double Step = 1e-6;
    private const double Tolerance = 1e-5;

    /// <param name="factor">The factor to check.</param>
    /// <param name="window">Three frames that share their constants, with every factor that prepares them.</param>
    public static void MatchesCentralDifferences(IFactor factor, Window window)
    {
        var chain = window.Chain;
        var constants = window.Frames[0].Constants;
        var system = new BlockSystem(chain.VariableCount, frameCapacity: 0, constants.Values.Length);
        var sink = new ResidualSink(system, [.. Enumerable.Range(0, constants.Values.Length)]);
        system.Begin();
        List<double[]> Rows(Range columns)
        {
            List<double[]> rows = [];
            sink.Observer = three =>
            {
                for (var row = 0; row < 3; row++)
                    rows.Add(three.Slice(row * system.Stride, system.Stride)[columns].ToArray());
            };
            window.Prepare();
            factor.AddResiduals(window.Frames, sink);
            return rows;
        }

        var analytic = Rows(..);
        var residualColumn = system.GradientColumn..(system.GradientColumn + 1);
        Assert.True(
            analytic.Count > 0, $"{factor.GetType().Name} added no residual: give the test's frames what it needs.");
        var scales = analytic.ConvertAll(row => 1 + row.Max(Math.Abs));
        var wrong = new SortedDictionary<string, string>(StringComparer.Ordinal);
        void Compare(string block, int column, Action<double> move)
        {
            move(Step);
            var above = Rows(residualColumn);
            move(-2 * Step);
            var below = Rows(residualColumn);
            move(Step);
            Assert.True(
                above.Count == analytic.Count && below.Count == analytic.Count,
                $"A residual comes and goes with {block}.");
            for (var row = 0; row < analytic.Count; row++)
            {
                var numeric = (above[row][0] - below[row][0]) / (2 * Step);
                if (!(Math.Abs(numeric - analytic[row][column]) <= Tolerance * scales[row]))
                {
                    wrong.TryAdd(
                        block,
                        $"{block}: residual {row / 3} has {analytic[row][column]:G6}, differences give {numeric:G6}");
                }
            }
        }

        for (var frame = 0; frame < window.FrameCount; frame++)
        {
            for (var variable = 0; variable < chain.VariableCount; variable++)
            {
                Compare($"frame {frame}, {VariableName(chain, variable)}", sink.Column(frame, variable), amount =>
                {
                    var step = new double[chain.VariableCount];
                    step[variable] = amount;
                    window.Move(frame, step);
                });
            }
        }

        for (var constant = 0; constant < constants.Values.Length; constant++)
        {
            Compare(constants.Layout.NameOf(constant), system.BorderColumn + constant, amount =>
            {
                constants.Values[constant] += amount;
                constants.Decode();
            });
        }

        Assert.True(
            wrong.Count == 0,
            $"{factor.GetType().Name} disagrees with central differences by\n{string.Join('\n', wrong.Values)}");
    }

    private static string VariableName(Chain chain, int variable)
    {
        var body = chain.Bodies.Last(each => each.Column <= variable);
        var block = (variable - body.Column) / 3;
        var part = block == 0 ? "position"
            : body.IsPerson ? new BodyState(isPerson: true).Bones[block - 1].ToString()
            : "rotation";
        return $"{(body.IsPerson ? "subject" : "camera")} {body.Owner}, {part}";
    }
}
