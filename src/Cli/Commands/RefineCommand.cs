using System.CommandLine;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class RefineCommand
{
    private const string Overlay = "--overlay";
    private const string Export = "--export";

    public static Command Create()
    {
        var command = TakeJob.CreateCommand(
            "refine", "Solve a whole take at once, and write DIR/refined.", DetectorQuality.Offline, Run);
        command.Add(
            new Option<bool>(Overlay) { Description = "Also draw the solved skeleton over each camera's video." });
        command.Add(ExportCommand.CreateFormatsOption(Export, "Other tools' formats to write as well"));
        command.Add(ExportCommand.CreateHumanoidOption());
        return command;
    }

    private static void Run(TakeJob job)
    {
        var writer = new ResultWriter(job.Output, "refined", job.Take.Session);
        IReadOnlyList<Take> parts = [job.Take];
        List<string> warnings = [];
        if (job.Recording is { } recording)
        {
            var whole = job.Report.WithDetection((cache, show) =>
                KeptVideos.DetectAgain(recording, recording.ToTake(), cache, warnings, show, job.Cancellation));
            (parts, var partWarnings) = RecordingInput.Load(recording, whole);
            warnings.AddRange(partWarnings);
            job.Report.Lines("warning", warnings);
            job = job with { Take = whole };
        }

        var options = EstimatorOptions.Of(job.Method, job.Repairs);
        var refinement = job.Report.WithProgress(
            show => RefinementParts.Refine(parts, options, new Forwarder(show), job.Cancellation));
        foreach (var pose in refinement.Poses.SelectMany(poses => poses))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            writer.Write(pose);
        }

        writer.Write(refinement.Assignments);
        string[] shown = [.. job.Warnings, .. warnings];
        var assessment = LabReport.Stage(job.Output, "refined", parts, refinement, shown);
        if (job.Parsed.GetValue<bool>(Overlay))
        {
            job.Report.Lines(
                "note",
                job.Report.WithProgress(
                    show => SolvedOverlays.Write(job, refinement, parts[^1].Span().StartSeconds, show)));
        }

        job.Output.Commit();
        CalibrationSummary.Write(job.Report, refinement.Mended ?? job.Take.Session, refinement.Calibration);
        job.Report.Lines("verdict", [assessment.Headline]);
        job.Report.Lines("note", [.. assessment.Findings.Select(finding => finding.Message).Except(shown)]);
        job.Report.Line($"Wrote {Path.Combine(job.Output.Root, "refined")}, with {LabReport.FileName}");
        if (job.Parsed.GetValue<ExportFormat[]>(Export) is { Length: > 0 } formats)
            ExportSubjects(job, formats);
    }

    /// <summary>
    /// From the committed files, so that a failure does not cost the solve, and so that it is what export writes.
    /// </summary>
    private static void ExportSubjects(TakeJob job, ExportFormat[] formats)
    {
        var files =
            job.Take.Session.Subjects.Select(subject => Path.Combine(job.Output.Root, "refined", $"{subject.Id}.csv"));
        var rig = ExportCommand.RigOf(job.Parsed, ExportRig.AsSolved);
        foreach (var line in Exporter.Export(job.Output.Root, [.. files], formats, rig, job.Cancellation))
            job.Report.Line(line);
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Forwarder(Action<string, double> show) : IProgress<RefinementProgress>
    {
        public void Report(RefinementProgress value) => show(value.Stage, value.Fraction);
    }
}
