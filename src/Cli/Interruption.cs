using System.Runtime.InteropServices;

namespace VipLive.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation, so that files get closed. A second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !source.IsCancellationRequested;

        // The signal thread must return, so the command's shutdown may not run on it.
        _ = source.CancelAsync();
    }
}
