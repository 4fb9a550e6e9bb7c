using System.Buffers.Binary;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Streams from a Movella DOT. Its clock is mapped like any other, so the sensors need not be synchronised.</summary>
internal sealed class DotDriver(IGattLink link, ImuFeed feed)
{
    private const int DefaultRateHz = 60;
    private const string CutAdvice =
        "Bluetooth cuts its packets short, so there is no acceleration. Use an adapter for Bluetooth 4.2 or later.";

    private static readonly string Settings = Uuid(0x1002);
    private static readonly string Control = Uuid(0x2001);
    private static readonly string Battery = Uuid(0x3001);

    public static string Uuid(int number) => FormattableString.Invariant($"1517{number:x4}-4947-11e9-8646-d663bd873d93");

    public static async Task RunAsync(IGattCentral central, DeviceSettings device, ImuFeed feed, CancellationToken cancellation)
    {
        await using var link = await central.ConnectAsync(device.Address, cancellation);
        await new DotDriver(link, feed).RunAsync(device.RateHz ?? DefaultRateHz, cancellation);
    }

    private async Task RunAsync(int rateHz, CancellationToken cancellation)
    {
        if (!link.Has(Control))
            throw new DeviceException("This device is not a Movella DOT. Check its driver and address.");

        // A sensor that another run left measuring accepts no new settings.
        await link.WriteAsync(Control, [1, 0, DotMode.All[0].Number], cancellation);
        if (link.Has(Settings))
            await SetRateAsync(rateHz, cancellation);
        if (link.Has(Battery))
        {
            ReportBattery(await link.ReadAsync(Battery, cancellation));
            await link.SubscribeAsync(Battery, cancellation);
        }

        var subscribed = new HashSet<int>();
        foreach (var mode in DotMode.All.Where(mode => link.Has(Uuid(mode.Characteristic))))
        {
            if (subscribed.Add(mode.Characteristic))
                await link.SubscribeAsync(Uuid(mode.Characteristic), cancellation);
            await link.WriteAsync(Control, [1, 1, mode.Number], cancellation);
            await StreamAsync(mode, cancellation);
            if (feed.IsStreaming)
                throw new DeviceException("The sensor has stopped sending. Check its battery, and bring it near.");
            await link.WriteAsync(Control, [1, 0, mode.Number], cancellation);
        }

        throw new DeviceException("The sensor is connected but does not measure. Take it off the charger, and restart it.");
    }

    private async Task SetRateAsync(int rateHz, CancellationToken cancellation)
    {
        const int Length = 32, RateOffset = 24, ChangesRate = 0x10;
        var settings = await link.ReadAsync(Settings, cancellation);
        if (settings.Length < Length || BinaryPrimitives.ReadUInt16LittleEndian(settings.AsSpan(RateOffset)) == rateHz)
            return;
        settings[0] = ChangesRate;
        BinaryPrimitives.WriteUInt16LittleEndian(settings.AsSpan(RateOffset), (ushort)rateHz);
        await link.WriteAsync(Settings, settings, cancellation);
    }

    /// <summary>Returns when no more samples come.</summary>
    private async Task StreamAsync(DotMode mode, CancellationToken cancellation)
    {
        feed.Restart(DotMode.WrapSeconds);
        var carrier = Uuid(mode.Characteristic);
        for (var watchdog = new Watchdog(feed); !watchdog.HasExpired();)
        {
            if (await link.ReceiveAsync(Watchdog.LookSeconds, cancellation) is not var (characteristic, value))
                continue;
            if (characteristic == Battery)
                ReportBattery(value);
            else if (characteristic != carrier || mode.Decode(value) is not { } sample)
                feed.CountGarbage();
            else if (feed.Add(sample))
                feed.Warn(mode.IsCut(value) ? CutAdvice : null);
        }
    }

    private void ReportBattery(byte[] value)
    {
        if (value is [var percent, ..])
            feed.ReportBattery(percent / 100.0);
    }
}
