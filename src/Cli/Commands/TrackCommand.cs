using System.CommandLine;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

internal static class TrackCommand
{
    public static Command Create() =>
        TakeJob.CreateCommand(
            "track",
            "Run the live tracker over a take without waiting, and write DIR/live and DIR/smoothed.",
            DetectorQuality.Live,
            Run);

    private static void Run(TakeJob job)
    {
        var session = job.Take.Session;
        HashSet<int> usedCameras = [];
        HashSet<string> failures = [];
        List<(double Seconds, Assessment Assessment)> verdicts = [];
        var poseCounts = job.Report.WithProgress(show => Track(job, usedCameras, failures, verdicts, show));
        job.Report.Lines("warning", [.. failures]);

        if (poseCounts.All(count => count == 0))
        {
            throw new InputException(
                session.Calibration.Location,
                "Tracking never began: the take ends before anybody is calibrated.",
                "Record the calibration pose held still, and some time after it.");
        }

        job.Output.Commit();
        foreach (var (subject, count) in session.Subjects.Zip(poseCounts))
        {
            job.Report.Line(
                count > 0
                    ? $"{subject.Id}: {count} poses"
                    : $"warning: {subject.Id} was never calibrated, and has no poses.");
        }
        EstimatorOptions options = job.Method;
        var unused = session.Cameras
            .Where((_, camera) => job.Recording is null && options.Keypoints.IsUsed && !usedCameras.Contains(camera));
        string[] unusedWarnings =
        [
            .. unused.Select(camera => $"No subject was recognised in the camera {camera.Id}. "
                + "If it has a clock of its own, refine finds the offset to give it."),
        ];
        job.Report.Lines("warning", unusedWarnings);
        string[] shown = [.. job.Warnings, .. failures, .. unusedWarnings];
        var assessment = Overall(verdicts).With(Verdict.Doubtful, shown);
        job.Report.Lines("verdict", [assessment.Headline]);
        job.Report.Lines("note", [.. assessment.Findings.Select(finding => finding.Message).Except(shown)]);
        job.Report.Line(
            $"Wrote {Path.Combine(job.Output.Root, "live")} and {Path.Combine(job.Output.Root, "smoothed")}");
    }

    /// <summary>
    /// The last verdict, but no better than doubtful if poses were written before a repair took hold.
    /// </summary>
    private static Assessment Overall(List<(double Seconds, Assessment Assessment)> verdicts)
    {
        if (verdicts is not [.., var (_, last)])
            return new([]);
        static int Repairs(Assessment assessment) =>
            assessment.Findings.Count(finding => finding.Verdict == Verdict.Good);
        var seconds = verdicts[verdicts.FindLastIndex(each => Repairs(each.Assessment) != Repairs(last)) + 1].Seconds;
        return Repairs(last) > 0 && seconds > 0
            ? last.With(Verdict.Doubtful, [$"The poses before {seconds:0.0} s were tracked without the repairs below."])
            : last;
    }

    /// <summary>Returns how many live poses each subject got.</summary>
    private static int[] Track(
        TakeJob job,
        HashSet<int> usedCameras,
        HashSet<string> failures,
        List<(double Seconds, Assessment Assessment)> verdicts,
        Action<string, double> show)
    {
        var session = job.Take.Session;
        var span = job.Span;
        var live = new ResultWriter(job.Output, "live", session);
        var smoothed = new ResultWriter(job.Output, "smoothed", session);
        var counts = new int[session.Subjects.Count];
        var method = job.Parsed.GetResult("--method") is null ? job.Recording?.Header.Method ?? job.Method : job.Method;
        var options = EstimatorOptions.Of(method, job.Repairs);
        var ticks = job.Recording is { } recording
            ? ReplayTracker.Run(recording, options)
            : TakeTracker.Run(RawSamples.AsLive(job.Take), options);
        foreach (var tick in ticks)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            TrackingLog.Shared.Ticked(session, tick);
            failures.UnionWith(tick.Failures.Select(failure => failure.Message));
            if (tick.Assessment is { } assessment)
                verdicts.Add((tick.Newest is [var first, ..] ? first.TimeSeconds - span.StartSeconds : 0, assessment));
            live.Write(tick.Newest);
            live.Write(tick.Assignments);
            usedCameras.UnionWith(tick.Assignments.Select(assignment => assignment.CameraIndex));
            smoothed.Write(tick.Smoothed);
            smoothed.Write(tick.Assignments);
            foreach (var pose in tick.Newest)
            {
                counts[pose.SubjectIndex]++;
                show("Tracking", (pose.TimeSeconds - span.StartSeconds) / span.DurationSeconds);
            }
        }

        return counts;
    }
}
