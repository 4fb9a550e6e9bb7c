using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>
/// One run of a batch. It works in rounds: each hands out the jobs that have no outcome, and waits. A job whose process
/// or node died has none, and so is in the next.
/// </summary>
internal sealed class BatchRun(WorkList all, BatchState state, Report report, TimeProvider time)
{
    public const int MostRounds = 3;

    private const string SubmissionFile = "slurm.json";

    // A controller that restarts answers again within this.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(5);

    private readonly List<Job> remaining = [];
    private long started;
    private int trialCount;
    private int endedCount;

    public async Task RunHereAsync(int coreCount, CancellationToken cancellation)
    {
        if (state.Read<Submission>(SubmissionFile) is { } earlier && await IsBusyAsync(earlier))
        {
            throw new InputException(
                new(all.Output), "Slurm is still working on this folder.",
                $"Add --slurm, or run: scancel --name={earlier.Name}");
        }

        state.Delete(SubmissionFile);
        Begin(triesBadAgain: true);
        for (var round = 0; round < MostRounds && remaining.Count > 0; round++)
            await LocalWorkers.RunAsync(all with { Jobs = [.. remaining] }, state, coreCount, Notice, cancellation);
        GiveUp(
            "Its process ended early each time, perhaps for lack of memory. Try --jobs 1; the log has its last words.");
    }

    /// <returns>False if it did not wait, and Slurm still has work.</returns>
    public async Task<bool> RunOnSlurmAsync(int? mostAtOnce, bool waits, CancellationToken cancellation)
    {
        var submission = state.Read<Submission>(SubmissionFile);
        Begin(triesBadAgain: submission is null);
        while (true)
        {
            if (submission is not null && !await WaitAsync(submission, waits, cancellation))
                return false;
            if (remaining.Count == 0 || submission?.Round >= MostRounds)
                break;
            submission = await SubmitAsync(submission, mostAtOnce);
        }

        GiveUp(
            $"Its Slurm task ended early each time. See slurm-*.log in {Study.StateFolder}, and the limits on time and "
                + "memory.");
        state.Delete(SubmissionFile);
        return true;
    }

    private static async Task<bool> IsBusyAsync(Submission submission)
    {
        try
        {
            return await Slurm.IsBusyAsync(submission.Name);
        }
        catch (InputException error)
        {
            // The results have been copied to a machine without Slurm.
            BatchLog.Shared.QueueUnknown(error);
            return false;
        }
    }

    /// <param name="triesBadAgain">What made a trial fail may have been a full disk or a missing model.</param>
    private void Begin(bool triesBadAgain)
    {
        foreach (var job in all.Jobs)
        {
            var outcome = state.OutcomeOf(job.Ticket);
            if (triesBadAgain && job.Others is null && outcome?.Result.IsSolved == false)
                state.Forget(job.Ticket);
            else if (outcome is not null)
                continue;
            remaining.Add(job);
        }

        started = time.GetTimestamp();
        trialCount = remaining.Count(job => job.Others is null);
        report.Line($"Unchanged: {all.Jobs.Count(job => job.Others is null) - trialCount}. To refine: {trialCount}.");
    }

    private async Task<Submission> SubmitAsync(Submission? earlier, int? mostAtOnce)
    {
        // Noted first, so that a kill in between cannot leave tasks that nobody knows of.
        var submission =
            new Submission(earlier?.Name ?? $"viplive-{Guid.NewGuid():N}"[..16], (earlier?.Round ?? 0) + 1);
        state.Write(SubmissionFile, submission);
        string? after = null;
        foreach (var jobs in remaining.GroupBy(job => job.Others is null).ToList())
        {
            var list =
                state.Write(jobs.Key ? "slurm-trials.json" : "slurm-wearings.json", all with { Jobs = [.. jobs] });
            try
            {
                after = await Slurm.SubmitAsync(submission.Name, list, jobs.Count(), after, mostAtOnce);
            }
            catch (Exception) when (earlier is null && after is null)
            {
                state.Delete(SubmissionFile);
                throw;
            }

            var what = jobs.Key ? "trials" : "calibrations";
            var verb = earlier is null ? "Submitted" : "Submitted again";
            report.Line($"{verb} as Slurm job {after}, named {submission.Name}. Its {what}: {jobs.Count()}.");
        }

        return submission;
    }

    private async Task<bool> WaitAsync(Submission submission, bool waits, CancellationToken cancellation)
    {
        for (var heard = time.GetTimestamp(); ;)
        {
            var isBusy = true;
            try
            {
                isBusy = await Slurm.IsBusyAsync(submission.Name);
                heard = time.GetTimestamp();
            }
            catch (IOException error) when (waits && time.GetElapsedTime(heard) < LongestSilence)
            {
                BatchLog.Shared.QueueUnknown(error);
            }

            remaining.ToList().ForEach(Notice);
            if (!isBusy || !waits)
                return !isBusy;

            // A controller serves many users, so a long batch asks seldom.
            var pauseSeconds = Math.Clamp(time.GetElapsedTime(started).TotalSeconds / 30, 1, 30);
            await Task.Delay(TimeSpan.FromSeconds(pauseSeconds), time, cancellation);
        }
    }

    /// <summary>Tells of a job, if it has ended.</summary>
    private void Notice(Job job)
    {
        if (state.OutcomeOf(job.Ticket)?.Result is not { } result)
            return;
        lock (remaining)
        {
            remaining.Remove(job);
            var name = DraftText.OneLine(job.Trial.Name);
            if (job.Others is not null)
            {
                report.Line(
                    result.IsSolved ? $"Calibrated from {name} and its trials." : $"Could not calibrate from {name}.");
                return;
            }

            var left = time.GetElapsedTime(started) / ++endedCount * (trialCount - endedCount);
            var verdict = result.Verdict == Verdict.Doubtful ? ", doubtful" : "";
            var outlook = left.TotalMinutes >= 1 ? $" (about {left.TotalMinutes:0} min left)" : "";
            report.Line($"[{endedCount}/{trialCount}] {name}: {result.StatusName}{verdict}{outlook}");
        }
    }

    /// <summary>A wearing gets no outcome, so that the next run tries it again.</summary>
    private void GiveUp(string reason)
    {
        foreach (var job in remaining.Where(job => job.Others is null))
            state.Record(job.Ticket, new(job.Ticket.Fingerprint, new(TrialStatus.Failed, [reason])));
    }

    /// <param name="Name">What all of its Slurm jobs are called.</param>
    private sealed record Submission(string Name, int Round);
}
