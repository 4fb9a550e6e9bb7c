namespace VipLive.Sessions;

/// <summary>How far a result can be trusted.</summary>
internal enum Verdict
{
    Good,
    Doubtful,
    Bad,
}

/// <summary>Something that the user should know, in a sentence or two, and the best verdict that it allows.</summary>
internal sealed record Finding(Verdict Verdict, string Message);

/// <summary>The one verdict that the console, the report and the studio share.</summary>
internal sealed class Assessment(IEnumerable<Finding> findings)
{
    /// <summary>The worst first. Among equals, causes come before what follows from them.</summary>
    public IReadOnlyList<Finding> Findings { get; } =
        [.. findings.Distinct().OrderByDescending(finding => finding.Verdict)];

    public Verdict Verdict => Findings is [var worst, ..] ? worst.Verdict : Verdict.Good;

    public string VerdictName => Verdict.ToString().ToLowerInvariant();

    public string Headline => Verdict switch
    {
        Verdict.Bad => "Bad: do not use this result.",
        Verdict.Doubtful => "Doubtful: read with care.",
        _ when Findings.Count > 0 => "Good: the checks found nothing that was not put right.",
        _ => "Good: the checks found nothing wrong with this take.",
    };

    public Assessment With(Verdict verdict, IEnumerable<string> messages) =>
        new(Findings.Concat(messages.Select(message => new Finding(verdict, message))));
}
