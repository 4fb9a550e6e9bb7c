using System.CommandLine;
using VipLive.Formats;
using VipLive.Fusion;
using VipLive.Fusion.Refining;

namespace VipLive.Cli;

internal static class RefineCommand
{
    public static Command Create() => TakeJob.CreateCommand("refine", "Solve a whole take at once, and write DIR/refined.", Run);

    private static void Run(TakeJob job)
    {
        var writer = new ResultWriter(job.Output, "refined", job.Take.Session);
        var (parts, warnings) = job.Recording is { } recording ? RecordingInput.Load(recording) : ([job.Take], []);
        job.Report.Lines("warning", warnings);
        var refinement = job.Report.WithProgress(show => RefinementParts.Refine(parts, job.Method, new Forwarder(show), job.Cancellation));
        foreach (var pose in refinement.Poses.SelectMany(poses => poses))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            writer.Write(pose);
        }

        writer.Write(refinement.Assignments);
        job.Output.Commit();
        CalibrationSummary.Write(job.Report, job.Take.Session, refinement.Calibration);
        job.Report.Lines("note", refinement.Notes);
        job.Report.Line($"Wrote {Path.Combine(job.Output.Root, "refined")}");
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Forwarder(Action<string, double> show) : IProgress<RefinementProgress>
    {
        public void Report(RefinementProgress value) => show(value.Stage, value.Fraction);
    }
}
