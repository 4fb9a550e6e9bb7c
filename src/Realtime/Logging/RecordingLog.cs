using Microsoft.Extensions.Logging;
using VipLive.Logging;
using VipLive.Realtime.Recordings;

namespace VipLive.Realtime;

/// <summary>How each recording began and ended. Its ids are from 600.</summary>
internal sealed partial class RecordingLog(ILogger logger)
{
    public static RecordingLog Shared { get; } = new(ProcessLog.For("Recording"));

    [LoggerMessage(600, LogLevel.Information, "Recording into {Path}")]
    public partial void Started(string path);

    [LoggerMessage(
        601,
        LogLevel.Information,
        "{Path} is {State} after {DurationSeconds:F1} s and {SizeBytes} bytes: {Reason}")]
    public partial void Ended(string path, RecordingState state, double durationSeconds, long sizeBytes, string reason);

    [LoggerMessage(602, LogLevel.Error, "{Path} cannot be written.")]
    public partial void Unwritable(string path, Exception error);
}
