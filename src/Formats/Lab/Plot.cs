using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>A curve, or a band where Low and High differ.</summary>
/// <param name="Style">Its classes in the style sheet.</param>
internal sealed record Trace(string Style, bool IsBand, IReadOnlyList<(double X, double Low, double High)> Points)
{
    private const int MostPoints = 1500;
    private const int Columns = 500;

    /// <summary>A long take keeps each column's lowest and highest value, so no peak is lost and the page stays small.</summary>
    public static Trace OverTime(string style, List<double> times, List<float> values, double startSeconds)
    {
        var points = times.Zip(values, (time, value) => (X: time - startSeconds, Low: (double)value, High: (double)value));
        var isDense = times[^1] - times[0] > 120;
        var columns = points.Chunk((int)Math.Ceiling((double)times.Count / (isDense ? Columns : MostPoints / 2)));
        var kept = isDense
            ? columns.Select(column => (column[0].X, column.Min(point => point.Low), column.Max(point => point.High)))
            : columns.SelectMany(column => new[] { column.MinBy(point => point.Low), column.MaxBy(point => point.Low) }.Distinct().Order());
        return new(style, isDense, [.. kept]);
    }
}

/// <summary>Draws traces as inline SVG, with axes at round numbers.</summary>
/// <param name="Label">Writes a value of the horizontal axis.</param>
internal sealed record Plot(int Width, int Height, double EndX, double StepX, Func<double, string> Label)
{
    private const int Left = 40;
    private const int Margin = 8;
    private const int Bottom = 20;

    private static readonly double[] TimeSteps = [0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];

    /// <summary>Upright lines, each with its class in the style sheet.</summary>
    public IReadOnlyList<(string Style, double X)> Marks { get; init; } = [];

    public static Plot OfCycle { get; } = new(300, 170, 100, 25, percent => Invariant($"{percent}%"));

    public static Plot OfTake(TimeRange span) => new(
        940, 140, span.DurationSeconds, TimeSteps.FirstOrDefault(step => span.DurationSeconds / step <= 12, 3600),
        seconds => span.DurationSeconds < 100 ? Invariant($"{seconds} s") : Clock(seconds));

    public static string Clock(double seconds) => Invariant($"{(int)seconds / 60}:{(int)seconds % 60:00}");

    /// <param name="smallestRange">Keeps the noise on a still joint from filling the plot.</param>
    public void Draw(HtmlPage page, FormattableString title, string unit, double smallestRange, IReadOnlyList<Trace> traces)
    {
        var points = traces.SelectMany(trace => trace.Points).ToList();
        var low = points.Min(point => point.Low);
        var high = points.Max(point => point.High);
        var padding = Math.Max(0.04 * (high - low), (smallestRange - high + low) / 2);
        low = low - padding;
        high += padding;
        var stepY = RoundStep((high - low) / 5);
        double X(double value) => Math.Round(Left + value / EndX * (Width - Left - 2 * Margin), 1);
        double Y(double value) => Math.Round(Margin + (high - value) / (high - low) * (Height - Margin - Bottom), 1);

        page.Write($"<figure><figcaption>{title}</figcaption><svg viewBox='0 0 {Width} {Height}' aria-hidden=true>");
        for (var y = Math.Ceiling(low / stepY) * stepY; y <= high; y += stepY)
        {
            page.Write($"<path class={(Math.Abs(y) < stepY / 2 ? "zero" : "grid")} d='M{Left} {Y(y)}H{X(EndX)}'/>");
            page.Write($"<text x={Left - 5} y={Y(y) + 4:0.#} text-anchor=end>{y:0.##}{unit}</text>");
        }

        for (var x = 0.0; x <= EndX; x += StepX)
        {
            page.Write($"<path class=grid d='M{X(x)} {Margin}V{Y(low) + 3:0.#}'/>");
            page.Write($"<text x={X(x)} y={Height - 4} text-anchor=middle>{Label(x)}</text>");
        }

        foreach (var (style, x) in Marks)
            page.Write($"<path class='{style} mark' d='M{X(x)} {Margin}V{Y(low)}'/>");

        foreach (var (style, isBand, trace) in traces)
        {
            var corners = trace.Select(point => (point.X, Y: point.High))
                .Concat(isBand ? trace.Reverse().Select(point => (point.X, Y: point.Low)) : []);
            var path = string.Join(' ', corners.Select(corner => Invariant($"{X(corner.X)} {Y(corner.Y)}")));
            page.Write($"<path class='{style} {(isBand ? "band" : "curve")}' d='M{path}'/>");
        }

        page.Write($"</svg></figure>");
    }

    public static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }
}
