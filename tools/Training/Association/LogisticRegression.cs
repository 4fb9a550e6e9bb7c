using MathNet.Numerics.LinearAlgebra;

namespace VipLive.Training.Association;

/// <summary>Learns the log odds that an example is false, by Newton's method. True and false examples count equally in all.</summary>
internal sealed class LogisticRegression
{
    private const double Ridge = 1e-4;
    private const int Iterations = 15;

    private readonly List<(Vector<double> Features, bool IsTrue)> examples = [];

    public void Add(double[] features, bool isTrue) => examples.Add((Vector<double>.Build.Dense(features), isTrue));

    public double[] Fit()
    {
        var size = examples[0].Features.Count;
        var trueCount = examples.Count(example => example.IsTrue);
        var weights = Vector<double>.Build.Dense(size);
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            var gradient = weights * Ridge;
            var hessian = Matrix<double>.Build.DenseIdentity(size) * Ridge;
            foreach (var (features, isTrue) in examples)
            {
                var share = 0.5 / (isTrue ? trueCount : examples.Count - trueCount);
                var falsity = 1 / (1 + Math.Exp(-(weights * features)));
                for (var row = 0; row < size; row++)
                {
                    gradient[row] += share * (falsity - (isTrue ? 0 : 1)) * features[row];
                    for (var column = 0; column < size; column++)
                        hessian[row, column] += share * falsity * (1 - falsity) * features[row] * features[column];
                }
            }

            weights -= hessian.Solve(gradient);
        }

        return [.. weights.Select(weight => Math.Round(weight, 4))];
    }

    /// <summary>How many examples there are, and how many of each kind these weights get right.</summary>
    public string Describe(double[] weights) =>
        string.Join(", ", examples.GroupBy(example => example.IsTrue).OrderBy(kind => kind.Key).Select(kind =>
    {
        var right = kind.Count(example => example.Features * Vector<double>.Build.Dense(weights) < 0 == kind.Key);
        return $"{100.0 * right / kind.Count():0.0}% of {kind.Count()} {(kind.Key ? "true" : "false")}";
    }));
}
