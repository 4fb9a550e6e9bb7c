using System.Text;
using VipLive.Acquisition.Tests;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

internal sealed class FakeXImu3 : FakeDevice, IDisposable
{
    private readonly List<byte> command = [];
    private readonly SimulatedXImu3 model;
    private volatile int appliedCount;
    private int connectedCount;

    /// <param name="path">Of its pseudo-terminal. Null puts it on Wi-Fi.</param>
    public FakeXImu3(string? path, SimulatedXImu3 model)
    {
        this.model = model;
        Terminal = path is null ? new TcpTerminal(Receive) : new Terminal(path, Receive);
    }

    public ITerminal Terminal { get; }
    public override string Toml => Lines("x-imu3", Terminal.Address);
    public bool IsSetUp => appliedCount > connectedCount;

    public override async Task ConnectAsync()
    {
        await Wait.UntilAsync(() => IsSetUp);
        connectedCount = appliedCount;
    }

    public override int Send(ImuSample sample)
    {
        Terminal.Write([.. model.Lines(sample, (long)Math.Round(ClockSeconds(sample) * 1e6)).SelectMany(line => line)]);
        return 1;
    }

    public void Dispose() => Terminal.Dispose();

    private void Receive(ITerminal line, byte next)
    {
        command.Add(next);
        if (next != '\n')
            return;
        line.Write(model.Answer([.. command]));
        command.Clear();
        appliedCount += model.Commands[^1].Contains("apply", StringComparison.Ordinal) ? 1 : 0;
    }
}

/// <summary>
/// A sketch that prints micros(), a quaternion and an acceleration. On a cable it first waits for a key.
/// </summary>
internal sealed class FakeBoard : FakeDevice, IDisposable
{
    private readonly ITerminal terminal;
    private volatile bool hasKey;

    /// <param name="path">Of its pseudo-terminal. Null puts it on Wi-Fi.</param>
    public FakeBoard(string? path) =>
        terminal = path is null ? new TcpTerminal((_, _) => { }) : new Terminal(path, (_, _) => hasKey = true);

    public bool IsStarted => hasKey || terminal is TcpTerminal { IsConnected: true };

    public override string Toml => $"""
        {Lines("text", terminal.Address)}
        prefix = "imu"
        columns = ["time", "qw", "qx", "qy", "qz", "ax", "ay", "az"]
        units.time = "us"
        """;

    public override async Task ConnectAsync()
    {
        await Wait.UntilAsync(() => IsStarted);
        terminal.Write([.. "Ready.\r\n"u8]);
    }

    public override int Send(ImuSample sample)
    {
        var values = Wire.SketchValues(sample, (long)Math.Round(ClockSeconds(sample) * 1e6));
        terminal.Write(Encoding.ASCII.GetBytes($"imu\t{string.Join('\t', values)}\r\n"));
        return 1;
    }

    public void Dispose() => terminal.Dispose();
}
