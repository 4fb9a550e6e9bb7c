using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>A trial with its job, or with the reason why it has none.</summary>
/// <param name="Subjects">With no figures yet. Empty if they are not known before it is solved.</param>
internal sealed record PlannedTrial(Job Job, IReadOnlyList<SubjectFigures> Subjects, TrialResult? Refusal);

/// <summary>The jobs that a study makes, whether or not they have been done.</summary>
internal sealed record BatchPlan(IReadOnlyList<PlannedTrial> Trials, IReadOnlyList<Job> Wearings)
{
    public const string TrialsFolder = "trials";

    /// <summary>The trials that wait for a wearing come last.</summary>
    public IEnumerable<Job> Jobs => Wearings.Concat(
        Trials.Where(trial => trial.Refusal is null)
            .Select(trial => trial.Job).OrderBy(job => job.Wearing is not null));

    public static BatchPlan Of(
        Study study, Fingerprints fingerprints, Failures failures, CancellationToken cancellation)
    {
        var read = new (Session? Session, string Fingerprint, TrialResult? Refusal)[study.Trials.Count];
        Parallel.For(0, read.Length, new() { CancellationToken = cancellation }, index =>
        {
            var trial = study.Trials[index];
            try
            {
                if (trial.Fault is not null)
                    throw new InputException(default, trial.Fault, "");
                var loaded =
                    trial.Kind == TrialKind.Recording ? null : TrialSession.Load(trial, study.SettingsOf(trial));
                read[index] = (loaded?.Session, fingerprints.Of(trial, loaded), null);
            }
            catch (Exception error)
            {
                read[index] = (null, "", failures.Describe(trial, error));
            }
        });

        // The results may go to a disk that ignores letter case.
        var folders = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var jobs = study.Trials.Zip(read).ToDictionary(
            each => each.First.Name,
            each => new Job(
                new(Fingerprints.Of(each.First.Name), each.Second.Fingerprint),
                each.First,
                Study.Unique($"{TrialsFolder}/{each.First.Title}", folders)));
        List<Job> wearings = [];
        foreach (var (leader, others) in StaticTrials.Group(
        [
            .. from each in study.Trials.Zip(read)
               where each.Second.Session is not null
               select (each.First, each.Second.Session, study.SettingsOf(each.First).Static),
        ]))
        {
            var wearing = WearingJob(jobs[leader.Name], others.ConvertAll(trial => jobs[trial.Name]));
            wearings.Add(wearing);
            foreach (var job in others.Append(leader).Select(trial => jobs[trial.Name]))
            {
                var fingerprint = Fingerprints.Of(job.Ticket.Fingerprint, wearing.Ticket.Fingerprint);
                var ticket = job.Ticket with { Fingerprint = fingerprint };
                jobs[job.Trial.Name] = job with { Ticket = ticket, Wearing = wearing.Ticket, Static = leader.Name };
            }
        }

        static SubjectFigures[] Subjects(Session? session) =>
            [.. session?.Subjects.Select(subject => new SubjectFigures(subject.Id, [])) ?? []];
        return new(
            [.. study.Trials.Zip(
                read, (trial, own) => new PlannedTrial(jobs[trial.Name], Subjects(own.Session), own.Refusal))],
            wearings);
    }

    /// <summary>Of very many trials, it takes some that are evenly spread.</summary>
    private static Job WearingJob(Job leader, List<Job> others)
    {
        var count = Math.Min(others.Count, WearingCalibrator.MostTrials);
        var chosen = Enumerable.Range(0, count).Select(place => others[place * others.Count / count]).ToList();
        var fingerprint = Fingerprints.Of(chosen.Prepend(leader).Select(job => job.Ticket.Fingerprint));
        return leader with
        {
            Ticket = new($"{leader.Ticket.Key}.wearing", fingerprint),
            Others = chosen.ConvertAll(job => job.Trial),
        };
    }
}
