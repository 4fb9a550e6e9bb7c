using System.Buffers.Binary;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Streams from a Movella DOT, over one connection after another.</summary>
/// <param name="group">The sensors to synchronise it with, if any. Its clock is mapped like any other, so it works without.</param>
internal sealed class DotDriver(IGattCentral central, DeviceSettings device, ImuFeed feed, DotGroup? group)
{
    private const int DefaultRateHz = 60;
    private const int SettingsLength = 32;
    private const int RateOffset = 24;
    private const double StatusSeconds = 1;
    private const double SynchronizingSeconds = 14;
    private const string CutAdvice =
        "Bluetooth cuts its packets short, so there is no acceleration. Use an adapter for Bluetooth 4.2 or later.";

    private const string FailureAdvice =
        "The sensor did not synchronise, so its samples are timed by their arrival. Keep the sensors together at the next start.";

    private static readonly string Settings = Uuid(0x1002);
    private static readonly string Control = Uuid(0x2001);
    private static readonly string Battery = Uuid(0x3001);
    private static readonly string Messages = Uuid(0x7001);
    private static readonly string Acknowledgement = Uuid(0x7002);
    private static readonly string Replies = Uuid(0x7003);

    private bool awaitsAcknowledgement;
    private bool hasFailedToSynchronize;

    private int RateHz => device.RateHz ?? DefaultRateHz;

    /// <summary>Connects and streams until the sensor is lost, which is a <see cref="DeviceException"/>.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await using (var link = await central.ConnectAsync(device.Address, cancellation))
            {
                if (await SetUpAsync(link, cancellation) is { } isSynchronized)
                    await MeasureAsync(link, isSynchronized, cancellation);
            }

            // The sensors need their radios to find one another.
            feed.ReportWaiting(FormattableString.Invariant($"Synchronising, which takes {SynchronizingSeconds} s."));
            await Task.Delay(TimeSpan.FromSeconds(SynchronizingSeconds), feed.Clock.Time, cancellation);
        }
    }

    private static string Uuid(int number) => FormattableString.Invariant($"1517{number:x4}-4947-11e9-8646-d663bd873d93");

    /// <returns>Whether the sensor is synchronised, or null if it has been told to synchronise and must now be left alone.</returns>
    private async Task<bool?> SetUpAsync(IGattLink link, CancellationToken cancellation)
    {
        if (!link.Has(Control))
            throw new DeviceException("This device is not a Movella DOT. Check its driver and address.");

        // A sensor that another run left measuring accepts no new settings.
        await link.WriteAsync(Control, [1, 0, DotMode.All[0].Number], cancellation);
        if (awaitsAcknowledgement)
            hasFailedToSynchronize = !DotMessages.IsSuccess(await link.ReadAsync(Acknowledgement, cancellation));
        awaitsAcknowledgement = false;

        var newSettings = await ChangeRateAsync(link, cancellation);
        var isSynchronized = await AskStatusAsync(link, cancellation);
        var rootAddress = await GatherAsync(isSynchronized, keepsRate: newSettings is null, cancellation);
        if (newSettings is null && rootAddress is null)
            return isSynchronized == true;

        // Neither a rate nor another synchronisation is taken while one is in force.
        if (isSynchronized == true)
            await link.WriteAsync(Messages, DotMessages.Stop, cancellation);
        if (newSettings is not null)
            await link.WriteAsync(Settings, newSettings, cancellation);
        if (rootAddress is null)
            return false;

        awaitsAcknowledgement = true;
        await link.WriteAsync(Messages, DotMessages.Start(rootAddress), cancellation);
        return null;
    }

    /// <summary>The settings to write, or null if the rate is right or cannot be set.</summary>
    private async Task<byte[]?> ChangeRateAsync(IGattLink link, CancellationToken cancellation)
    {
        const byte ChangesRate = 0x10;
        var settings = link.Has(Settings) ? await link.ReadAsync(Settings, cancellation) : [];
        if (settings.Length < SettingsLength || BinaryPrimitives.ReadUInt16LittleEndian(settings.AsSpan(RateOffset)) == RateHz)
            return null;
        settings[0] = ChangesRate;
        BinaryPrimitives.WriteUInt16LittleEndian(settings.AsSpan(RateOffset), (ushort)RateHz);
        return settings;
    }

    /// <summary>Whether the sensor is synchronised. Null if its firmware does not say.</summary>
    private async Task<bool?> AskStatusAsync(IGattLink link, CancellationToken cancellation)
    {
        if (!link.Has(Messages) || !link.Has(Acknowledgement) || !link.Has(Replies))
            return null;
        await link.SubscribeAsync(Replies, cancellation);
        await link.WriteAsync(Messages, DotMessages.AskStatus, cancellation);
        for (var endSeconds = feed.Clock.NowSeconds + StatusSeconds; endSeconds - feed.Clock.NowSeconds is > 0 and var leftSeconds;)
        {
            if (await link.ReceiveAsync(leftSeconds, cancellation) is not var (_, reply))
                break;
            if (DotMessages.ReadStatus(reply) is { } status)
                return status;
        }

        return null;
    }

    private async Task<string?> GatherAsync(bool? isSynchronized, bool keepsRate, CancellationToken cancellation)
    {
        if (group is null || isSynchronized is null)
        {
            group?.Excuse(device.Address);
            return null;
        }

        feed.ReportWaiting("Connected. Waiting for the other sensors, to synchronise with them.");
        var rootAddress = await group.GatherAsync(device.Address, isSynchronized.Value && keepsRate, cancellation);
        feed.ReportWaiting("Connected. Waiting for its first sample.");
        return rootAddress;
    }

    private async Task MeasureAsync(IGattLink link, bool isSynchronized, CancellationToken cancellation)
    {
        if (link.Has(Battery))
        {
            ReportBattery(await link.ReadAsync(Battery, cancellation));
            await link.SubscribeAsync(Battery, cancellation);
        }

        feed.Align = isSynchronized && group is not null ? (stamp, time) => group.Clock.Align(device.Address, stamp, time) : null;
        var subscribed = new HashSet<int>();
        foreach (var mode in DotMode.All.Where(mode => link.Has(Uuid(mode.Characteristic))))
        {
            if (subscribed.Add(mode.Characteristic))
                await link.SubscribeAsync(Uuid(mode.Characteristic), cancellation);
            await link.WriteAsync(Control, [1, 1, mode.Number], cancellation);
            await StreamAsync(link, mode, cancellation);
            if (feed.IsStreaming)
                throw new DeviceException("The sensor has stopped sending. Check its battery, and bring it near.");
            await link.WriteAsync(Control, [1, 0, mode.Number], cancellation);
        }

        throw new DeviceException("The sensor is connected but does not measure. Take it off the charger, and restart it.");
    }

    /// <summary>Returns when no more samples come.</summary>
    private async Task StreamAsync(IGattLink link, DotMode mode, CancellationToken cancellation)
    {
        feed.Restart(DotMode.WrapSeconds);
        var carrier = Uuid(mode.Characteristic);
        for (var watchdog = new Watchdog(feed); !watchdog.HasExpired();)
        {
            if (await link.ReceiveAsync(Watchdog.LookSeconds, cancellation) is not var (characteristic, value) || characteristic == Replies)
                continue;
            if (characteristic == Battery)
                ReportBattery(value);
            else if (characteristic != carrier || mode.Decode(value) is not { } sample)
                feed.CountGarbage();
            else if (feed.Add(sample))
                feed.Warn(mode.IsCut(value) ? CutAdvice : hasFailedToSynchronize ? FailureAdvice : null);
        }
    }

    private void ReportBattery(byte[] value)
    {
        if (value is [var percent, ..])
            feed.ReportBattery(percent / 100.0);
    }
}
