using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>Configures an Xsens MTi, and streams from it.</summary>
/// <param name="rateHz">Null for 100.</param>
internal sealed class XsensDriver(IByteLink link, ImuFeed feed, int? rateHz) : ISerialDriver
{
    private const int FramesToTrust = 3;
    private const int EveryPacket = 0xFFFF;
    private const int Overflow = 0x29;
    private const string OverflowAdvice = "The sensor has more data than its baud rate carries. Lower its rate_hz.";
    private const string SettlingAdvice = "The sensor says that its orientation is not valid yet. Keep it still.";

    private const string AwindaAdvice =
        "This is an MTw Awinda, whose radio only Xsens's software can start. Record with MT Manager and give the .mtb "
        + "file, or push its orientations with the grpc driver.";

    // A request to stop can be lost among data, or be at the wrong baud rate, so it is repeated soon.
    private static readonly (int Attempts, double Seconds) Probing = (4, 0.3);

    // Storing a setting takes a sensor up to 0.9 s. Xsens's own code waits 2.
    private static readonly (int Attempts, double Seconds) Configuring = (2, 2);

    private readonly Framer framer = new(Xbus.Measure);
    private int dataCount;
    private bool isConfigurable;
    private bool hasOrientation;
    private string? trouble;

    public static IReadOnlyList<int> BaudRates { get; } =
        [115_200, 921_600, 460_800, 230_400, 2_000_000, 57_600, 38_400, 28_800, 19_200, 14_400, 9600, 4800];

    /// <summary>Linux makes no port for these sensors unless it is given their driver.</summary>
    public static string AbsenceAdvice => OperatingSystem.IsLinux()
        ? " If it is plugged in, run 'sudo modprobe xsens_mt' for an MTi-10 to 710. For an MTi-1 or 600 series, run "
            + "'sudo modprobe ftdi_sio' and 'echo 2639 0300 | sudo tee /sys/bus/usb-serial/drivers/ftdi_sio/new_id', "
            + "with the id that lsusb shows."
        : "";

    public async Task<bool> DetectAsync(CancellationToken cancellation)
    {
        // A sensor that streams but never answers, as on a one-way line, is used as it is set up.
        isConfigurable = await RequestAsync(Xbus.GoToConfig, [], cancellation) is { IsAccepted: true };
        return isConfigurable || dataCount >= FramesToTrust;
    }

    public async Task StreamAsync(CancellationToken cancellation)
    {
        while (true)
        {
            if (isConfigurable)
                await ConfigureAsync(cancellation);
            framer.TakeGarbageCount();

            // Xsens's own code knows both wraps.
            feed.Restart(86_400, (1L << 32) / MTData2.TicksPerSecond);
            var watchdog = new Watchdog(feed);
            while (!ReadSamplesUntilWakeUp())
            {
                if (watchdog.HasExpired())
                    throw new DeviceException(trouble ?? "The sensor sends no orientation. Check its cable and its outputs.");
                framer.Push((await link.ReadAsync(Watchdog.LookSeconds, cancellation)).Span);
            }

            feed.ReportWaiting("The sensor has restarted, and is being set up again.");
            await link.WriteAsync(Xbus.Build(Xbus.WakeUp + 1), cancellation);
            await DetectAsync(cancellation);
        }
    }

    private async Task ConfigureAsync(CancellationToken cancellation)
    {
        // An overflow so far was of the outputs that are being replaced.
        trouble = null;
        var rate = rateHz ?? 100;

        // To an Awinda master, the id that sets an MTi's outputs means "go operational".
        var identity = await RequestAsync(Xbus.RequestDeviceId, [], cancellation)
            ?? throw new DeviceException("The sensor does not say what it is. Unplug it, and plug it in again.");
        if (identity is { IsAccepted: true, Payload: [0x01, 0x20 or 0x21, _, _] })
            throw new DeviceException(AwindaAdvice);

        // Not every model knows this, and tracking does not depend on it.
        await RequestAsync(Xbus.SetTextOutput, [0, 0], cancellation);

        // The cheapest model of each series works out no orientation.
        if (!await SetOutputsAsync(MTData2.QuaternionField, rate, cancellation)
            && !await SetOutputsAsync(MTData2.AngularVelocityField, rate, cancellation))
        {
            await RequestAsync(Xbus.GoToMeasurement, [], cancellation);
            throw new DeviceException(trouble ?? FormattableString.Invariant(
                $"The sensor will send neither orientation nor rates of turn at {rate} Hz. Give it another rate_hz."));
        }

        if (await RequestAsync(Xbus.GoToMeasurement, [], cancellation) is not { IsAccepted: true })
            throw new DeviceException(trouble ?? "The sensor does not start measuring. Unplug it, and plug it in again.");
        trouble = null;
    }

    /// <summary>Whether the sensor will send this field, beside time, acceleration and status.</summary>
    private async Task<bool> SetOutputsAsync(int field, int rate, CancellationToken cancellation)
    {
        const int FastestMagnetometerHz = 100;
        (int, int)[] magnetic = [(MTData2.MagneticFieldField, Math.Min(rate, FastestMagnetometerHz))];
        var outputs = Xbus.Outputs(
        [
            (MTData2.CounterField, EveryPacket),
            (MTData2.TimeField, EveryPacket),
            (field, rate),
            (MTData2.AccelerationField, rate),
            .. field == MTData2.QuaternionField ? [] : magnetic,
            (MTData2.StatusField, EveryPacket),
        ]);

        // Silence is no refusal, and must not cost a sensor its own orientation.
        var reply = await RequestAsync(Xbus.SetOutputConfiguration, outputs, cancellation)
            ?? throw new DeviceException(trouble ?? "The sensor has stopped answering. Check its cable.");

        // The answer lists what the sensor will send, which may be less than was asked for.
        return reply.IsAccepted && reply.Payload.Chunk(4).Any(output => output is [var high, var low, _, _]
            && ((high << 8 | low) & 0xFFF0) == field);
    }

    /// <summary>Null if no answer comes.</summary>
    private async Task<Reply?> RequestAsync(byte id, byte[] payload, CancellationToken cancellation)
    {
        var patience = id == Xbus.GoToConfig ? Probing : Configuring;
        for (var attempt = 0; attempt < patience.Attempts; attempt++)
        {
            await link.WriteAsync(Xbus.Build(id, payload), cancellation);
            for (var endSeconds = feed.Clock.NowSeconds + patience.Seconds; feed.Clock.NowSeconds < endSeconds;)
            {
                framer.Push((await link.ReadAsync(endSeconds - feed.Clock.NowSeconds, cancellation)).Span);
                if (ReadReply(id) is { } reply)
                    return reply;
            }
        }

        return null;
    }

    /// <summary>Data and overflow errors keep coming until the sensor has stopped measuring, and are no answer.</summary>
    private Reply? ReadReply(byte requestId)
    {
        while (framer.TryRead(out var frame))
        {
            var isRefusal = Xbus.Id(frame) == Xbus.Error && Xbus.Payload(frame) is not [Overflow, ..];
            if (isRefusal || Xbus.Id(frame) == requestId + 1)
                return new(!isRefusal, Xbus.Payload(frame).ToArray());
            dataCount += Xbus.Id(frame) == Xbus.Data ? 1 : 0;
            Inspect(frame);
        }

        return null;
    }

    private bool ReadSamplesUntilWakeUp()
    {
        while (framer.TryRead(out var frame))
        {
            if (Xbus.Id(frame) == Xbus.WakeUp)
                return true;
            if (Inspect(frame) is not { } message)
                continue;

            // A sensor that is used as it was set up may send rates of turn more often than its orientation.
            hasOrientation |= message.ZUpFromSensor is not null;
            if ((hasOrientation ? message.ToSample() : message.ToRawSample()) is { } sample && feed.Add(sample))
                feed.Warn(trouble ?? (message.IsSettling && hasOrientation ? SettlingAdvice : null));
        }

        feed.CountGarbage(framer.TakeGarbageCount());
        return false;
    }

    /// <summary>Notes what a frame says is wrong, and decodes it if it is data.</summary>
    private MTData2? Inspect(ReadOnlySpan<byte> frame)
    {
        if (Xbus.Id(frame) == Xbus.Error && Xbus.Payload(frame) is [Overflow, ..])
            trouble = OverflowAdvice;
        if (Xbus.Id(frame) != Xbus.Data)
            return null;
        var message = MTData2.Decode(Xbus.Payload(frame));
        return message.IsAwinda ? throw new DeviceException(AwindaAdvice) : message;
    }

    private sealed record Reply(bool IsAccepted, byte[] Payload);
}
