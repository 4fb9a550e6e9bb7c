using VipLive.Formats;

namespace VipLive.Acquisition;

/// <summary>Configures an Xsens MTi, and streams from it.</summary>
/// <param name="rateHz">Null for 100.</param>
internal sealed class XsensDriver(IByteLink link, ImuFeed feed, int? rateHz) : ISerialDriver
{
    private const int Attempts = 3;
    private const double ReplySeconds = 0.3;
    private const int EveryPacket = 0xFFFF;
    private const int Overflow = 0x29;
    private const string OverflowAdvice = "The sensor has more data than its baud rate carries. Lower its rate_hz.";

    private readonly Framer framer = new(Xbus.Measure);
    private int dataCount;
    private bool isConfigurable;
    private string? trouble;

    private enum Reply
    {
        None,
        Accepted,
        Refused,
    }

    public static IReadOnlyList<int> BaudRates { get; } = [115_200, 921_600, 460_800, 230_400, 2_000_000];

    public async Task<bool> DetectAsync(CancellationToken cancellation)
    {
        // A sensor that streams but never answers, as on a one-way line, is used as it is set up.
        isConfigurable = await RequestAsync(Xbus.GoToConfig, [], cancellation) == Reply.Accepted;
        return isConfigurable || dataCount >= Attempts;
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
        var outputs = Xbus.Outputs(
            (MTData2.CounterField, EveryPacket),
            (MTData2.TimeField, EveryPacket),
            (MTData2.QuaternionField, rate),
            (MTData2.AccelerationField, rate),
            (MTData2.StatusField, EveryPacket));

        // Not every model knows these two, and tracking does not depend on them.
        await RequestAsync(Xbus.RequestDeviceId, [], cancellation);
        await RequestAsync(Xbus.SetTextOutput, [0, 0], cancellation);
        if (await RequestAsync(Xbus.SetOutputConfiguration, outputs, cancellation) != Reply.Accepted)
        {
            await RequestAsync(Xbus.GoToMeasurement, [], cancellation);
            throw new DeviceException(trouble ?? FormattableString.Invariant(
                $"The sensor will not send orientation at {rate} Hz. Give it another rate_hz, and check that its model has orientation."));
        }

        if (await RequestAsync(Xbus.GoToMeasurement, [], cancellation) != Reply.Accepted)
            throw new DeviceException(trouble ?? "The sensor does not start measuring. Unplug it, and plug it in again.");
        trouble = null;
    }

    private async Task<Reply> RequestAsync(byte id, byte[] payload, CancellationToken cancellation)
    {
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            await link.WriteAsync(Xbus.Build(id, payload), cancellation);
            for (var endSeconds = feed.Clock.NowSeconds + ReplySeconds; feed.Clock.NowSeconds < endSeconds;)
            {
                framer.Push((await link.ReadAsync(endSeconds - feed.Clock.NowSeconds, cancellation)).Span);
                if (ReadReply(id) is var reply and not Reply.None)
                    return reply;
            }
        }

        return Reply.None;
    }

    /// <summary>Data and overflow errors keep coming until the sensor has stopped measuring, and are no answer.</summary>
    private Reply ReadReply(byte requestId)
    {
        while (framer.TryRead(out var frame))
        {
            if (Xbus.Id(frame) == requestId + 1)
                return Reply.Accepted;
            if (Xbus.Id(frame) == Xbus.Error && Xbus.Payload(frame) is not [Overflow, ..])
                return Reply.Refused;
            dataCount += Xbus.Id(frame) == Xbus.Data ? 1 : 0;
            Inspect(frame);
        }

        return Reply.None;
    }

    private bool ReadSamplesUntilWakeUp()
    {
        while (framer.TryRead(out var frame))
        {
            if (Xbus.Id(frame) == Xbus.WakeUp)
                return true;
            if (Inspect(frame) is { } message && message.ToSample() is { } sample && feed.Add(sample))
                feed.Warn(trouble ?? (message.IsSettling ? "The sensor says that its orientation is not valid yet. Keep it still." : null));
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
        return message.IsAwinda
            ? throw new DeviceException(
                "This is an MTw Awinda, whose raw data only Xsens's software turns into orientations. Push those with the grpc driver.")
            : message;
    }
}
