using VipLive.Formats;
using VipLive.Fusion.Refining;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>What the command line says of how every trial is refined.</summary>
/// <param name="Exports">The lists of formats, as they were typed.</param>
internal sealed record BatchOptions(TrackingMethod Method, bool Repairs, IReadOnlyList<string> Exports, ExportRig Rig);

/// <summary>
/// One piece of a batch's work: to refine a trial, or to calibrate the wearing of which it is the static trial.
/// </summary>
/// <param name="Ticket">What its outcome is kept under.</param>
/// <param name="Folder">Of the trial's results, relative to the batch's and with <c>/</c>.</param>
internal sealed record Job(Ticket Ticket, Trial Trial, string Folder)
{
    /// <summary>For a wearing: the other trials that it is solved over. Null for a trial.</summary>
    public IReadOnlyList<Trial>? Others { get; init; }

    /// <summary>For a trial: the job that calibrates it.</summary>
    public Ticket? Wearing { get; init; }

    /// <summary>For a trial: the name of that job's static trial.</summary>
    public string? Static { get; init; }
}

/// <param name="Key">Names the job, from run to run.</param>
/// <param name="Fingerprint">Of all that its outcome depends on.</param>
internal sealed record Ticket(string Key, string Fingerprint);

/// <param name="Wearing">What a wearing's job found, if it could.</param>
internal sealed record JobOutcome(string Fingerprint, TrialResult Result, Wearing? Wearing = null)
{
    /// <summary>
    /// The files that it wrote, relative to the batch's folder. If one is deleted, the job is done again.
    /// </summary>
    public IReadOnlyList<string> Files { get; init; } = [];
}

/// <summary>All that a worker needs to know. Wearings come before their trials.</summary>
/// <param name="Study">The full path of the study's folder.</param>
/// <param name="Output">The full path of the batch's.</param>
internal sealed record WorkList(string Study, string Output, BatchOptions Options, IReadOnlyList<Job> Jobs);
