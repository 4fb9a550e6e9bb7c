using System.Net;
using System.Net.Sockets;
using VipLive.Acquisition;
using VipLive.Acquisition.Tests;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>A simulated sensor at the far end of a real transport.</summary>
internal abstract class FakeDevice
{
    /// <summary>Its lines in a session file.</summary>
    public abstract string Toml { get; }

    /// <summary>What its clock shows at time 0 of a take. It also runs 80 ppm fast.</summary>
    public double ClockStartSeconds { get; set; }

    /// <summary>Returns once the driver has set it up.</summary>
    public abstract Task ConnectAsync();

    /// <summary>Returns how many samples the driver can now deliver.</summary>
    public abstract int Send(ImuSample sample);

    protected static string Lines(string driver, string address) => $"driver = \"{driver}\"\naddress = \"{address}\"";

    protected double ClockSeconds(ImuSample sample) => ClockStartSeconds + sample.TimeSeconds * (1 + 80e-6);
}

/// <param name="format">Precision and world, as the low four bits of a field's id.</param>
internal sealed class FakeXsens(string path, int format = 0) : FakeDevice, IDisposable
{
    private readonly List<byte> request = [];
    private Terminal? terminal;
    private volatile bool isMeasuring;

    public override string Toml => Lines("xsens", path);
    public SimulatedMti Model { get; init; } = new();

    /// <summary>If given, it understands nothing at another speed.</summary>
    public string? BaudRate { get; init; }

    public bool IsMeasuring => isMeasuring;

    public FakeXsens PlugIn()
    {
        isMeasuring = false;
        terminal = new(path, Receive);
        return this;
    }

    public void Restart()
    {
        isMeasuring = false;
        Write(Wire.XbusFrame(0x3E));
    }

    public void Write(byte[] bytes) => terminal!.Write(bytes);

    public override Task ConnectAsync() => Wait.UntilAsync(() => isMeasuring);

    public override int Send(ImuSample sample)
    {
        Write(Wire.Xsens(sample, (long)Math.Round(ClockSeconds(sample) * 1e4) % 864_000_000, format, isFree: format % 2 == 1));
        return 1;
    }

    public void Dispose()
    {
        terminal?.Dispose();
        terminal = null;
    }

    private void Receive(ITerminal line, byte next)
    {
        request.Add(next);
        if (request.Count < 5 || request.Count < 5 + request[3])
            return;
        byte[] whole = [.. request];
        request.Clear();
        if (BaudRate is not null && ((Terminal)line).Speed() != BaudRate)
            return;
        line.Write(Model.Answer(whole));
        isMeasuring = whole[2] == 0x10;
    }
}

/// <summary>What all kinds of WitMotion sensor send.</summary>
/// <param name="frameLength">11, 20 or 28.</param>
internal abstract class FakeWitMotion(int frameLength) : FakeDevice
{
    // A frame without a checksum sometimes waits for the next. This copy of the framer tells the test when.
    private readonly Framer pace = new(new WitMotionDecoder().Measure);

    /// <summary>A frame that holds no sample.</summary>
    public byte[] Idle => frameLength > 11 ? [0x55, 0x71, 0x3A, .. new byte[17]] : Wire.WitFrame(0x54);

    public override int Send(ImuSample sample) => Emit(frameLength switch
    {
        11 => Wire.WitShort(sample),
        20 => Wire.WitLong(sample),
        _ => Wire.WitDated(sample, ClockSeconds(sample)),
    });

    public int Emit(byte[] bytes)
    {
        Write(bytes);
        pace.Push(bytes);
        var count = 0;
        while (pace.TryRead(out var frame))
            count += frame[1] is 0x53 or 0x61 ? 1 : 0;
        return count;
    }

    protected abstract void Write(byte[] bytes);
}

internal sealed class FakeSerialWitMotion : FakeWitMotion, IDisposable
{
    private readonly string path;
    private readonly Terminal terminal;
    private volatile string commands = "";

    public FakeSerialWitMotion(string path, int frameLength = 11)
        : base(frameLength)
    {
        this.path = path;
        terminal = new(path, (_, next) => commands += Convert.ToHexString([next]));
    }

    public override string Toml => Lines("witmotion", path);
    public string Commands => commands;
    public string Speed => terminal.Speed();

    public override Task ConnectAsync() => Wait.UntilAsync(() => commands.Length > 0, () => Emit(Idle));

    public void Dispose() => terminal.Dispose();

    protected override void Write(byte[] bytes) => terminal.Write(bytes);
}

internal sealed class FakeBluetoothWitMotion : FakeWitMotion
{
    private const string Notify = "0000ffe4-0000-1000-8000-00805f9a34fb";
    private const string Command = "0000ffe9-0000-1000-8000-00805f9a34fb";

    private readonly PrivateBus bus;
    private readonly string address;

    public FakeBluetoothWitMotion(PrivateBus bus, int number)
        : base(frameLength: 20)
    {
        this.bus = bus;
        address = $"C0:00:00:00:00:{number:X2}";
        bus.Command($"device {address} WT901BLE68\ncharacteristic {address} {Notify}\ncharacteristic {address} {Command}");
    }

    public override string Toml => Lines("witmotion", address);

    public override async Task ConnectAsync()
    {
        await Wait.UntilAsync(() => bus.Count($"{address} {Command} ffaa6988b5") > 0);
        Emit([.. Idle, .. Idle]);
    }

    protected override void Write(byte[] bytes) => bus.Command($"notify {address} {Notify} {Convert.ToHexString(bytes)}");
}

internal sealed class FakeDot : FakeDevice
{
    private readonly PrivateBus bus;
    private int startCount;

    public FakeDot(PrivateBus bus, int number)
    {
        this.bus = bus;
        Address = $"D4:22:CD:00:00:{number:X2}";
        bus.Command($"device {Address} Movella DOT");
        foreach (var (id, value) in new[] { ("1002", new string('0', 64)), ("2001", ""), ("2002", ""), ("2003", ""), ("3001", "5000") })
            bus.Command($"characteristic {Named(id)} {value}");
    }

    public override string Toml => Lines("movella-dot", Address);
    public string Address { get; }
    public int Mode { get; set; } = 26;
    public int LongestPayload { get; set; } = 63;
    public bool IsStarted => Written("2001", $"0101{Mode:x2}") > startCount;

    public int Written(string id, string hex) => bus.Count($"{Named(id)} {hex}");

    public override async Task ConnectAsync()
    {
        await Wait.UntilAsync(() => IsStarted);
        startCount++;
    }

    public override int Send(ImuSample sample)
    {
        byte[] payload = [.. Wire.Dot(sample, (long)Math.Round(ClockSeconds(sample) * 1e6), Mode).Take(LongestPayload)];
        bus.Command($"notify {Named(Mode == 26 ? "2002" : "2003")} {Convert.ToHexString(payload)}");
        return 1;
    }

    private string Named(string id) => $"{Address} 1517{id}-4947-11e9-8646-d663bd873d93";
}

/// <summary>By its number: new firmware with compact bundles, older firmware with bundles, or an owoTrack phone.</summary>
internal sealed class FakeTracker(IPEndPoint server, int number) : FakeDevice, IDisposable
{
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private readonly int protocol = new[] { 22, 18, 8 }[number % 3];
    private long packetNumber;

    public string Mac => $"02:00:00:00:00:{number:X2}";
    public override string Toml => Lines("slimevr", $"{Mac}/0");

    public static IPEndPoint FreeSocket()
    {
        using var probe = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return (IPEndPoint)probe.Client.LocalEndPoint!;
    }

    public override async Task ConnectAsync()
    {
        await ExchangeAsync(Wire.SlimeHandshake(protocol, Mac), reply => reply[0] == 3);

        // The answer to this also shows that no repeated handshake is still on its way.
        await ExchangeAsync(protocol > 8 ? Wire.Slime(15, 0, 0, 1) : Wire.Slime(22, 0, 0), reply => Wire.SlimeType(reply) is 15 or 22);
    }

    public void Send(int type, params byte[] body) => socket.Send(Wire.Slime(type, ++packetNumber, body), server);

    public override int Send(ImuSample sample)
    {
        if (protocol == 8)
        {
            Send(4, Wire.BigFloats(Wire.Parts(Wire.SlimeAcceleration(sample, protocol))));
            Send(1, Wire.SlimeQuaternion(sample.ZUpFromSensor));
        }
        else
        {
            var next = ++packetNumber;
            socket.Send(protocol == 22 ? Wire.SlimeCompactBundle(sample, next, 22) : Wire.SlimeBundle(sample, next, protocol), server);
        }

        return 1;
    }

    public void Dispose() => socket.Dispose();

    private Task ExchangeAsync(byte[] request, Predicate<byte[]> isAnswer)
    {
        IPEndPoint? from = null;
        bool IsAnswered()
        {
            while (socket.Available > 0)
            {
                if (isAnswer(socket.Receive(ref from)))
                    return true;
            }

            return false;
        }

        return Wait.UntilAsync(IsAnswered, () => socket.Send(request, server));
    }
}
