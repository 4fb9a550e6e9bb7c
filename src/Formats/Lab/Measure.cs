using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace VipLive.Formats;

/// <summary>Something that is measured many times in a trial, and how its values become figures.</summary>
/// <remarks>
/// A mean of n values with the standard deviation s is known to t s / √n, by Student's t. A walkway gives only a few
/// steps a side, so s is pooled over both. No number of steps removes the method's own error, so that is added in
/// quadrature. The part of it that both sides share, such as a wrong height, cancels in their difference.
/// </remarks>
internal sealed record Measure(string Name, string Label, string Unit)
{
    private const double Confidence = 0.95;

    /// <summary>The method's error that is the same on both sides, at 95%, given the mean.</summary>
    public Func<double, double> SharedError { get; init; } = _ => 0;

    /// <summary>The method's error that each side has of its own.</summary>
    public Func<double, double> SideError { get; init; } = _ => 0;

    public Figure Mean(IEnumerable<double?> values)
    {
        var figure = Describe(values, FigureSide.Both);
        return WithUncertainty(figure, [figure]);
    }

    /// <summary>The left, the right, and Robinson's index: the left less the right, as a share of their mean.</summary>
    /// <param name="areAlike">Whether the sides had the same task. If not, they are not compared.</param>
    public Figure[] Sides(Func<bool, IEnumerable<double?>> valuesOfSide, bool areAlike = true)
    {
        var left = Describe(valuesOfSide(true), FigureSide.Left);
        var right = Describe(valuesOfSide(false), FigureSide.Right);
        Figure[] both = [left, right];
        var percent = areAlike && left.Value > 0 && right.Value > 0 ? 200 / (left.Value + right.Value) : null;
        var asymmetry = new Figure(Name, FigureSide.Asymmetry, Label, "%")
        {
            Value = percent * (left.Value - right.Value),
            Uncertainty = percent * Hypot(OwnError(left, both), OwnError(right, both)),
            Count = Math.Min(left.Count, right.Count),
        };
        return [WithUncertainty(left, both), WithUncertainty(right, both), asymmetry];
    }

    private static double? Hypot(double? one, double? other) =>
        one is null || other is null ? null : double.Hypot(one.Value, other.Value);

    private Figure Describe(IEnumerable<double?> values, FigureSide side)
    {
        double?[] known = [.. values.Where(value => value is not null)];
        return new(Name, side, Label, Unit)
        {
            Value = known.Average(),
            Spread = known.Length > 1 ? known.StandardDeviation() : null,
            Count = known.Length,
        };
    }

    private Figure WithUncertainty(Figure figure, Figure[] pool) =>
        figure with { Uncertainty = Hypot(OwnError(figure, pool), SharedError(figure.Value ?? 0)) };

    /// <param name="pool">The figures whose scatter is taken to be this one's.</param>
    private double? OwnError(Figure figure, Figure[] pool)
    {
        var freedom = pool.Sum(each => Math.Max(0, each.Count - 1));
        if (figure.Value is not { } mean || freedom == 0)
            return null;
        var variance = pool.Sum(each => (each.Count - 1) * Math.Pow(each.Spread ?? 0, 2)) / freedom;
        var t = StudentT.InvCDF(0, 1, freedom, (1 + Confidence) / 2);
        return double.Hypot(t * Math.Sqrt(variance / figure.Count), SideError(mean));
    }
}
