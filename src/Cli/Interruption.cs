using System.Runtime.InteropServices;
using System.Text;
using VipLive.Server;

namespace VipLive.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation, so that files get closed. A second one ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        registrations =
            [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];
        if (RefinementProcess.IsSupervised)
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
            _ = Task.Factory.StartNew(CancelAtEndOfInput, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    public CancellationToken Token => source.Token;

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

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = !source.IsCancellationRequested;

        // The signal thread must return, so the command's shutdown may not run on it.
        _ = source.CancelAsync();
    }
}
