namespace VipLive.Acquisition;

/// <summary>Bluetooth LE on Linux. Each scan and link has its own bus connection, so that BlueZ tidies up when that closes.</summary>
/// <param name="busAddress">Null for the system bus, or the one that DBUS_SYSTEM_BUS_ADDRESS names.</param>
internal sealed class BlueZCentral(TimeProvider time, string? busAddress = null) : IGattCentral
{
    private const string DeviceInterface = "org.bluez.Device1";
    private const int SearchLooks = 20;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.25);

    private readonly BlueZDiscovery discovery = new(cancellation => BlueZBus.OpenAsync(busAddress, time, cancellation));

    public async Task ScanAsync(Action<(string Address, string Name)> report, CancellationToken cancellation)
    {
        using var bus = await BlueZBus.OpenAsync(busAddress, time, cancellation);
        await using var scanning = await discovery.JoinAsync(bus, cancellation);
        while (true)
        {
            foreach (var device in await bus.ListAsync(DeviceInterface, cancellation))
            {
                if (device["Address"] is string address && (device["Name"] ?? device["Alias"]) is string name)
                    report((address.ToUpperInvariant(), name));
            }

            await Task.Delay(LookInterval, time, cancellation);
        }
    }

    public async Task<IGattLink> ConnectAsync(string address, CancellationToken cancellation)
    {
        var bus = await BlueZBus.OpenAsync(busAddress, time, cancellation);
        BlueZLink? link = null;
        try
        {
            var device = await FindAsync(bus, address, cancellation);
            link = new(bus, device.Path);
            await link.ConnectAsync(isConnected: device["Connected"] is true, cancellation);
            return link;
        }
        catch
        {
            await (link?.DisposeAsync() ?? ValueTask.CompletedTask);
            bus.Dispose();
            throw;
        }
    }

    private async Task<BlueZObject> FindAsync(BlueZBus bus, string address, CancellationToken cancellation)
    {
        var adapters = await bus.FindAdaptersAsync(cancellation);
        async Task<BlueZObject?> LookAsync() => (await bus.ListAsync(DeviceInterface, cancellation)).Find(device =>
            address.Equals(device["Address"] as string, StringComparison.OrdinalIgnoreCase)
            && adapters.Exists(adapter => device.IsBelow(adapter.Path)));

        if (await LookAsync() is { } known)
            return known;
        await using var scanning = await discovery.JoinAsync(bus, cancellation);
        for (var look = 0; look < SearchLooks; look++)
        {
            if (await LookAsync() is { } found)
                return found;
            await Task.Delay(LookInterval, time, cancellation);
        }

        throw new DeviceException($"{address} is not in range. Switch it on, and disconnect it from any phone.");
    }
}
