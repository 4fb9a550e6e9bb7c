using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Cli.Batch;

/// <summary>What befell a batch's jobs and workers. Its ids are from 1200.</summary>
internal sealed partial class BatchLog(ILogger logger)
{
    public static BatchLog Shared { get; } = new(ProcessLog.For("Batch"));

    [LoggerMessage(1200, LogLevel.Warning, "The trial {Trial} could not be used.")]
    public partial void Refused(string trial, Exception error);

    [LoggerMessage(1201, LogLevel.Warning, "{Path} could not be read, and counts as absent.")]
    public partial void Unreadable(string path, Exception error);

    [LoggerMessage(1202, LogLevel.Warning, "A worker ended with {ExitCode} during {Trial}. It last said: {Said}")]
    public partial void WorkerEnded(int exitCode, string trial, string said);

    [LoggerMessage(1203, LogLevel.Warning, "Slurm's queue could not be read.")]
    public partial void QueueUnknown(Exception error);
}
