using static System.FormattableString;

namespace VipLive.Formats;

/// <summary>
/// Draws one figure over groups of trials as inline SVG: a dot for each trial, and a bar at each group's mean.
/// </summary>
internal static class DotPlot
{
    private const int Width = 300;
    private const int Height = 210;
    private const int Left = 44;
    private const int Top = 8;
    private const int Bottom = 52;
    private const int LongestLabel = 12;

    /// <param name="sides">The figure of the whole body, or those of the left and the right.</param>
    /// <param name="areInTime">Whether lines join the groups' means.</param>
    public static void Draw(
        HtmlPage page, IReadOnlyList<Figure> sides, IReadOnlyList<TrialGroup> groups, bool areInTime)
    {
        var values = groups.SelectMany(group => sides.SelectMany(group.Values)).ToList();

        // A range of at least a fifth of the value keeps noise from looking like a change.
        var padding = Math.Max(0.1 * (values.Max() - values.Min()), 0.1 * Math.Max(values.Max(Math.Abs), 0.1));
        var low = values.Min() - padding;
        var high = values.Max() + padding;
        var slot = (double)(Width - Left) / groups.Count;
        double Y(double value) => Math.Round(Top + (high - value) / (high - low) * (Height - Top - Bottom), 1);

        page.Write($"<figure><figcaption>{sides[0].Label} <small>{sides[0].Unit}</small></figcaption>");
        page.Write($"<svg viewBox='0 0 {Width} {Height}' aria-hidden=true>");
        var step = Plot.RoundStep((high - low) / 5);
        for (var value = Math.Ceiling(low / step) * step; value <= high; value += step)
        {
            page.Write($"<path class=grid d='M{Left} {Y(value)}H{Width}'/>");
            page.Write($"<text x={Left - 5} y={Y(value) + 4:0.#} text-anchor=end>{value:0.###}</text>");
        }

        foreach (var (place, group) in groups.Index())
        {
            var label = group.Name.EnumerateRunes().Count() > LongestLabel
                ? $"…{string.Concat(group.Name.EnumerateRunes().TakeLast(LongestLabel - 1))}"
                : group.Name;
            var middle = Left + (place + 0.5) * slot;
            page.Write($"<text transform='translate({middle:0.#} {Height - Bottom + 12}) rotate(-35)'");
            page.Write($"text-anchor=end>{label}</text>");
        }

        foreach (var (index, side) in sides.Index())
        {
            var half = Math.Min(8, slot / 6);
            double X(int place) => Math.Round(Left + (place + 0.5) * slot + (2 * index - sides.Count + 1) * half, 1);
            page.Write($"<g class={side.Side.Style()}>");
            List<string> means = [];
            foreach (var (place, group) in groups.Index().Where(each => each.Item.Values(side).Any()))
            {
                foreach (var value in group.Values(side))
                    page.Write($"<circle class=dot cx={X(place)} cy={Y(value)} r=2.5 />");
                var mean = Y(group.Values(side).Average());
                page.Write($"<path class='curve faint' d='M{X(place) - half:0.#} {mean}h{2 * half:0.#}'/>");
                means.Add(Invariant($"{X(place)} {mean}"));
            }

            if (areInTime && means.Count > 1)
                page.Write($"<path class=curve d='M{string.Join(' ', means)}'/>");
            page.Write($"</g>");
        }

        page.Write($"</svg></figure>");
    }
}
