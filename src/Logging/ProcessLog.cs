using Microsoft.Extensions.Logging;

namespace VipLive.Logging;

/// <summary>
/// Where each component gets its logger. A process has one log, which the program alone starts, so code that runs in a
/// test or a benchmark writes nothing. It stands in for a logger factory, whose container would slow every start.
/// </summary>
internal static class ProcessLog
{
    private static volatile LogWriter? writer;

    /// <summary>What must never be written, from whichever message it comes.</summary>
    public static Secrets Secrets { get; } = new();

    /// <param name="folder">Is asked on the log's thread, where a failure stops nothing.</param>
    public static LogWriter Start(Func<string> folder, TimeProvider time) =>
        writer = new(() => LogFile.Create(folder(), time.GetUtcNow()), Secrets, time);

    public static ILogger For(string component) => new ComponentLogger(component, () => writer);
}
