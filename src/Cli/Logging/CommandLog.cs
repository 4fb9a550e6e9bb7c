using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Cli;

/// <summary>How a command began and ended, and what it told the user. Its ids are from 100.</summary>
internal sealed partial class CommandLog(ILogger logger)
{
    public static CommandLog Shared { get; } = new(ProcessLog.For("Command"));

    [LoggerMessage(100, LogLevel.Information, "VipLive {Version} on {Platform}")]
    public partial void Started(Deferred version, Deferred platform);

    [LoggerMessage(101, LogLevel.Information, "viplive {Arguments}")]
    public partial void Invoked(Deferred arguments);

    [LoggerMessage(102, LogLevel.Information, "Session: {Outline}")]
    public partial void Opened(Deferred outline);

    [LoggerMessage(103, LogLevel.Information, "{Label}: {Text}")]
    public partial void Told(string label, string text);

    [LoggerMessage(104, LogLevel.Warning, "The recording fails a check, and is used since it was tracked live.")]
    public partial void CheckWaived(Exception error);

    [LoggerMessage(105, LogLevel.Error, "The command did not finish.")]
    public partial void Failed(Exception error);

    [LoggerMessage(106, LogLevel.Critical, "A fault on another thread ends the program.")]
    public partial void Crashed(Exception? error);

    [LoggerMessage(107, LogLevel.Information, "Exit code {ExitCode}")]
    public partial void Ended(int exitCode);
}
