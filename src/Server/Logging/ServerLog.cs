using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Server;

/// <summary>What the server did. No message has a request's address or headers. Its ids are from 700.</summary>
internal sealed partial class ServerLog(ILogger logger)
{
    public static ServerLog Shared { get; } = new(ProcessLog.For("Server"));

    [LoggerMessage(
        700,
        LogLevel.Information,
        "Listening for gRPC on {GrpcAddress} and for HTTP on {HttpAddress}. Needs a token: {NeedsToken}")]
    public partial void Listening(string grpcAddress, string httpAddress, bool needsToken);

    [LoggerMessage(701, LogLevel.Warning, "A request is refused: {Reason}")]
    public partial void Refused(string reason);

    [LoggerMessage(702, LogLevel.Warning, "The rehearsal failed, so the first poses may be late.")]
    public partial void NotRehearsed(Exception error);

    [LoggerMessage(703, LogLevel.Warning, "Sending to {Destination} failed.")]
    public partial void NotSent(string destination, Exception error);

    [LoggerMessage(704, LogLevel.Information, "Refining {Path} has ended. Succeeded: {Succeeded}")]
    public partial void Refined(string path, bool succeeded);

    [LoggerMessage(705, LogLevel.Error, "Refining {Path} could not run.")]
    public partial void NotRefined(string path, Exception error);

    [LoggerMessage(706, LogLevel.Information, "{Path} cannot be used.")]
    public partial void FileUnusable(string? path, Exception error);

    [LoggerMessage(707, LogLevel.Information, "A download is refused.")]
    public partial void DownloadRefused(Exception error);

    [LoggerMessage(708, LogLevel.Information, "An import is refused.")]
    public partial void ImportRefused(Exception error);

    [LoggerMessage(709, LogLevel.Error, "The rig {Name} is not being tracked.")]
    public partial void RigFailed(string name, Exception error);

    [LoggerMessage(710, LogLevel.Information, "The port for phones is open: {IsOpen}")]
    public partial void PhonePort(bool isOpen);
}
