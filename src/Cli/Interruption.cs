using System.Runtime.InteropServices;
using System.Text;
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
    private readonly Lock gate = new();
    private PosixSignalRegistration[] registrations = [];
    private long? firstTimestamp;

    public CancellationToken Token => source.Token;

    public void Listen()
    {
        registrations = Array.ConvertAll(
            [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP], signal => PosixSignalRegistration.Create(signal, Handle));
        if (RefinementProcess.IsSupervised)
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            _ = Task.Factory.StartNew(CancelAtEndOfInput, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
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
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void CancelAtEndOfInput()
    {
        Console.OpenStandardInput().CopyTo(Stream.Null);
        source.Cancel();
    }
}
