using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>
/// Writes <c>report.html</c>, one page with no script that needs no other file, and each subject's <c>events</c> and
/// <c>ranges</c>.
/// </summary>
internal static class LabReport
{
    public const string FileName = "report.html";

    /// <param name="parts">The take, or the parts of a recording, that were refined.</param>
    /// <param name="warnings">What checking them found.</param>
    /// <returns>The verdict that the report shows.</returns>
    public static Assessment Stage(
        StagedFolder output,
        string stream,
        IReadOnlyList<Take> parts,
        Refinement refinement,
        IEnumerable<string> warnings)
    {
        var session = refinement.Mended ?? parts[0].Session;
        parts = [.. parts.Select(part => part with { Session = session })];
        var span = new TimeRange(parts[0].Span().StartSeconds, parts[^1].Span().EndSeconds);
        SubjectMotion[] motions =
            [.. session.Subjects.Select((_, subject) => SubjectMotion.Of(parts[0], refinement, subject))];
        foreach (var (subject, motion) in session.Subjects.Zip(motions))
        {
            EventsFile.Write(output.CreateText(EventsFile.Locate(stream, subject.Id)), motion.Events);
            new MotionRanges(motion).WriteCsv(output.CreateText(Path.Combine(stream, "ranges", $"{subject.Id}.csv")));
        }

        var page = new HtmlPage(output.CreateText(Path.Combine(stream, FileName)));
        var trust = new TrustSection(parts, refinement, motions);
        WriteHead(page, session, span);
        var assessment = refinement.Assessment.With(Verdict.Doubtful, warnings.Concat(trust.Concerns()));
        WriteVerdict(page, assessment, session);
        foreach (var (index, subject) in session.Subjects.Index())
        {
            var sensors = Count(motions[index].Coverage.Worn.Count, "sensor");
            page.Write($"<section><h2>{subject.Id} <small>{subject.HeightMeters:0.00} m, {sensors}</small></h2>");
            if (motions[index].Times.Count < 2)
                page.Write($"<p>There is no motion after the calibration pose.");
            else
                new SubjectSection(page, motions[index], span).Write();
            page.Write($"</section>");
        }

        trust.Write(page);
        page.Write($"""
            <footer>Made by VipLive {typeof(LabReport).Assembly.GetName().Version?.ToString(3)}. Angles follow the
            conventions of the International Society of Biomechanics. A figure’s ± is its 95% uncertainty, from the
            scatter of what was averaged and from the method’s own error. Asymmetry is the left less the right, as a
            share of their mean, and is called one only where it exceeds its uncertainty. Steps and jumps are inferred
            from motion, not from a force plate. Every frame is in the folder <i>angles</i>, every step and jump in
            <i>events</i>, and every range of motion in <i>ranges</i>.</footer></main></html>
            """);
        return assessment;
    }

    private static string Count(int count, string noun) =>
        FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static void WriteHead(HtmlPage page, Session session, TimeRange span)
    {
        var path = Path.GetFullPath(session.Location.Path ?? "session");
        var name = $"{Path.GetFileName(Path.GetDirectoryName(path))}/{Path.GetFileName(path)}";

        page.Open($"Motion report: {name}", "report.css");
        page.Write($"""
            <h1>Motion report</h1>
            <p>{name} · {Plot.Clock(Math.Round(span.DurationSeconds))} min at {session.RateHz:0.##} Hz ·
            {Count(session.Imus.Count, "sensor")} · {Count(session.Cameras.Count, "camera")}
            """);
    }

    private static void WriteVerdict(HtmlPage page, Assessment assessment, Session session)
    {
        page.Write($"<aside class={assessment.VerdictName}><b>{assessment.Headline}</b> ");
        page.Write($"<a href=#trust>See each sensor</a>.<ul>");
        foreach (var finding in assessment.Findings)
            page.Write($"<li>{SharedText.WithoutFolders(finding.Message, session.Location.Path)}");
        page.Write($"</ul></aside>");
    }
}
