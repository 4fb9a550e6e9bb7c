using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Streams from a WitMotion sensor, and asks it for a useful rate. Nothing is saved in the sensor.</summary>
/// <param name="rateHz">Null for the most that the link carries well.</param>
/// <param name="baudRate">Null over Bluetooth.</param>
internal sealed class WitMotionDriver(IByteLink link, ImuFeed feed, int? rateHz, int? baudRate) : ISerialDriver
{
    // The base of these UUIDs has 9a where the standard one has 9b.
    public const string NotifyCharacteristic = "0000ffe4-0000-1000-8000-00805f9a34fb";
    public const string WriteCharacteristic = "0000ffe9-0000-1000-8000-00805f9a34fb";

    private const double ListenSeconds = 0.6;
    private const double CommandSeconds = 0.1;
    private const int FramesToTrust = 3;
    private const int SlowHz = 50;

    private static readonly (int RateHz, byte Code)[] Rates = [(10, 0x06), (20, 0x07), (50, 0x08), (100, 0x09), (200, 0x0B)];

    private readonly WitMotionDecoder decoder = new();
    private Framer? framer;
    private int goodFrameCount;

    public static IReadOnlyList<int> BaudRates { get; } = [115_200, 9600, 230_400, 921_600, 460_800, 57_600, 38_400, 19_200];

    private Framer Framer => framer ??= new(decoder.Measure);

    public static async Task RunBluetoothAsync(IGattCentral central, DeviceSettings device, ImuFeed feed, CancellationToken cancellation)
    {
        await using var gatt = await central.ConnectAsync(device.Address, cancellation);
        await gatt.SubscribeAsync(NotifyCharacteristic, cancellation);
        await new WitMotionDriver(new GattByteLink(gatt, WriteCharacteristic), feed, device.RateHz, null).StreamAsync(cancellation);
    }

    /// <summary>Noise at a wrong baud rate passes a checksum now and then, but not several times in a row.</summary>
    public async Task<bool> DetectAsync(CancellationToken cancellation)
    {
        for (var endSeconds = feed.Clock.NowSeconds + ListenSeconds; goodFrameCount < FramesToTrust && feed.Clock.NowSeconds < endSeconds;)
        {
            Framer.Push((await link.ReadAsync(endSeconds - feed.Clock.NowSeconds, cancellation)).Span);
            while (goodFrameCount < FramesToTrust && Framer.TryRead(out var frame))
            {
                decoder.Decode(frame);
                goodFrameCount = Framer.TakeGarbageCount() > 0 ? 1 : goodFrameCount + 1;
            }
        }

        return goodFrameCount == FramesToTrust;
    }

    public async Task StreamAsync(CancellationToken cancellation)
    {
        feed.Restart(WitMotionDecoder.WrapSeconds);
        var (commands, warning) = Setup();
        var watchdog = new Watchdog(feed);
        var commandSeconds = feed.Clock.NowSeconds;
        while (!watchdog.HasExpired())
        {
            while (Framer.TryRead(out var frame))
            {
                if (decoder.Decode(frame) is { } sample && feed.Add(sample))
                    feed.Warn(warning);
            }

            feed.CountGarbage(Framer.TakeGarbageCount());
            if (feed.Clock.NowSeconds >= commandSeconds && commands.TryDequeue(out var command))
            {
                await link.WriteAsync(command, cancellation);
                commandSeconds = feed.Clock.NowSeconds + CommandSeconds;
            }

            Framer.Push((await link.ReadAsync(commands.Count > 0 ? CommandSeconds : Watchdog.LookSeconds, cancellation)).Span);
        }

        throw new DeviceException("The sensor sends no orientation. Check its power, and that it is set to send angles.");
    }

    private (Queue<byte[]> Commands, string? Warning) Setup()
    {
        const int BitsPerSample = 10 * 22;
        var wantedHz = rateHz ?? (baudRate is null ? 50 : 100);
        var rate = Rates.LastOrDefault(rate => rate.RateHz <= wantedHz && !(rate.RateHz * BitsPerSample > baudRate), Rates[0]);
        var commands = new Queue<byte[]>([[0xFF, 0xAA, 0x69, 0x88, 0xB5]]); // Unlock.
        if (decoder.IsShortFraming)
            commands.Enqueue([0xFF, 0xAA, 0x02, 0x0A, 0x00]); // Acceleration and angles only.
        commands.Enqueue([0xFF, 0xAA, 0x03, rate.Code, 0x00]);
        var warning = rate.RateHz < (rateHz ?? SlowHz)
            ? FormattableString.Invariant(
                $"{baudRate} baud carries only {rate.RateHz} Hz. Set the sensor to 115200 baud with WitMotion's software.")
            : null;
        return (commands, warning);
    }
}
