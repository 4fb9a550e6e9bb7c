using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>
/// A take that has been solved whole. <c>refine</c> and <c>batch</c> both get their results from here.
/// </summary>
/// <param name="Parts">The take, or those parts of a recording that have each their own calibration.</param>
/// <param name="Warnings">What checking the input found.</param>
internal sealed record RefinedTake(
    Take Take, IReadOnlyList<Take> Parts, Refinement Refinement, Assessment Assessment, IReadOnlyList<string> Warnings)
{
    public const string Stream = "refined";

    /// <summary>The session as it was solved.</summary>
    public Session Session => Refinement.Mended ?? Take.Session;

    /// <summary>Solves a take and stages its files, for the caller to commit.</summary>
    /// <param name="recording">If the input is only its outline.</param>
    /// <param name="wearing">If that has calibrated the take.</param>
    public static RefinedTake Stage(
        TakeInput input,
        Recording? recording,
        EstimatorOptions options,
        StagedFolder output,
        Report report,
        Wearing? wearing,
        CancellationToken cancellation)
    {
        var take = input.Take;
        var writer = new ResultWriter(output, Stream, take.Session);
        IReadOnlyList<Take> parts = [take];
        List<string> warnings = [];
        if (recording is not null)
        {
            take = report.WithDetection((cache, show) =>
                KeptVideos.DetectAgain(recording, recording.ToTake(), cache, warnings, show, cancellation));
            (parts, var partWarnings) = RecordingInput.Load(recording, take);
            warnings.AddRange(partWarnings);
            report.Lines("warning", warnings);
        }

        options = wearing?.Holding(options) ?? options;
        var refinement =
            report.WithProgress(show => RefinementParts.Refine(parts, options, new Forwarder(show), cancellation));
        refinement = wearing?.Complete(refinement) ?? refinement;
        writer.Write(parts[0], refinement, cancellation);
        string[] shown = [.. input.Warnings, .. warnings];
        return new(take, parts, refinement, LabReport.Stage(output, Stream, parts, refinement, shown), shown);
    }

    /// <summary>
    /// From the committed files, so that a failure does not cost the solve, and so that it is what export writes.
    /// </summary>
    public IReadOnlyList<string> Export(
        string folder, IReadOnlyList<ExportFormat> formats, ExportRig rig, CancellationToken cancellation)
    {
        var files = Take.Session.Subjects.Select(subject => Path.Combine(folder, Stream, $"{subject.Id}.csv"));
        return Exporter.Export(folder, [.. files], formats, rig, cancellation);
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Forwarder(Action<string, double> show) : IProgress<RefinementProgress>
    {
        public void Report(RefinementProgress value) => show(value.Stage, value.Fraction);
    }
}
