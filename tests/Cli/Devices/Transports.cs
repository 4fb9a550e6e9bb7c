using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace VipLive.Cli.Tests.Devices;

internal static class Wait
{
    /// <summary>For what another process or the kernel does, which signals nothing to us.</summary>
    public static async Task UntilAsync(
        Func<bool> isDone, Action? meanwhile = null, [CallerArgumentExpression(nameof(isDone))] string what = "")
    {
        for (var waited = Stopwatch.StartNew(); !isDone(); await Task.Delay(1, TestContext.Current.CancellationToken))
        {
            Assert.True(waited.Elapsed < TimeSpan.FromSeconds(60), $"Gave up waiting until {what}");
            meanwhile?.Invoke();
        }
    }
}

/// <summary>A program on pipes, which ends with the test.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;

    public Child(string program, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pseudo-terminals and BlueZ are tested on Linux.");
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
    }

    public int Id => process.Id;
    public StreamWriter Input => process.StandardInput;
    public StreamReader Output => process.StandardOutput;

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

/// <summary>A device's end of a stream of bytes. Disposing it pulls the plug.</summary>
internal interface ITerminal : IDisposable
{
    /// <summary>What a session file calls it.</summary>
    string Address { get; }

    void Write(byte[] bytes);
}

/// <summary>A TCP server on loopback, for one client at a time.</summary>
internal sealed class TcpTerminal : ITerminal
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private volatile Socket? client;

    /// <param name="receive">Gets each byte that the host writes, on another thread.</param>
    public TcpTerminal(Action<ITerminal, byte> receive)
    {
        listener.Start();
        Address = $"{listener.LocalEndpoint}";
        _ = Task.Run(async () =>
        {
            for (var next = new byte[1]; ; client = null)
            {
                using var accepted = await listener.AcceptSocketAsync();
                accepted.NoDelay = true;
                client = accepted;
                while (await accepted.ReceiveAsync(next) > 0)
                    receive(this, next[0]);
            }
        });
    }

    public string Address { get; }
    public bool IsConnected => client is not null;

    public void Write(byte[] bytes) => client?.Send(bytes);

    public void HangUp() => client?.Shutdown(SocketShutdown.Send);

    public void Dispose()
    {
        listener.Dispose();
        client?.Dispose();
    }
}

/// <summary>The device's end of a pseudo-terminal.</summary>
internal sealed class Terminal : ITerminal
{
    private readonly string path;
    private readonly Child socat;
    private readonly Stream line;

    /// <param name="receive">Gets each byte that the host writes, on another thread.</param>
    public Terminal(string path, Action<ITerminal, byte> receive)
    {
        this.path = path;
        socat = new("socat", $"PTY,link={path},rawer", "STDIO");
        line = socat.Input.BaseStream;
        var output = socat.Output.BaseStream;
        Task.Factory.StartNew(
            () =>
            {
                for (int next; (next = output.ReadByte()) >= 0;)
                    receive(this, (byte)next);
            },
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        SpinWait.SpinUntil(() => File.Exists(path));
    }

    public string Address => path;

    /// <summary>The speed that the host has set. It holds its port exclusively, so only root can ask.</summary>
    public string Speed()
    {
        using var stty = new Child("stty", "-F", path, "speed");
        return stty.Output.ReadToEnd().Trim();
    }

    /// <summary>In two pieces, as a USB adapter would.</summary>
    public void Write(byte[] bytes)
    {
        lock (line)
        {
            foreach (var piece in bytes.Chunk(bytes.Length * 2 / 3 + 1))
            {
                line.Write(piece);
                line.Flush();
            }
        }
    }

    public void Dispose()
    {
        // The link goes first, since another test's terminal may get this one's number.
        File.Delete(path);
        socat.Dispose();
    }
}

/// <summary>A D-Bus of the test's own, with BlueZ mocked on it.</summary>
internal sealed class PrivateBus : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Child daemon;
    private readonly ConcurrentDictionary<string, int> events = new();
    private Child? bluez;

    /// <param name="rule">One more line of policy.</param>
    public PrivateBus(string rule = "")
    {
        var configuration = folder.Write("bus.conf", $"""
            <busconfig>
              <listen>{Address}</listen>
              <policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>{rule}</policy>
            </busconfig>
            """);
        daemon = new("dbus-daemon", $"--config-file={configuration}", "--nofork", "--print-address");
        Assert.NotNull(daemon.Output.ReadLine());
    }

    public string Address => $"unix:path={folder.Locate("bus")}";

    /// <summary>How often the mock has reported this.</summary>
    public int Count(string line) => events.GetValueOrDefault(line);

    /// <summary>The first command starts BlueZ.</summary>
    public void Command(string line)
    {
        lock (events)
        {
            if (bluez is null)
            {
                bluez = new("/usr/bin/python3", Path.Combine(SharedData.RepositoryRoot, "tests/Cli/Devices/bluez_mock.py"), Address);
                var output = bluez.Output;
                Task.Factory.StartNew(() => CountEvents(output), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }

            bluez.Input.WriteLine(line);
        }
    }

    /// <summary>Returns once all commands so far are done.</summary>
    public Task SettleAsync()
    {
        var mark = Guid.NewGuid().ToString();
        Command($"echo {mark}");
        return Wait.UntilAsync(() => Count(mark) > 0);
    }

    public void Dispose()
    {
        bluez?.Dispose();
        daemon.Dispose();
        folder.Dispose();
    }

    private void CountEvents(StreamReader output)
    {
        while (output.ReadLine() is { } line)
            events.AddOrUpdate(line, 1, (_, count) => count + 1);
    }
}
