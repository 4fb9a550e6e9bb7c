using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Refining;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli.Batch;

/// <summary>Does a batch's jobs in this process, one at a time.</summary>
internal sealed class JobRunner(WorkList work, CancellationToken cancellation)
{
    private readonly BatchState state = new(work.Output);
    private readonly Failures failures = new(work.Study, work.Output);
    private readonly Report silent = new(TextWriter.Null);
    private readonly EstimatorOptions options = EstimatorOptions.Of(work.Options.Method, work.Options.Repairs);

    /// <summary>Records the job's outcome, unless it has one already or its wearing has none.</summary>
    /// <returns>Whether it did.</returns>
    public bool Run(Job job)
    {
        var wearing = job.Wearing is null ? null : state.OutcomeOf(job.Wearing);
        if (state.OutcomeOf(job.Ticket) is not null || (job.Wearing is not null && wearing is null))
            return false;

        // If we are killed between the results and their record, no earlier record may vouch for them.
        state.Forget(job.Ticket);
        JobOutcome outcome;
        try
        {
            outcome = job.Others is { } others ? Calibrate(job, others) : Refine(job, wearing);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            outcome = new(job.Ticket.Fingerprint, failures.Describe(job.Trial, error));
        }

        state.Record(job.Ticket, outcome);
        return true;
    }

    private static TrialSession Load(Trial trial) => TrialSession.Load(trial, StudySettings.Of(trial.Folder));

    private static Take ReadWorn(Trial trial)
    {
        var session = Load(trial).Session;
        return TakeReader.Read(
            session with { Imus = [.. session.Imus.Where(imu => imu.CameraIndex is null)], Cameras = [] });
    }

    private JobOutcome Calibrate(Job job, IReadOnlyList<Trial> others)
    {
        var standing = ReadWorn(job.Trial);
        TakeChecks.Run(standing);
        var calibrator = new WearingCalibrator(standing, others.Count, options);
        foreach (var trial in others)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var take = ReadWorn(trial);
                TakeChecks.Run(take with { Session = take.Session with { Calibration = new() } });
                calibrator.Add(take);
            }
            catch (InputException error)
            {
                // Its own job reports it.
                BatchLog.Shared.Refused(trial.Name, error);
            }
        }

        return new(job.Ticket.Fingerprint, new(TrialStatus.Ok, []), calibrator.Solve(cancellation));
    }

    private JobOutcome Refine(Job job, JobOutcome? calibration)
    {
        var recording = job.Trial.Kind == TrialKind.Recording
            ? new Recording(job.Trial.File!, () => TextFile.OpenBytes(job.Trial.File!))
            : null;
        var (input, wearing) = recording is null ? Read(job, calibration) : (RecordingInput.Outline(recording), null);
        using var output = new StagedFolder(Path.Combine(work.Output, job.Folder));
        var refined = RefinedTake.Stage(input, recording, options, output, silent, wearing, cancellation);
        output.Commit();
        var formats = work.Options.Exports.SelectMany(ExportFormat.ParseList).Distinct().ToList();
        if (formats.Count > 0)
            refined.Export(output.Root, formats, work.Options.Rig, cancellation);

        var isUsable = refined.Assessment.Verdict != Verdict.Bad;
        var subjects = refined.Take.Session.Subjects;
        var result = new TrialResult(
            isUsable ? TrialStatus.Ok : TrialStatus.Unreliable,
            [.. refined.Assessment.Findings.Select(finding => failures.WithoutPaths(finding.Message))])
        {
            Verdict = refined.Assessment.Verdict,
            Static = wearing is null ? null : job.Static,
            Subjects =
            [
                .. subjects.Select((subject, index) => new SubjectFigures(
                    subject.Id,
                    isUsable ? SubjectSummary.Of(refined.Parts[0], refined.Refinement, index).Figures : [])),
            ],
        };
        var names = subjects.Select(subject => $"{subject.Id}.csv").Append(LabReport.FileName);
        return new(job.Ticket.Fingerprint, result)
        {
            Files = [.. names.Select(name => $"{job.Folder}/{RefinedTake.Stream}/{name}")],
        };
    }

    /// <summary>A trial's take, and the wearing that calibrates it if one does.</summary>
    private (TakeInput Input, Wearing? Wearing) Read(Job job, JobOutcome? calibration)
    {
        var loaded = Load(job.Trial);
        TakeInput Input(Session session, params IEnumerable<string> warnings)
        {
            var input = TakeInput.Load(session, DetectorQuality.Offline, silent, cancellation);
            return input with { Warnings = [.. warnings, .. loaded.Warnings, .. input.Warnings] };
        }

        if (calibration is null || (calibration.Wearing is null && job.Static == job.Trial.Name))
            return (Input(loaded.Session), null);
        if (calibration.Wearing is not { } wearing)
        {
            var why = $"This trial is calibrated by itself, not by {job.Static}. {calibration.Result.Messages[0]}";
            return (Input(loaded.Session, why), null);
        }

        var (take, warnings) = Input(wearing.Calibrate(loaded.Session));
        var (carried, misfits) = wearing.CarryOver(take);

        // Sitting still can pass for a pose, so only one that the session states is believed over the static trial.
        if (misfits is [var first, ..] && loaded.Session.Calibration.Held is not null)
            return (Input(loaded.Session, $"{first} This trial is calibrated by its own pose."), null);
        const string Remedy =
            "If the sensors were put on again, or their headings reset, this trial needs a static trial of its own.";
        return (
            new(
                carried,
                [
                    .. misfits.Select(misfit => $"{misfit} {Remedy}"),
                    .. warnings.Where(warning => !warning.Contains(ImuChecks.HardlyMoves, StringComparison.Ordinal)),
                ]),
            wearing);
    }
}
