using MathNet.Numerics.Statistics;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>One subject's part of the report.</summary>
/// <param name="span">The whole take. Times are shown from its start.</param>
internal sealed class SubjectSection(HtmlPage page, SubjectMotion motion, TimeRange span)
{
    private const int MostJumpRows = 20;

    private readonly TrialFigures figures = new(motion.Coverage);
    private readonly AngleViews angles = new(page, motion);
    private readonly List<List<Footfall>> gaits = [.. motion.Events.Gaits];

    public void Write()
    {
        WriteHeadlines();
        angles.WriteCaveats();
        WriteLeftOut();
        gaits.ForEach(WriteGait);
        WriteJumps();
        angles.WriteRepetitions();
        page.Write($"<h3>The whole take</h3>");
        page.Write($"<p><span class=left>Left</span> and <span class=right>right</span>, against time.");
        angles.WriteTimelines(span);
        var speeds = Trace.OverTime("middle", motion.Times, motion.Speeds, span.StartSeconds);
        Plot.OfTake(span).Draw(page, $"Pelvis speed over the ground, m/s", "", 1, [speeds]);
    }

    private void WriteHeadlines()
    {
        void Tile(string label, FormattableString value) => page.Write($"<div><dt>{label}<dd>{value}</div>");

        var (steps, jumps) = motion.Events;
        page.Write($"<dl class=tiles>");
        Tile("Steps", $"{steps.Count}");
        var headlines = figures.OfGait(gaits.FirstOrDefault([])).Concat(figures.OfJumps(jumps))
            .Where(figure => figure.Name is "speed" or "cadence" or "stride_length" or "jumps" or "highest_jump")
            .Where(figure => figure.Count > 0);
        foreach (var figure in headlines)
            Tile(figure.Label, FigureMarkup.Reading(figure));
        if (motion.BeltSpeeds.Count > 0)
            Tile("Treadmill belt", $"{motion.BeltSpeeds.Median():0.00} <small>m/s</small>");
        page.Write($"</dl>");
    }

    private void WriteLeftOut()
    {
        var others = motion.Events.Steps.Where(step => step.Kind != StepKind.Steady).CountBy(step => step.Kind)
            .OrderBy(kind => kind.Key)
            .Select(kind => FormattableString.Invariant($"{kind.Value} {kind.Key.Name()}"));
        if (string.Join(", ", others) is not { Length: > 0 } list)
            return;
        var averaged =
            gaits.Count > 0 ? "Only steady forward steps are averaged." : "There is no steady walking or running.";
        page.Write($"<p>{averaged} Steps left out: {list}.");
    }

    private void WriteGait(List<Footfall> gait)
    {
        page.Write($"<h3>{(gait[0].IsRunning ? "Running" : "Walking")}</h3>");
        page.Write($"<p>Mean ± uncertainty, with the standard deviation and the count below.");
        if (TrialFigures.IsCurved(gait))
            page.Write($"<b>The path is nowhere straight.</b> So the sides are not compared.");
        var rows = figures.OfGait(gait)
            .Where(figure => figure.Unit != "")
            .GroupBy(figure => figure.Label)
            .Where(row => row.Any(figure => figure.Value is not null))
            .Select(FormattableString (row) =>
                $"<th scope=row>{row.Key}{FigureMarkup.Cells([.. row], FigureMarkup.Scatter)}");
        page.Table(["", "Left", "Right", "Asymmetry"], rows);
        angles.WriteStrides(gait);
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
            <td><b>{100 * row.Jump.HeightMeters:0}</b>
            <small>± {100 * figures.JumpErrorMeters(row.Jump.HeightMeters):0} cm</small>
            <td class=bars><i class=middle style='width:{100 * row.Jump.HeightMeters / highest:0}%'></i>
            """;

        page.Write(
            $"<h3>Jumps</h3><p>Height is reckoned from flight time, as by a contact mat. Landing with bent knees makes it read high.");
        if (jumps.Count > MostJumpRows)
            page.Write($"These are the {MostJumpRows} highest of {jumps.Count}, whose mean is {100 * mean:0} cm.");
        var shown = jumps.Index().OrderByDescending(row => row.Item.HeightMeters).Take(MostJumpRows).OrderBy(row => row.Index);
        page.Table(["Jump", "At", "Flight time", "Pelvis rise", "Height", ""], shown.Select(row => Row(row)));
    }
}
