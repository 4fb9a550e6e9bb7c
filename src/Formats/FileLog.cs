using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Formats;

/// <summary>Trouble with files that a command went on after. Its ids are from 200.</summary>
internal sealed partial class FileLog(ILogger logger)
{
    public static FileLog Shared { get; } = new(ProcessLog.For("Files"));

    [LoggerMessage(200, LogLevel.Warning, "Staged results could not be tidied up.")]
    public partial void NotTidied(Exception error);

    [LoggerMessage(201, LogLevel.Warning, "{Path} could not be put back as it was.")]
    public partial void NotRestored(string path, Exception error);

    [LoggerMessage(202, LogLevel.Warning, "A chunk of a recording is damaged.")]
    public partial void ChunkDamaged(Exception error);

    [LoggerMessage(203, LogLevel.Information, "A file is passed over in drafting a session.")]
    public partial void PassedOver(Exception error);
}
