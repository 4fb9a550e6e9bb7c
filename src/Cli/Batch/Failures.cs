using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Batch;

/// <summary>Words what went wrong with a trial, for a summary and a report that may be sent to others.</summary>
internal sealed class Failures(string study, string output)
{
    public TrialResult Describe(Trial trial, Exception error)
    {
        BatchLog.Shared.Refused(trial.Name, error);
        while (error is AggregateException { InnerException: { } inner })
            error = inner;
        return error switch
        {
            InputException => new(TrialStatus.BadInput, [WithoutPaths(error.Message.Trim())]),
            IOException or UnauthorizedAccessException => new(TrialStatus.Failed, [WithoutPaths(error.Message)]),
            _ => new(TrialStatus.Failed,
                [$"{WithoutPaths(error.Message)} This is a fault in VipLive; its log has the details."]),
        };
    }

    /// <summary>With paths relative to the study, since the folders above it are nobody else's business.</summary>
    public string WithoutPaths(string message)
    {
        var parent = Path.GetDirectoryName(study);
        (string? Folder, string Instead)[] prefixes =
            [(study, ""), (output, ""), (parent, $"..{Path.DirectorySeparatorChar}")];
        return prefixes
            .Where(prefix => prefix.Folder is { } folder && !Path.EndsInDirectorySeparator(folder))
            .OrderByDescending(prefix => prefix.Folder!.Length)
            .Aggregate(message, (text, prefix) =>
                text.Replace(prefix.Folder + Path.DirectorySeparatorChar, prefix.Instead, StringComparison.Ordinal));
    }
}
