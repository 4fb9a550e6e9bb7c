using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>One attempt to talk to a device, at one baud rate.</summary>
internal interface ISerialDriver
{
    /// <summary>Whether the device is there and understood. It must give up on noise within a second or two.</summary>
    Task<bool> DetectAsync(CancellationToken cancellation);

    /// <summary>Feeds samples until the device is lost, which is a <see cref="DeviceException"/>.</summary>
    Task StreamAsync(CancellationToken cancellation);
}

/// <summary>Keeps one serial device streaming: opens its port, finds its baud rate, and starts again when it is lost.</summary>
internal static class SerialDevice
{
    /// <param name="usualBaudRates">Tried in turn, unless the settings give one. The last that worked goes first.</param>
    /// <param name="createDriver">Takes the link and its baud rate.</param>
    public static Task RunAsync(
        DeviceSettings device,
        IReadOnlyList<int> usualBaudRates,
        Func<IByteLink, int, ISerialDriver> createDriver,
        IReadOnlyList<ImuFeed> feeds,
        CancellationToken cancellation)
    {
        int[] baudRates = device.BaudRate is { } given ? [given] : [.. usualBaudRates];
        var absenceAdvice = device.Driver == DeviceDriver.Xsens ? XsensDriver.AbsenceAdvice : "";
        return Reconnection.RunAsync(ConnectAsync, feeds, cancellation);

        async Task ConnectAsync()
        {
            using var port = SerialLink.Open(device.Address, baudRates[0], feeds[0].Clock.Time, absenceAdvice);
            var link = new Eavesdropper(port);
            foreach (var baudRate in baudRates)
            {
                if (baudRate != baudRates[0] && !port.TrySetBaudRate(baudRate))
                    continue;
                var driver = createDriver(link, baudRate);
                if (!await driver.DetectAsync(cancellation))
                    continue;
                baudRates = [.. baudRates.OrderBy(other => other != baudRate)];
                await driver.StreamAsync(cancellation);
            }

            throw new DeviceException(Explain(device, baudRates, link.Heard));
        }
    }

    /// <summary>Whose frames these bytes are, if anybody's.</summary>
    public static DeviceDriver? Recognize(ReadOnlySpan<byte> bytes) =>
        Fills(Xbus.Measure, bytes) ? DeviceDriver.Xsens
        : Fills(new WitMotionDecoder().Measure, bytes) ? DeviceDriver.WitMotion
        : XImu3Driver.Recognizes(bytes) ? DeviceDriver.XImu3
        : SketchLine.FindExample(bytes) is not null ? DeviceDriver.Text
        : null;

    private static bool Fills(Framer.Measure measure, ReadOnlySpan<byte> bytes)
    {
        const int FewestFrames = 3;
        var framer = new Framer(measure);
        framer.Push(bytes);
        var count = 0;
        while (count < FewestFrames && framer.TryRead(out _))
            count = framer.TakeGarbageCount() > 0 ? 1 : count + 1;
        return count == FewestFrames;
    }

    private static string Explain(DeviceSettings device, int[] baudRates, List<byte> heard)
    {
        var tried = $"{string.Join(", ", baudRates.Order())} baud";
        if (heard.Count == 0)
            return $"Nothing comes from {device.Address} at {tried}. Check the sensor's power and cable.";
        return Recognize([.. heard]) is { } other && other != device.Driver
            ? $"{device.Address} sends {other.Name()} data. Give it driver = \"{other.Name()}\"."
            : $"{device.Address} sends no {device.Driver.Name()} data at {tried}. "
                + "Check the driver, and give the sensor's baud.";
    }

    /// <summary>Keeps the first bytes that came, to tell the user what is on the line if the driver cannot.</summary>
    private sealed class Eavesdropper(IByteLink link) : IByteLink
    {
        private const int KeptBytes = 64 * 1024;

        public List<byte> Heard { get; } = [];

        public async Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation)
        {
            var bytes = await link.ReadAsync(patienceSeconds, cancellation);
            if (Heard.Count < KeptBytes)
                Heard.AddRange(bytes.Span);
            return bytes;
        }

        public Task WriteAsync(byte[] bytes, CancellationToken cancellation) => link.WriteAsync(bytes, cancellation);
    }
}
