using System.CommandLine;
using System.CommandLine.Parsing;
using VipLive.Logging;

namespace VipLive.Cli;

/// <summary>The command line's part in the log: the option that shows it, and its first entries.</summary>
internal static class CommandLogging
{
    private const string Verbose = "--verbose";

    public static Option<bool> CreateVerboseOption() => new(Verbose)
    {
        Description = "Also print the log, in more detail, on the standard error.",
        Arity = ArgumentArity.Zero,
        Recursive = true,
    };

    public static void Begin(LogWriter log, ParseResult parsed, IReadOnlyList<string> arguments, TextWriter error)
    {
        if (parsed.GetResult(Verbose) is OptionResult { Implicit: false })
            log.BeVerbose(error);
        if (parsed.Errors.Count > 0)
            ConcealTypedSecrets(arguments);
        AppDomain.CurrentDomain.UnhandledException += (_, fault) =>
        {
            CommandLog.Shared.Crashed(fault.ExceptionObject as Exception);
            if (log.Flush() is { } path)
                error.WriteLine($"This is a fault in VipLive; attach {path} to a bug report.");
        };
        CommandLog.Shared.Started(Outlines.Version, Outlines.Platform);
        CommandLog.Shared.Invoked(Outlines.Of(arguments));
    }

    /// <summary>No option takes a secret, but a user may guess that one does.</summary>
    private static void ConcealTypedSecrets(IReadOnlyList<string> arguments)
    {
        foreach (var (index, argument) in arguments.Index())
        {
            var parts = argument.Split(['=', ':'], 2);
            if (parts[0].TrimStart('-').ToUpperInvariant() is "TOKEN" or "PASSWORD")
                ProcessLog.Secrets.Add(parts.ElementAtOrDefault(1) ?? arguments.ElementAtOrDefault(index + 1) ?? "");
        }
    }
}
