using System.CommandLine;
using System.Globalization;
using VipLive.Logging;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli;

/// <summary>The list of commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Application
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;

    /// <summary>Commands write to their parse result's <see cref="InvocationConfiguration"/>, and report failure by throwing.</summary>
    public static RootCommand CreateCommands() => new("Motion capture from body-worn IMUs and cameras.")
    {
        StudioCommand.Create(),
        DemoCommand.Create(),
        ServeCommand.Create(),
        TrackCommand.Create(),
        RefineCommand.Create(),
        BatchCommand.Create(),
        Batch.WorkerCommand.Create(),
        ExportCommand.Create(),
        DevicesCommand.Create(),
        DetectCommand.Create(),
        OrientCommand.Create(),
        LensCommand.Create(),
        ModelsCommand.Create(),
        InitCommand.Create(),
        CheckCommand.Create(),
        ScoreCommand.Create(),
        CommandLogging.CreateVerboseOption(),
    };

    public static Task<int> RunAsync(
        IReadOnlyList<string> arguments,
        TextWriter output,
        TextWriter error,
        LogWriter? log,
        CancellationToken cancellation) => RunAsync(CreateCommands(), arguments, output, error, log, cancellation);

    /// <param name="log">The process's log, if it has one.</param>
    public static async Task<int> RunAsync(
        RootCommand root,
        IReadOnlyList<string> arguments,
        TextWriter output,
        TextWriter error,
        LogWriter? log,
        CancellationToken cancellation)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        int exitCode;
        try
        {
            // Without response files, a path may begin with @.
            var parsed = root.Parse(arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (log is not null)
                CommandLogging.Begin(log, parsed, arguments, error);
            if (parsed.Errors.Count > 0)
                throw BadArguments(parsed);
            var configuration = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            exitCode = await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception exception)
        {
            CommandLog.Shared.Failed(exception);
            exitCode = Report(exception, error, log?.Flush(), cancellation);
        }

        CommandLog.Shared.Ended(exitCode);
        return exitCode;
    }

    private static InputException BadArguments(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "viplive --help" : $"viplive {command.Name} --help";
        var cause = parsed.UnmatchedTokens is [var unknown, ..] ? $"Unknown command or argument '{unknown}'." : parsed.Errors[0].Message;
        return new(default, cause.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal), $"See '{help}'.");
    }

    private static int Report(Exception exception, TextWriter error, string? logPath, CancellationToken cancellation)
    {
        while (exception is AggregateException { InnerException: { } inner })
            exception = inner;
        exception = VisualCppRuntime.Explain(exception) ?? exception;
        var remedy = logPath is null
            ? "--verbose prints the details for a bug report."
            : $"attach {logPath} to a bug report.";
        var message = exception switch
        {
            InputException or IOException or UnauthorizedAccessException => $"error: {exception.Message}",
            OperationCanceledException when cancellation.IsCancellationRequested => "Stopped before the end.",
            _ when Environment.GetEnvironmentVariable("VIPLIVE_DEBUG") == "1" => $"error: {exception}",
            _ => $"error: {exception.Message} This is a fault in VipLive; {remedy}",
        };
        try
        {
            error.WriteLine(message);
        }
        catch (IOException)
        {
            // The terminal has been closed, and only the exit code can still tell.
        }

        return exception is InputException ? BadInput : Failure;
    }
}
