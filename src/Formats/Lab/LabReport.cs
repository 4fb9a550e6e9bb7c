using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Writes <c>report.html</c>, one page with no script that needs no other file, and each subject's <c>events</c>.</summary>
internal static class LabReport
{
    public const string FileName = "report.html";

    /// <param name="parts">The take, or the parts of a recording, that were refined.</param>
    /// <param name="warnings">What checking them found.</param>
    public static void Stage(
        StagedFolder output, string stream, IReadOnlyList<Take> parts, Refinement refinement, IEnumerable<string> warnings)
    {
        var session = parts[0].Session;
        var span = new TimeRange(parts[0].Span().StartSeconds, parts[^1].Span().EndSeconds);
        SubjectMotion[] motions =
        [
            .. refinement.Poses.Select((poses, subject) =>
                new SubjectMotion(poses, refinement.Calibration.Subjects[subject], CalibratedSeconds(parts[0], subject))),
        ];
        foreach (var (subject, motion) in session.Subjects.Zip(motions))
            motion.Events.WriteCsv(output.CreateText(Path.Combine(stream, "events", $"{subject.Id}.csv")));

        var page = new HtmlPage(output.CreateText(Path.Combine(stream, FileName)));
        var trust = new TrustSection(parts, refinement, motions);
        WriteHead(page, session, span);
        WriteConcerns(page, [.. warnings.Concat(refinement.Notes).Concat(trust.Concerns()).Distinct()]);
        foreach (var (index, subject) in session.Subjects.Index())
        {
            var worn = session.Imus.Where((imu, place) => imu.SubjectIndex == index && refinement.Calibration.Imus[place] is not null)
                .Select(imu => imu.Segment).ToHashSet();
            var wasFilmed = refinement.Assignments.Any(each => each.SubjectIndex == index);
            page.Write($"<section><h2>{subject.Id} <small>{subject.HeightMeters:0.00} m, {Count(worn.Count, "sensor")}</small></h2>");
            if (motions[index].Times.Count < 2)
                page.Write($"<p>There is no motion after the calibration pose.");
            else
                new SubjectSection(page, motions[index], span, worn, wasFilmed).Write();
            page.Write($"</section>");
        }

        trust.Write(page);
        page.Write($"""
            <footer>Made by VipLive {typeof(LabReport).Assembly.GetName().Version?.ToString(3)}. Angles follow the conventions of the
            International Society of Biomechanics, and count from upright standing. Asymmetry is the difference between the sides as a
            share of their mean. Steps and jumps are inferred from motion, not from a force plate. Every frame is in the folder
            <i>angles</i>, and every step and jump in <i>events</i>.</footer></main></html>
            """);
    }

    private static double CalibratedSeconds(Take take, int subject) =>
        take.Session.Imus.Any(imu => imu.SubjectIndex == subject) && HeldPose.Find(take, subject) is { } held
            ? held.EndSeconds
            : take.Span().StartSeconds;

    private static string Count(int count, string noun) => FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static void WriteHead(HtmlPage page, Session session, TimeRange span)
    {
        using var style = new StreamReader(typeof(LabReport).Assembly.GetManifestResourceStream("report.css")!);
        var path = Path.GetFullPath(session.Location.Path ?? "session");
        var name = $"{Path.GetFileName(Path.GetDirectoryName(path))}/{Path.GetFileName(path)}";

        // The style sheet has no character that escaping changes.
        page.Write($"""
            <!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'>
            <meta http-equiv=Content-Security-Policy content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Motion report: {name}</title><style>{style.ReadToEnd()}</style><main><h1>Motion report</h1>
            <p>{name} · {Plot.Clock(Math.Round(span.DurationSeconds))} min at {session.RateHz:0.##} Hz ·
            {Count(session.Imus.Count, "sensor")} · {Count(session.Cameras.Count, "camera")}
            """);
    }

    private static void WriteConcerns(HtmlPage page, List<string> concerns)
    {
        if (concerns.Count == 0)
        {
            page.Write($"<aside class=sound>The checks found nothing wrong with this take. <a href=#trust>See each sensor</a>.</aside>");
            return;
        }

        page.Write($"<aside><b>Read with care.</b> <a href=#trust>See each sensor</a>.<ul>");
        foreach (var concern in concerns)
            page.Write($"<li>{concern}");
        page.Write($"</ul></aside>");
    }
}
