using MathNet.Numerics.Statistics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>The report's plots and tables of one subject's angles.</summary>
internal sealed class AngleViews(HtmlPage page, SubjectMotion motion)
{
    private const int FewestStrides = 2;

    private readonly List<ReportedAngle> angles = [.. ReportedAngle.All.Where(motion.Coverage.Observes)];
    private readonly TrialFigures figures = new(motion.Coverage);
    private readonly MotionRanges ranges = new(motion);

    /// <summary>What the angles count from, and which are missing or estimated.</summary>
    public void WriteCaveats()
    {
        double Zero(LimbAngle angle, bool isLeft) => motion.Standing[JointAngles.IndexOf(angle, isLeft)];
        FormattableString Stood(LimbAngle angle) =>
            $"{Zero(angle, isLeft: true):0}° and {Zero(angle, isLeft: false):0}°";

        if (motion.Standing == StandingPosture.Straight)
        {
            page.Write($"<p class=caveats>The subject never stood still, so angles count from a straight skeleton.");
        }
        else
        {
            page.Write($"""
                <p class=caveats>Angles of the legs, pelvis and trunk count from how the subject stood. On a straight
                skeleton that was {Stood(LimbAngle.HipFlexion)} of flexion at the left and right hip,
                {Stood(LimbAngle.KneeFlexion)} at the knees, and {Stood(LimbAngle.AnkleDorsiflexion)} at the ankles.
                """);
        }

        if (angles.Count < ReportedAngle.All.Count)
            page.Write($"Joints that no sensor or camera observed are left out.");
        if (!angles.TrueForAll(motion.Coverage.Measures))
        {
            page.Write($"""
                <small class=tag>estimated</small> marks a joint without a sensor on each side. Its angle comes from the
                cameras, if any, and from how people usually move, so do not judge an athlete by it.
                """);
        }
    }

    public void WriteStrides(List<Footfall> gait)
    {
        var sides =
            gait.GroupBy(step => step.IsLeft ? "left" : "right").Where(side => side.Count() >= FewestStrides).ToList();
        if (sides.Count > 0 && ReportedAngle.Gait.Intersect(angles).Any())
        {
            page.Write($"""
                <h4>The average stride</h4><p><span class=left>Left</span> and <span class=right>right</span>, from one
                landing to the same foot’s next, ± one standard deviation. Dashes mark toe-off. The columns are the
                sagittal, frontal and transverse planes. The pelvis counts forward tilt, and the striding side up and
                forwards. Tracking holds a knee near its hinge, so its adduction and rotation read small.
                <div class=cycles>
                """);
            var plot = Plot.OfCycle with
            {
                Marks = sides.ConvertAll(side => (side.Key, side.Average(step => step.Cycle!.StancePercent))),
            };
            foreach (var angle in ReportedAngle.Gait.Intersect(angles))
            {
                var traces = sides.SelectMany(side => Cycle(angle, side)).OrderBy(trace => !trace.IsBand);
                plot.Draw(page, Title(angle), "°", 20, [.. traces]);
            }

            page.Write($"</div>");
        }

        WriteRanges(
            $"<h4>Range of motion in a stride</h4>",
            "stride",
            angle => ranges.InStrides(angle, gait),
            !TrialFigures.IsCurved(gait));
    }

    public void WriteRepetitions() => WriteRanges(
        $"<h3>Range of motion in a repetition</h3><p>That is a large movement out and back, apart from any gait.",
        "repetition",
        ranges.InRepetitions,
        areSidesAlike: true);

    public void WriteTimelines(TimeRange span)
    {
        Trace OverTime((FigureSide Side, int Index) side) =>
            Trace.OverTime(side.Side.Style(), motion.Times, motion.Degrees(side.Index), span.StartSeconds);

        foreach (var angle in angles.Where(angle => angle.IsMain))
            Plot.OfTake(span).Draw(page, Title(angle), "°", 20, [.. angle.Sides.Select(OverTime)]);
    }

    private FormattableString Title(ReportedAngle angle)
    {
        if (motion.Coverage.Measures(angle))
            return $"{angle.Title}";
        return $"{angle.Title} <small class=tag>estimated</small>";
    }

    private IEnumerable<Trace> Cycle(ReportedAngle angle, IGrouping<string, Footfall> side)
    {
        var sign = angle.LeftSign * (side.First().IsLeft ? 1 : -1) ?? 1;
        var curves = side.Select(step => motion.Cycle(angle, step)).ToList();
        var points = Enumerable.Range(0, 51)
            .Select(half => (
                Percent: 2.0 * half, Angle: curves.Select(curve => sign * curve[2 * half]).MeanStandardDeviation()))
            .ToList();
        Trace Spread(int deviations) => new($"{side.Key} faint", deviations > 0, points.ConvertAll(point => (
            point.Percent,
            point.Angle.Mean - deviations * point.Angle.StandardDeviation,
            point.Angle.Mean + deviations * point.Angle.StandardDeviation)));
        return [Spread(1), Spread(0)];
    }

    private void WriteRanges(
        FormattableString heading,
        string movement,
        Func<ReportedAngle, IEnumerable<Excursion>> find,
        bool areSidesAlike)
    {
        var rows = angles.Select(angle => (Angle: angle, Excursions: find(angle).ToList()))
            .Where(row => row.Excursions.Count > 0)
            .ToList();
        if (rows.Count == 0)
            return;

        var lowest = rows.Min(row => row.Excursions.Min(each => each.Low));
        var highest = rows.Max(row => row.Excursions.Max(each => each.High));
        double Percent(double? degrees) => 100 * (degrees ?? 0) / Math.Max(highest - lowest, 1);
        FormattableString Row(ReportedAngle angle, List<Excursion> excursions)
        {
            double? Low(Figure range) =>
                excursions.Where(each => each.Side == range.Side).Average(each => (double?)each.Low);
            FormattableString Ends(Figure range) => $"{Low(range):0} to {Low(range) + range.Value:0}°, n {range.Count}";
            FormattableString Bar(Figure figure) => $"""
                <i class={figure.Side.Style()} style='margin-left:{Percent(Low(figure) - lowest):0.#}%;
                width:{Percent(figure.Value):0.#}%'></i>
                """;

            var sides = figures.OfRange(angle, movement, excursions, areSidesAlike);
            var bars = sides.Take(2).Select(Bar).Aggregate((one, other) => $"{one}{other}");
            return $"<th scope=row>{Title(angle)}{FigureMarkup.Cells(sides, Ends)}<td class=bars>{bars}";
        }

        page.Write($"{heading}<p>Mean ± uncertainty, with the mean lowest and highest angle and the count below.");
        page.Table(["", "Left", "Right", "Asymmetry", ""], rows.Select(row => Row(row.Angle, row.Excursions)));
    }
}
