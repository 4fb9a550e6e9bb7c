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
    public string WithoutPaths(string message) => SharedText.WithoutFolders(
        message.Replace(study + Path.DirectorySeparatorChar, "", StringComparison.Ordinal), output);
}
