using System.Globalization;

namespace VipLive.Formats;

/// <summary>How the report shows figures.</summary>
internal static class FigureMarkup
{
    /// <summary>A side's class in the style sheet.</summary>
    public static string Style(this FigureSide side) =>
        side switch { FigureSide.Left => "left", FigureSide.Right => "right", _ => "middle" };

    /// <summary>The value and its uncertainty, with lengths in centimetres and times in milliseconds.</summary>
    public static FormattableString Reading(Figure figure)
    {
        var (scale, decimals, unit) = Shown(figure.Unit);
        string Text(double? value) => Number(scale * value, decimals);

        if (figure.Value is null)
            return $"–";
        if (figure.Uncertainty is null)
            return $"{Text(figure.Value)}<small>{unit}</small>";

        // Rounded up, so that no uncertainty reads as zero.
        var places = scale * Math.Pow(10, decimals);
        var uncertainty = Math.Ceiling(figure.Uncertainty.Value * places) / places;
        return $"{Text(figure.Value)} <small>± {Text(uncertainty)}{unit}</small>";
    }

    /// <summary>The standard deviation of what was averaged, and how many that was.</summary>
    public static FormattableString Scatter(Figure figure)
    {
        var (scale, decimals, _) = Shown(figure.Unit);
        return $"SD {Number(scale * figure.Spread, figure.Unit == "s" ? 0 : Math.Max(1, decimals))}, n {figure.Count}";
    }

    /// <summary>The three cells of a row: left, right and asymmetry, or one figure across the first two.</summary>
    /// <param name="detail">Small print for under a figure.</param>
    public static FormattableString Cells(IReadOnlyList<Figure> figures, Func<Figure, FormattableString> detail)
    {
        FormattableString Cell(Figure figure)
        {
            if (figure.Value is null)
                return $"–";
            return $"{Reading(figure)}<br><small>{detail(figure)}</small>";
        }

        if (figures is [var left, var right, var asymmetry])
            return $"<td>{Cell(left)}<td>{Cell(right)}<td>{Asymmetry(asymmetry)}";
        return $"<td colspan=2 class=both>{Cell(figures[0])}<td>";
    }

    private static (int Scale, int Decimals, string Unit) Shown(string unit) => unit switch
    {
        "m" => (100, 0, " cm"),
        "s" => (1000, 0, " ms"),
        "m/s" => (1, 2, " m/s"),
        "%" => (1, 1, "%"),
        "°" => (1, 0, "°"),
        _ => (1, 0, $" {unit}"),
    };

    private static string Number(double? value, int decimals) =>
        value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "–";

    private static FormattableString Asymmetry(Figure figure)
    {
        if (figure is not { Value: { } percent, Uncertainty: { } uncertainty })
            return $"–";
        var side = percent > 0 ? "left" : "right";
        FormattableString size = $"<br><small>{percent:+0;-0;0} ± {uncertainty:0}%</small>";
        if (figure.ExceedsUncertainty)
            return $"<span class={side}>{side} greater</span>{size}";
        return $"<small>not clear</small>{size}";
    }
}
