using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace VipLive.Formats;

/// <summary>Something that is measured many times in a trial, and how its values become figures.</summary>
/// <remarks>
/// A mean of n values with the standard deviation s is known to t s / √n, by Student's t. No number of steps removes
/// the method's own error, so that is added in quadrature. The part of it that both sides share, such as a wrong
/// height, cancels in their difference.
/// </remarks>
internal sealed record Measure(string Name, string Label, string Unit)
{
    private const double Confidence = 0.95;

    /// <summary>The method's error that is the same on both sides, at 95%, given the mean.</summary>
    public Func<double, double> SharedError { get; init; } = _ => 0;

    /// <summary>The method's error that each side has of its own.</summary>
    public Func<double, double> SideError { get; init; } = _ => 0;

    public Figure Mean(IEnumerable<double?> values, FigureSide side = FigureSide.Both)
    {
        double[] known = [.. values.OfType<double>()];
        var figure = new Figure(Name, side, Label, Unit) { Count = known.Length };
        if (known.Length == 0)
            return figure;

        var mean = known.Average();
        figure = figure with { Value = mean, Spread = known.Length > 1 ? known.StandardDeviation() : null };
        return figure with { Uncertainty = OwnError(figure) is { } own ? double.Hypot(own, SharedError(mean)) : null };
    }

    /// <summary>The left, the right, and Robinson's index: the left less the right, as a share of their mean.</summary>
    public Figure[] Sides(Func<bool, IEnumerable<double?>> valuesOfSide)
    {
        var left = Mean(valuesOfSide(true), FigureSide.Left);
        var right = Mean(valuesOfSide(false), FigureSide.Right);
        var percent = left.Value > 0 && right.Value > 0 ? 200 / (left.Value + right.Value) : null;
        var error = (OwnError(left), OwnError(right)) is ({ } one, { } other) ? double.Hypot(one, other) : (double?)null;
        var asymmetry = new Figure(Name, FigureSide.Asymmetry, Label, "%")
        {
            Value = percent * (left.Value - right.Value),
            Uncertainty = percent * error,
            Count = Math.Min(left.Count, right.Count),
        };
        return [left, right, asymmetry];
    }

    private double? OwnError(Figure figure) => figure is { Value: { } mean, Spread: { } spread, Count: var count }
        ? double.Hypot(StudentT.InvCDF(0, 1, count - 1, (1 + Confidence) / 2) * spread / Math.Sqrt(count), SideError(mean))
        : null;
}
