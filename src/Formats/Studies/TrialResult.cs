using System.Text.Json;
using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>In snake case, these are the words of the summary's <c>status</c>.</summary>
internal enum TrialStatus
{
    Ok,

    /// <summary>It was solved, and the verdict is not to use it.</summary>
    Unreliable,

    BadInput,

    /// <summary>A fault of ours or of the machine's.</summary>
    Failed,

    Pending,
}

internal sealed record SubjectFigures(string Id, IReadOnlyList<Figure> Figures);

/// <summary>What became of one trial.</summary>
/// <param name="Messages">Why it has no result, or what the checks found.</param>
internal sealed record TrialResult(TrialStatus Status, IReadOnlyList<string> Messages)
{
    public Verdict? Verdict { get; init; }

    /// <summary>The static trial that calibrated it.</summary>
    public string? Static { get; init; }

    /// <summary>Empty if not even its session could be read.</summary>
    public IReadOnlyList<SubjectFigures> Subjects { get; init; } = [];

    public bool IsSolved => Status is TrialStatus.Ok or TrialStatus.Unreliable;

    public string StatusName => JsonNamingPolicy.SnakeCaseLower.ConvertName(Status.ToString());
}

/// <summary>One subject in one trial: a row of the summary.</summary>
/// <param name="Folder">Of the trial's results, relative to the study's and with <c>/</c>.</param>
internal sealed record StudyRow(Trial Trial, string Folder, TrialResult Result, SubjectFigures Subject)
{
    /// <summary>
    /// A session file that calls its subject "subject" or "a" leaves it to the folders to say who that is.
    /// </summary>
    public string Athlete { get; } =
        (Subject.Id is NameWords.Anybody or { Length: <= 1 } ? NameWords.Athlete(Trial) : null) ?? Subject.Id;

    public string Visit => NameWords.Visit(Trial, Athlete);
    public string Activity => NameWords.Activity(Trial, Athlete);

    /// <summary>Null if it has none.</summary>
    public string? Report => Result.IsSolved ? $"{Folder}/refined/{LabReport.FileName}" : null;

    /// <summary>A trial whose subjects are not known has one row too.</summary>
    public static IEnumerable<StudyRow> Of(Trial trial, string folder, TrialResult result) =>
        result.Subjects.DefaultIfEmpty(new("", [])).Select(subject => new StudyRow(trial, folder, result, subject));
}
