using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Logging;

namespace VipLive.Logging;

/// <summary>
/// Writes the log on a thread of its own. Callers only add to a bounded queue, so neither a disk nor a terminal can
/// hold them up, and no failure to write reaches them.
/// </summary>
internal sealed class LogWriter : IDisposable
{
    public const int Backlog = 4096;

    private const int LongestEntryCharacters = 16_000;

    // A disk that hangs must not keep the program from ending.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly ConcurrentQueue<Action> queue = new();
    private readonly Repeats repeats = new();
    private readonly SemaphoreSlim queued = new(0);
    private readonly Secrets secrets;
    private readonly TimeProvider time;
    private readonly Thread thread;
    private volatile LogFile? file;
    private volatile TextWriter? echo;
    private volatile bool isClosed;
    private int lostCount;

    /// <param name="createFile">Is called on the log's thread. If it fails, there is no file.</param>
    public LogWriter(Func<LogFile> createFile, Secrets secrets, TimeProvider time)
    {
        this.secrets = secrets;
        this.time = time;
        Enqueue(() => file = createFile());
        thread = new(Run) { Name = "VipLive log", IsBackground = true };
        thread.Start();
    }

    /// <summary>From now on entries also go here, and those for debugging are no longer left out.</summary>
    public void BeVerbose(TextWriter output) => echo = output;

    public bool IsEnabled(LogLevel level) => level >= (echo is null ? LogLevel.Information : LogLevel.Debug);

    public void Add(LogLevel level, string component, int id, Func<string> message, Exception? error)
    {
        if (isClosed || !IsEnabled(level))
            return;
        var utc = time.GetUtcNow();
        if (queued.CurrentCount < Backlog)
            Enqueue(() => Write(utc, level, component, id, message(), error));
        else
            Interlocked.Increment(ref lostCount);
    }

    /// <summary>
    /// Waits until what has been added is written. Returns the file's path, or null if there is none.
    /// </summary>
    public string? Flush()
    {
        var reached = new TaskCompletionSource();
        Enqueue(reached.SetResult);
        reached.Task.Wait(Patience);
        return file?.Path;
    }

    public void Dispose()
    {
        isClosed = true;
        queued.Release();
        thread.Join(Patience);
    }

    private static string Name(LogLevel level) => level switch
    {
        <= LogLevel.Debug => "debug",
        LogLevel.Information => "info",
        LogLevel.Warning => "warn",
        _ => "error",
    };

    private void Enqueue(Action work)
    {
        queue.Enqueue(work);
        queued.Release();
    }

    private void Run()
    {
        // Only closing wakes the thread with nothing in the queue.
        for (queued.Wait(); queue.TryDequeue(out var work); queued.Wait())
        {
            Attempt(work);
            if (Interlocked.Exchange(ref lostCount, 0) is > 0 and var lost)
                Attempt(() => WriteLoss(lost));
        }

        Attempt(() => file?.Dispose());
    }

    private void Attempt(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            // A log is never worth a command, and only a user who asked for details is told.
            Echo($"The log cannot be written: {error.Message}");
        }
    }

    private void WriteLoss(int count) =>
        Write(time.GetUtcNow(), LogLevel.Warning, "Log", 1, $"{count} entries came too fast, and are lost.", null);

    private void Write(DateTimeOffset utc, LogLevel level, string component, int id, string message, Exception? error)
    {
        if (error is not null)
        {
            if (repeats.Admit($"{component} {message} {error.Message}") is not { } remark)
                return;
            message = $"{message}{remark}\n{error}";
        }

        message = secrets.Scrub(message);
        if (message.Length > LongestEntryCharacters)
            message = message[..LongestEntryCharacters] + "...";

        // Only an entry's first line starts at the margin, so no text from outside can pass for an entry.
        var stamp = utc.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
        var entry = $"{stamp}Z {Name(level)} {component}[{id}] {message.ReplaceLineEndings("\n    ")}";
        Echo(entry);
        file?.Append(entry);
    }

    private void Echo(string text)
    {
        try
        {
            echo?.WriteLine(text);
        }
        catch (IOException)
        {
            // The terminal has been closed, and the file goes on.
        }
    }
}
