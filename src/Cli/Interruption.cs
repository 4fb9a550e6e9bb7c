using System.Runtime.InteropServices;
using VipLive.Server;

namespace VipLive.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM or a closed terminal into a cancellation, so that files get closed. Asking again ends the process.
/// </summary>
internal sealed class Interruption(TimeProvider time) : IDisposable
{
    // The timeout command signals its child and then their group, and a terminal and its shell each tell of a hang-up.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource source = new();
    private readonly TaskCompletionSource finished = new();
    private readonly Lock gate = new();
    private PosixSignalRegistration[] registrations = [];
    private long? firstTimestamp;

    public CancellationToken Token => source.Token;

    public void Listen()
    {
        // On Windows these are Ctrl-C, a shutdown and a closed window. Programs there stop each other with Ctrl-Break.
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = Array.ConvertAll(
            OperatingSystem.IsWindows() ? [.. signals, PosixSignal.SIGQUIT] : signals,
            signal => PosixSignalRegistration.Create(signal, HandleAndHold));
        if (RefinementProcess.IsSupervised)
            _ = Task.Factory.StartNew(CancelAtEndOfInput, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Handle(PosixSignalContext context)
    {
        lock (gate)
            context.Cancel = time.GetElapsedTime(firstTimestamp ??= time.GetTimestamp()) < Echo;

        // The signal thread must return, so the command's shutdown may not run on it.
        _ = source.CancelAsync();
    }

    public void Dispose()
    {
        finished.TrySetResult();
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    /// <summary>After a closed window or a shutdown, Windows ends the process once this returns, or in 5 s.</summary>
    private void HandleAndHold(PosixSignalContext context)
    {
        Handle(context);
        if (OperatingSystem.IsWindows() && context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
            finished.Task.Wait();
    }

    private void CancelAtEndOfInput()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        source.Cancel();
    }
}
