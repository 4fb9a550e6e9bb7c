using System.CommandLine;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class RefineCommand
{
    private const string Overlay = "--overlay";
    private const string Export = "--export";
    private const string SaveCalibration = "--save-calibration";

    public static Command Create()
    {
        var command = TakeJob.CreateCommand(
            "refine", "Solve a whole take at once, and write DIR/refined.", DetectorQuality.Offline, Run);
        command.Add(
            new Option<bool>(Overlay) { Description = "Also draw the solved skeleton over each camera's video." });
        command.Add(CreateExportOption());
        command.Add(ExportCommand.CreateHumanoidOption());
        command.Add(new Option<string>(SaveCalibration)
        {
            Description = "Also save the calibration, for other takes to name as their [calibration] file.",
            HelpName = "FILE",
        });
        return command;
    }

    public static Option<ExportFormat[]> CreateExportOption() =>
        ExportCommand.CreateFormatsOption(Export, "Other tools' formats to write as well");

    private static void Run(TakeJob job)
    {
        var calibrationPath = job.Parsed.GetValue<string>(SaveCalibration);
        if (calibrationPath is not null)
            SavedCalibrationFile.RequireReplaceable(calibrationPath);
        var options = EstimatorOptions.Of(job.Method, job.Repairs);
        var refined = RefinedTake.Stage(
            new(job.Take, job.Warnings), job.Recording, options, job.Output, job.Report, null, job.Cancellation);
        var (take, parts, refinement, assessment, shown) = refined;
        if (job.Parsed.GetValue<bool>(Overlay))
        {
            job = job with { Take = take };
            job.Report.Lines(
                "note",
                job.Report.WithProgress(
                    show => SolvedOverlays.Write(job, refinement, parts[^1].Span().StartSeconds, show)));
        }

        job.Output.Commit();
        CalibrationSummary.Write(job.Report, refined.Session, refinement.Calibration);
        job.Report.Lines("verdict", [assessment.Headline]);
        job.Report.Lines("note", [.. assessment.Findings.Select(finding => finding.Message).Except(shown)]);
        job.Report.Line($"Wrote {Path.Combine(job.Output.Root, RefinedTake.Stream)}, with {LabReport.FileName}");
        if (calibrationPath is not null)
            Save(job.Report, refined, calibrationPath);
        if (job.Parsed.GetValue<ExportFormat[]>(Export) is { Length: > 0 } formats)
        {
            var rig = ExportCommand.RigOf(job.Parsed, ExportRig.AsSolved);
            foreach (var line in refined.Export(job.Output.Root, formats, rig, job.Cancellation))
                job.Report.Line(line);
        }
    }

    /// <summary>A bad calibration would spoil every take that starts from it.</summary>
    private static void Save(Report report, RefinedTake refined, string path)
    {
        if (refined.Assessment.Verdict == Verdict.Bad)
            throw new InputException(new(path), "The calibration is not saved: the verdict is bad.", "See the notes.");
        var saved = SavedCalibration.Of(refined.Session, refined.Refinement.Calibration);
        SavedCalibrationFile.Save(path, refined.Session, saved);
        report.Line($"Wrote {Path.GetFullPath(path)}");
    }
}
