using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Writes a study's <c>report.html</c>: one page with no script, that compares athletes, visits, trials and sides.
/// </summary>
internal sealed class StudyReport(HtmlPage page)
{
    private const int MostHeadlines = 4;

    // The figures that tables and plots lead with, where the trials have them. The rest are in a list below.
    private static readonly string[] Leading = ["jump_height", "speed", "cadence", "step_length", "contact_time"];

    public static void Write(TextWriter file, string studyName, IReadOnlyList<StudyRow> rows)
    {
        var page = new HtmlPage(file);
        var report = new StudyReport(page);
        page.Open($"Study report: {studyName}", "report.css", "study.css");
        page.Write($"<h1>Study report</h1>");
        report.WriteOverview(studyName, rows);

        // A static trial has nothing to compare.
        var usable = rows
            .Where(row => row.Result.Status == TrialStatus.Ok
                && (row.Result.Static != row.Trial.Name || !StaticTrials.IsNamedSo(row.Activity)))
            .ToList();
        foreach (var activity in By(usable, row => row.Activity))
            report.WriteActivity(activity);
        report.WriteTrials(rows);
        page.Write($"""
            <footer>Made by VipLive {RecordingHeader.ThisRelease}. Athletes, visits and activities are told by the
            names of folders and files. After each ± stands half the 95% interval. Asymmetry is the left less the
            right, as a share of their mean. An asymmetry or a change is marked only where it exceeds its uncertainty.
            Every figure is in <i>{StudySummary.FileName}</i>.</footer></main></html>
            """);
    }

    private static IEnumerable<TrialGroup> By(IEnumerable<StudyRow> rows, Func<StudyRow, string> name) =>
        rows.GroupBy(name).OrderBy(same => same.Key, NameWords.Order).Select(same => new TrialGroup(same.Key, same));

    private static List<TrialGroup> Visits(TrialGroup athlete)
    {
        var visits = athlete.Rows.ToLookup(row => row.Visit);
        return [.. NameWords.InTime(visits.Select(visit => visit.Key))
            .Select(visit => new TrialGroup(visit, visits[visit]))];
    }

    private static string Heading(Figure kind) => kind.Side switch
    {
        FigureSide.Asymmetry => $"{kind.Label}, asymmetry (%)",
        _ => kind.Label + (kind.Side == FigureSide.Both ? "" : $", {kind.Side.Style()}")
            + (kind.Unit == "" ? "" : $" ({kind.Unit})"),
    };

    private static FormattableString Cell(Figure figure, bool isDifference = false)
    {
        isDifference |= figure.Side == FigureSide.Asymmetry;
        var digits = figure.Unit is "m" or "s" or "m/s" ? "0.000" : figure.Unit == "" ? "0.#" : "0.0";
        string? Text(double? value, string format) =>
            value?.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        var value = Text(figure.Value, isDifference ? $"+{digits};−{digits};{digits}" : $"{digits};−{digits};{digits}");
        var uncertainty =
            figure is { Value: not null, Uncertainty: not null } ? $" ± {Text(figure.Uncertainty, digits)}" : "";
        var style = isDifference && figure.ExceedsUncertainty ? "notable" : figure.Side.Style();
        return $"<td class={style}>{value}<small>{uncertainty}</small>";
    }

    private static FormattableString Joined(IEnumerable<FormattableString> cells) =>
        cells.Aggregate((FormattableString)$"", (row, cell) => $"{row}{cell}");

    private static FormattableString Link(StudyRow row) => row.Report is { } path
        ? $"<a href='{string.Join('/', path.Split('/').Select(Uri.EscapeDataString))}'>{row.Trial.Name}</a>"
        : (FormattableString)$"{row.Trial.Name}";

    private void WriteOverview(string studyName, IReadOnlyList<StudyRow> rows)
    {
        var trials = rows.DistinctBy(row => row.Trial.Name).ToList();
        var leftOut = trials.Count(row => row.Result.Status != TrialStatus.Ok);
        var doubtful = trials.Count(row => row.Result.Verdict == Verdict.Doubtful);
        var athletes = rows.Select(row => row.Athlete).Distinct().Count(athlete => athlete != "");
        page.Write($"<p>{studyName} · trials: {trials.Count} · athletes: {athletes}");
        if (leftOut + doubtful == 0)
        {
            page.Write($"<aside class=good><b>Every trial was solved, and the checks found nothing wrong.</b></aside>");
            return;
        }

        page.Write($"""
            <aside class={(leftOut > 0 ? "bad" : "doubtful")}>
            <b>Trials left out: {leftOut}. Doubtful, and counted: {doubtful}.</b> <a href=#trials>See why</a>.</aside>
            """);
    }

    private void WriteActivity(TrialGroup activity)
    {
        var kinds = SubjectSummary.Empty.Figures.Where(kind => activity.Values(kind).Any(value => value != 0)).ToList();
        List<Figure[]> headlines =
        [
            .. kinds.Where(kind => kind.Unit != "")
                .GroupBy(kind => kind.Name)
                .OrderBy(same => (uint)Array.IndexOf(Leading, same.Key))
                .Take(MostHeadlines)
                .Select(same => same.ToArray()),
        ];
        if (headlines.Count == 0)
            return;

        page.Write($"<section><h2>{(activity.Name == "" ? "Trials" : activity.Name)} ");
        page.Write($"<small><span class=left>left</span>, <span class=right>right</span></small></h2>");
        var athletes = By(activity.Rows, row => row.Athlete).ToList();
        if (athletes.Count > 1)
        {
            page.Write($"<h3>Athletes, over all their visits</h3>");
            WritePlots(headlines, athletes, areInTime: false);
            WriteTable(
                "Athlete", headlines, athletes.Select(athlete => ((FormattableString)$"{athlete.Name}", athlete)));
        }

        foreach (var athlete in athletes)
            WriteAthlete(athlete, headlines, kinds);
        page.Write($"</section>");
    }

    private void WriteAthlete(TrialGroup athlete, List<Figure[]> headlines, List<Figure> kinds)
    {
        var visits = Visits(athlete);
        page.Write($"<h3>{athlete.Name}</h3>");
        if (visits.Count > 1)
            WritePlots(headlines, visits, areInTime: true);
        WriteTable(
            "Trial",
            headlines,
            from row in visits.SelectMany(visit => visit.Rows)
            let tag =
                row.Result.Verdict == Verdict.Doubtful ? $" <span class=tag>doubtful</span>" : (FormattableString)$""
            select ((FormattableString)$"{Link(row)}{tag}", new TrialGroup("", [row])));

        FormattableString Row(Figure kind)
        {
            var means = visits.ConvertAll(visit => visit.Mean(kind));
            FormattableString[] change =
                visits.Count > 1 ? [Cell(TrialGroup.Change(means[0], means[^1]), isDifference: true)] : [];
            return $"<th scope=row>{Heading(kind)}{Joined([.. means.Select(mean => Cell(mean)), .. change])}";
        }

        page.Write($"<details><summary>Every figure, by visit</summary>");
        string[] last = visits.Count > 1 ? ["First to last"] : [];
        page.Table(
            ["Mean of the trials", .. visits.Select(visit => visit.Name), .. last],
            kinds.Where(kind => athlete.Values(kind).Any()).Select(Row));
        page.Write($"</details>");
    }

    private void WritePlots(List<Figure[]> headlines, List<TrialGroup> groups, bool areInTime)
    {
        page.Write($"<div class=cycles>");
        foreach (var sides in headlines.Select(same => Array.FindAll(same, kind => kind.Side != FigureSide.Asymmetry)))
        {
            if (groups.Exists(group => sides.SelectMany(group.Values).Any()))
                DotPlot.Draw(page, sides, groups, areInTime);
        }

        page.Write($"</div>");
    }

    private void WriteTable(
        string title, List<Figure[]> headlines, IEnumerable<(FormattableString Name, TrialGroup Group)> rows)
    {
        var kinds = headlines.SelectMany(same => same).ToList();
        FormattableString Row(FormattableString name, TrialGroup group) =>
            $"<th scope=row>{name}{Joined(kinds.Select(kind => Cell(group.Mean(kind))))}";
        page.Table([title, .. kinds.Select(Heading)], rows.Select(row => Row(row.Name, row.Group)));
    }

    private void WriteTrials(IReadOnlyList<StudyRow> rows)
    {
        static FormattableString Row(StudyRow row) => $"""
            <th scope=row>{Link(row)}<td>{row.Result.StatusName}<td>{row.Result.Verdict?.ToString().ToLowerInvariant()}
            <td>{row.Result.Static}<td class=text>{string.Join(' ', row.Result.Messages)}
            """;

        page.Write($"<section id=trials><h2>Every trial <small>those that need a look come first</small></h2>");
        page.Table(
            ["Trial", "Status", "Verdict", "Static trial", "Found"],
            rows.DistinctBy(row => row.Trial.Name)
                .OrderBy(row => (row.Result.Status == TrialStatus.Ok, row.Result.Verdict == Verdict.Good))
                .Select(Row));
        page.Write($"</section>");
    }
}
