using MathNet.Numerics.Statistics;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One subject's part of the report.</summary>
/// <param name="span">The whole take. Times are shown from its start.</param>
/// <param name="worn">The segments whose sensors were used.</param>
internal sealed class SubjectSection(HtmlPage page, SubjectMotion motion, TimeRange span, IReadOnlySet<Segment> worn, bool wasFilmed)
{
    private const int MostJumpRows = 20;
    private const int FewestStrides = 3;

    private readonly List<Footfall> gait = ChooseGait(motion.Events.Steps);

    // A joint that nothing observed would show the average person, not this one.
    private readonly List<ReportedAngle> angles = [.. ReportedAngle.All.Where(angle => wasFilmed || angle.IsFeltBy(worn))];

    /// <summary>Robinson's symmetry index: the difference as a percentage of the mean. Positive if the left is greater.</summary>
    public static double? Asymmetry(double? left, double? right) => left + right > 0 ? 200 * (left - right) / (left + right) : null;

    public void Write()
    {
        WriteHeadlines();
        WriteSteps();
        WriteCycles();
        WriteJumps();
        WriteRanges();
        WriteTimelines();
    }

    /// <summary>Shuffles and turns say nothing about a gait, unless they are all that there is.</summary>
    private static List<Footfall> ChooseGait(IReadOnlyList<Footfall> steps)
    {
        List<Footfall> strides = [.. steps.Where(step => step.Travels || step.FlightSeconds is not null)];
        return strides.Count >= FewestStrides ? strides : [.. steps];
    }

    private static FormattableString Difference(double? left, double? right)
    {
        if (Asymmetry(left, right) is not { } percent)
            return $"<td>–";
        if (Math.Abs(percent) < 0.5)
            return $"<td>even";
        var side = percent > 0 ? "left" : "right";
        return $"<td><span class={side}>{side}</span> +{Math.Abs(percent):0}%";
    }

    private FormattableString Title(ReportedAngle angle)
    {
        if (angle.IsMeasuredBy(worn))
            return $"{angle.Title}";
        return $"{angle.Title} <small class=tag>estimated</small>";
    }

    private void WriteHeadlines()
    {
        void Tile(string label, FormattableString value, string unit) =>
            page.Write($"<div><dt>{label}<dd>{value} <small>{unit}</small></div>");

        var (steps, jumps) = motion.Events;
        page.Write($"<dl class=tiles>");
        Tile("Steps", $"{steps.Count}", "");
        if (new GaitEvents(gait, []).CadencePerMinute is { } cadence)
            Tile("Cadence", $"{cadence:0}", "steps/min");
        if (gait.Average(step => step.StepMeters) / gait.Where(step => step.Travels).Average(step => step.StepSeconds) is { } speed)
            Tile("Speed", $"{speed:0.00}", "m/s");
        if (motion.BeltSpeeds.Count > 0)
            Tile("Treadmill belt", $"{motion.BeltSpeeds.Median():0.00}", "m/s");
        Tile("Jumps", $"{jumps.Count}", "");
        if (jumps.Count > 0)
            Tile("Highest jump", $"{100 * jumps.Max(jump => jump.HeightMeters):0}", "cm");
        page.Write($"</dl>");
    }

    private void WriteSteps()
    {
        FormattableString? Row(string title, Func<Footfall, double?> figure, string unit)
        {
            double[] Side(bool isLeft) => [.. gait.Where(step => step.IsLeft == isLeft).Select(figure).OfType<double>()];
            static double? Mean(double[] values) => values.Length > 0 ? values.Average() : null;
            static double? Spread(double[] values) => values.Length > 1 ? values.StandardDeviation() : null;
            FormattableString Cell(double[] values) =>
                $"<td>{Mean(values):0} <small>± {Spread(values):0} {unit} ({values.Length})</small>";

            var left = Side(true);
            var right = Side(false);
            if (left.Length + right.Length == 0)
                return null;
            return $"<th scope=row>{title}{Cell(left)}{Cell(right)}{Difference(Mean(left), Mean(right))}";
        }

        if (!gait.Exists(step => step.StepSeconds is not null))
            return;
        page.Write($"<h3>Steps</h3><p>Mean ± standard deviation (count).");
        if (gait.Count < motion.Events.Steps.Count)
            page.Write($"Shuffles and turns on the spot are left out.");
        FormattableString?[] rows =
        [
            Row("Step length", step => 100 * step.StepMeters, "cm"),
            Row("Step time", step => 1000 * step.StepSeconds, "ms"),
            Row("Contact time", step => 1000 * step.ContactSeconds, "ms"),
            Row("Swing time", step => 1000 * step.Swing.DurationSeconds, "ms"),
            Row("Flight time before landing", step => 1000 * step.FlightSeconds, "ms"),
        ];
        page.Table(["", "Left", "Right", "Asymmetry"], rows.OfType<FormattableString>());
    }

    private void WriteCycles()
    {
        var strides = gait.Where(step => step.StrideSeconds is not null).ToLookup(step => step.IsLeft ? "left" : "right");
        if (strides["left"].Count() < FewestStrides || strides["right"].Count() < FewestStrides)
            return;

        IEnumerable<Trace> Cycle((string Style, int Index) side)
        {
            var curve = Enumerable.Range(0, 51).Select(half => (Percent: 2.0 * half, Angle: strides[side.Style]
                .Select(step => motion.At(motion.Degrees(side.Index), step.Swing.EndSeconds + half / 50.0 * step.StrideSeconds!.Value))
                .MeanStandardDeviation())).ToList();
            Trace Spread(int deviations) => new($"{side.Style} faint", deviations > 0, curve.ConvertAll(point => (
                point.Percent,
                point.Angle.Mean - deviations * point.Angle.StandardDeviation,
                point.Angle.Mean + deviations * point.Angle.StandardDeviation)));
            return [Spread(1), Spread(0)];
        }

        page.Write($"<h3>The average stride</h3><p>From one landing to the same foot’s next, ± one standard deviation:");
        page.Write(
            $"<span class=left>{strides["left"].Count()} left</span> and <span class=right>{strides["right"].Count()} right</span>.");
        page.Write($"<div class=cycles>");
        foreach (var angle in ReportedAngle.Legs.Intersect(angles).Where(angle => angle.IsPlotted))
            Plot.OfCycle.Draw(page, Title(angle), "°", 20, [.. angle.Sides.SelectMany(Cycle).OrderBy(trace => !trace.IsBand)]);
        page.Write($"</div>");
    }

    private void WriteJumps()
    {
        var jumps = motion.Events.Jumps;
        if (jumps.Count == 0)
            return;
        var highest = jumps.Max(jump => jump.HeightMeters);
        var mean = jumps.Average(jump => jump.HeightMeters);
        FormattableString Row((int Index, Leap Jump) row) => $"""
            <th scope=row>{row.Index + 1}<td>{row.Jump.Flight.StartSeconds - span.StartSeconds:0.0} s
            <td>{1000 * row.Jump.Flight.DurationSeconds:0} ms<td>{100 * row.Jump.RiseMeters:0} cm
            <td><b>{100 * row.Jump.HeightMeters:0} cm</b>
            <td class=bars><i class=middle style='width:{100 * row.Jump.HeightMeters / highest:0}%'></i>
            """;

        page.Write(
            $"<h3>Jumps</h3><p>Height is reckoned from flight time, as by a contact mat. Landing with bent knees makes it read high.");
        if (jumps.Count > MostJumpRows)
            page.Write($"These are the {MostJumpRows} highest of {jumps.Count}, whose mean is {100 * mean:0} cm.");
        var shown = jumps.Index().OrderByDescending(row => row.Item.HeightMeters).Take(MostJumpRows).OrderBy(row => row.Index);
        page.Table(["Jump", "At", "Flight time", "Pelvis rise", "Height", ""], shown.Select(row => Row(row)));
    }

    private void WriteRanges()
    {
        if (angles.Count == 0)
            return;
        var ranges = angles.SelectMany(angle => angle.Sides)
            .ToDictionary(side => side.Index, side => (Low: motion.Degrees(side.Index).Min(), High: motion.Degrees(side.Index).Max()));
        var lowest = ranges.Values.Min(range => range.Low);
        var highest = ranges.Values.Max(range => range.High);
        double Size(int index) => ranges[index].High - ranges[index].Low;
        double Percent(double degrees) => 100 * degrees / Math.Max(highest - lowest, 1);
        FormattableString Cell(int index) => $"{Size(index):0}° <small>{ranges[index].Low:0} to {ranges[index].High:0}</small>";
        FormattableString Bar(string style, int index) =>
            $"<i class={style} style='margin-left:{Percent(ranges[index].Low - lowest):0.#}%;width:{Percent(Size(index)):0.#}%'></i>";
        FormattableString Row(ReportedAngle angle)
        {
            var left = angle.LeftIndex;
            if (angle.RightIndex is not { } right)
                return $"<th scope=row>{Title(angle)}<td colspan=2 class=both>{Cell(left)}<td><td class=bars>{Bar("middle", left)}";
            return $"""
                <th scope=row>{Title(angle)}<td>{Cell(left)}<td>{Cell(right)}{Difference(Size(left), Size(right))}
                <td class=bars>{Bar("left", left)}{Bar("right", right)}
                """;
        }

        page.Write($"<h3>Range of motion</h3><p>From the lowest angle to the highest, after the calibration pose.");
        if (angles.Count < ReportedAngle.All.Count)
            page.Write($"Joints that no sensor or camera observed are left out.");
        if (!angles.All(angle => angle.IsMeasuredBy(worn)))
        {
            page.Write($"""
                <small class=tag>estimated</small> marks a joint without a sensor on each side. Its angle comes from the cameras, if any,
                and from how people usually move, so do not judge an athlete by it.
                """);
        }

        page.Table(["", "Left", "Right", "Asymmetry", ""], angles.Select(Row));
    }

    private void WriteTimelines()
    {
        var plot = Plot.OfTake(span);
        Trace OverTime(string style, List<float> values) => Trace.OverTime(style, motion.Times, values, span.StartSeconds);
        page.Write($"<h3>The whole take</h3><p><span class=left>Left</span> and <span class=right>right</span>, against time.");
        foreach (var angle in angles.Where(angle => angle.IsPlotted))
            plot.Draw(page, Title(angle), "°", 20, [.. angle.Sides.Select(side => OverTime(side.Style, motion.Degrees(side.Index)))]);
        plot.Draw(page, $"Pelvis speed over the ground, m/s", "", 1, [OverTime("middle", motion.Speeds)]);
    }
}
