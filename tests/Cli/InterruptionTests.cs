using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

public sealed class InterruptionTests
{
    [Fact]
    public void A_signal_that_is_delivered_twice_counts_once_and_a_later_one_ends_the_process()
    {
        var time = new FakeTimeProvider();
        using var interruption = new Interruption(time);
        bool GoesOnAfter(double seconds)
        {
            time.Advance(TimeSpan.FromSeconds(seconds));
            var context = new PosixSignalContext(PosixSignal.SIGTERM);
            interruption.Handle(context);
            return context.Cancel;
        }

        Assert.True(GoesOnAfter(60));
        Assert.True(interruption.Token.IsCancellationRequested);
        Assert.True(GoesOnAfter(0.01));
        Assert.False(GoesOnAfter(1));
    }

    [Fact]
    public async Task A_closed_terminal_gives_an_exit_code_and_no_crash()
    {
        using var closed = new ClosedTerminal();
        Assert.Equal(Application.Failure, await Application.RunAsync(["--version"], closed, closed, log: null, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Init_writes_nothing_once_it_is_interrupted()
    {
        using var folder = new ScratchFolder();
        RecordingRig.SceneOf().WriteTake(folder.Root, 2);
        File.Delete(folder.Locate("session.toml"));
        using var stop = new CancellationTokenSource();
        await stop.CancelAsync();
        using var error = new StringWriter();

        Assert.Equal(Application.Failure, await Application.RunAsync(["init", folder.Root], TextWriter.Null, error, log: null, stop.Token));
        Assert.Equal("Stopped before the end.", error.ToString().Trim());
        Assert.False(File.Exists(folder.Locate("session.toml")));
    }

    private sealed class ClosedTerminal : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new IOException("Input/output error");
    }
}
