using System.CommandLine;
using VipLive.Cli.Batch;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli;

internal static class BatchCommand
{
    private const string Jobs = "--jobs";
    private const string OnSlurm = "--slurm";
    private const string NoWait = "--no-wait";

    public static Command Create()
    {
        var study =
            new Argument<string>("STUDY") { Description = "A tree of session files, recordings or sensors' exports." };
        var folder = TakeJob.CreateFolderOption();
        var method = TakeJob.CreateMethodOption();
        var noRepairs = TakeJob.CreateRepairsOption();
        var export = RefineCommand.CreateExportOption();
        var command = new Command("batch", "Refine every trial of a study, and write DIR/summary.csv and a report.")
        {
            study,
            folder,
            method,
            noRepairs,
            export,
            ExportCommand.CreateHumanoidOption(),
            new Option<int?>(Jobs) { Description = "Use only so many cores, or Slurm tasks at once.", HelpName = "N" },
            new Option<bool>(OnSlurm) { Description = "Run the trials as a Slurm job array, and wait for it." },
            new Option<bool>(NoWait) { Description = "With --slurm: return at once. Run it again to collect." },
        };
        command.SetAction((parsed, cancellation) =>
        {
            if (parsed.GetValue<int?>(Jobs) < 1)
                throw new InputException(default, $"{Jobs} is less than 1.", "Leave it out to use every core.");
            if (parsed.GetValue<bool>(NoWait) && !parsed.GetValue<bool>(OnSlurm))
                throw new InputException(default, $"{NoWait} is for a batch on Slurm.", $"Add {OnSlurm}.");
            var options = new BatchOptions(
                parsed.GetValue(method),
                !parsed.GetValue(noRepairs),
                [.. parsed.GetResult(export)?.Tokens.Select(token => token.Value) ?? []],
                ExportCommand.RigOf(parsed, ExportRig.AsSolved));
            var found = new Study(parsed.GetRequiredValue(study), cancellation);
            return RunAsync(parsed, found, parsed.GetRequiredValue(folder), options, cancellation);
        });
        return command;
    }

    private static async Task RunAsync(
        ParseResult parsed, Study study, string folder, BatchOptions options, CancellationToken cancellation)
    {
        if (study.Trials.Count == 0)
        {
            throw new InputException(
                new(study.Root), "No session files, recordings or sensor files were found here.",
                "docs/studies.md says what a trial is.");
        }

        var output = string.IsNullOrWhiteSpace(folder)
            ? study.Root
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (output == study.Root)
        {
            throw new InputException(
                new(folder), "The results would be mixed with the trials.", "Give --out a folder of its own.");
        }
        var state = new BatchState(output);
        using var exclusive = state.Lock();
        var report = new Report(parsed.InvocationConfiguration.Output);
        report.Line($"Trials found: {study.Trials.Count}.");
        var fingerprints = new Fingerprints(state, options);
        var plan = BatchPlan.Of(study, fingerprints, new(study.Root, output), cancellation);
        fingerprints.Save();

        var run = new BatchRun(new(study.Root, output, options, [.. plan.Jobs]), state, report, TimeProvider.System);
        var jobs = parsed.GetValue<int?>(Jobs);
        var hasEnded = true;
        if (parsed.GetValue<bool>(OnSlurm))
            hasEnded = await run.RunOnSlurmAsync(jobs, waits: !parsed.GetValue<bool>(NoWait), cancellation);
        else
            await run.RunHereAsync(jobs ?? Environment.ProcessorCount, cancellation);

        var results = plan.Trials
            .Select(trial => trial.Refusal ?? state.OutcomeOf(trial.Job.Ticket)?.Result ?? new(TrialStatus.Pending, []))
            .ToList();
        List<StudyRow> rows =
        [
            .. plan.Trials.Zip(results).SelectMany(each => StudyRow.Of(
                each.First.Job.Trial,
                each.First.Job.Folder,
                each.Second.IsSolved ? each.Second : each.Second with { Subjects = each.First.Subjects })),
        ];
        if (hasEnded)
            RemoveLeftovers(output, plan, state);
        using var staged = new StagedFolder(output);
        StudySummary.Write(staged.CreateText(StudySummary.FileName), rows);
        StudyReport.Write(staged.CreateText(LabReport.FileName), study.NameOf(study.Root), rows);
        staged.Commit();
        Conclude(report, [.. rows.DistinctBy(row => row.Trial.Name)], output, hasEnded);
    }

    /// <summary>What killed workers had staged. No worker is running now.</summary>
    private static void RemoveLeftovers(string output, BatchPlan plan, BatchState state)
    {
        var folders = plan.Trials.Select(trial => Path.Combine(output, trial.Job.Folder));
        foreach (var folder in folders.Append(state.Folder).Append(output))
            StagedFolder.RemoveStaged(folder);
    }

    private static void Conclude(Report report, List<StudyRow> trials, string output, bool hasEnded)
    {
        // One mistake in the settings can stop hundreds of trials, and is told once.
        report.Lines(
            "warning",
            from trial in trials
            where trial.Result.Status is not (TrialStatus.Ok or TrialStatus.Pending)
            group trial.Trial.Name by trial.Result.Messages[0] into same
            select DraftText.OneLine(
                $"{same.First()}{(same.Count() > 1 ? $" and {same.Count() - 1} more" : "")}: {same.Key}"));
        var counts = trials.OrderBy(trial => trial.Result.Status).CountBy(trial => trial.Result.StatusName);
        var doubtful = trials.Count(trial => trial.Result.Verdict == Verdict.Doubtful);
        var tally = string.Join(", ", counts.Select(count => $"{count.Value} {count.Key}"));
        report.Line($"Trials: {tally}.{(doubtful > 0 ? $" Doubtful: {doubtful}." : "")}");
        report.Line(
            $"Wrote {Path.Combine(output, StudySummary.FileName)} and {Path.Combine(output, LabReport.FileName)}");
        if (!hasEnded)
        {
            report.Line("Slurm is still working. Run the same command again to collect.");
            return;
        }

        int Count(TrialStatus status) => trials.Count(trial => trial.Result.Status == status);
        const string Remedy =
            "The summary says why. Put that right and run again, which keeps the trials that are done.";
        if (Count(TrialStatus.BadInput) is > 0 and var bad)
            throw new InputException(default, $"The input of {bad} of {trials.Count} trials cannot be used.", Remedy);
        if (Count(TrialStatus.Failed) + Count(TrialStatus.Pending) is > 0 and var failed)
            throw new IOException($"{failed} of {trials.Count} trials could not be finished. {Remedy}");
    }
}
