using Linux.Bluetooth;
using Tmds.DBus;

namespace VipLive.Acquisition;

/// <summary>Bluetooth LE on Linux. Each scan and link has its own bus connection, so that BlueZ tidies up when that closes.</summary>
/// <param name="busAddress">Null for the system bus, or the one that DBUS_SYSTEM_BUS_ADDRESS names.</param>
internal sealed class BlueZCentral(TimeProvider time, string? busAddress = null) : IGattCentral
{
    private const string DeviceInterface = "org.bluez.Device1";
    private const int SearchLooks = 20;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.25);

    public async Task ScanAsync(Action<(string Address, string Name)> report, CancellationToken cancellation)
    {
        using var bus = await OpenAsync(cancellation);
        await StartDiscoveryAsync(bus, await FindAdaptersAsync(bus, cancellation), cancellation);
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
        var bus = await OpenAsync(cancellation);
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

    private static async Task<List<BlueZObject>> FindAdaptersAsync(BlueZBus bus, CancellationToken cancellation)
    {
        var adapters = await bus.ListAsync("org.bluez.Adapter1", cancellation);
        if (adapters.Count == 0)
            throw new DeviceException("This computer has no Bluetooth adapter. Plug one in.");
        return adapters.FindAll(adapter => adapter["Powered"] is true) is [_, ..] powered
            ? powered
            : throw new DeviceException("Bluetooth is switched off. Run 'rfkill unblock bluetooth' and 'bluetoothctl power on'.");
    }

    private static async Task StartDiscoveryAsync(BlueZBus bus, List<BlueZObject> adapters, CancellationToken cancellation)
    {
        var filter = new Dictionary<string, object> { ["Transport"] = "le" };
        foreach (var adapter in adapters.Select(adapter => bus.Proxy<IAdapter1>(adapter.Path)))
        {
            await bus.RunAsync(() => adapter.SetDiscoveryFilterAsync(filter), cancellation);
            await bus.RunAsync(adapter.StartDiscoveryAsync, cancellation);
        }
    }

    private async Task<BlueZBus> OpenAsync(CancellationToken cancellation)
    {
        if (!OperatingSystem.IsLinux())
            throw new DeviceException("VipLive has Bluetooth on Linux only. Use a cable, or push the samples with the grpc driver.");
        var bus = new BlueZBus(busAddress ?? Address.System, time);
        try
        {
            await bus.OpenAsync(cancellation);
            return bus;
        }
        catch
        {
            bus.Dispose();
            throw;
        }
    }

    private async Task<BlueZObject> FindAsync(BlueZBus bus, string address, CancellationToken cancellation)
    {
        var adapters = await FindAdaptersAsync(bus, cancellation);
        async Task<BlueZObject?> LookAsync() => (await bus.ListAsync(DeviceInterface, cancellation)).Find(device =>
            address.Equals(device["Address"] as string, StringComparison.OrdinalIgnoreCase)
            && adapters.Exists(adapter => device.IsBelow(adapter.Path)));

        if (await LookAsync() is { } known)
            return known;
        await StartDiscoveryAsync(bus, adapters, cancellation);
        for (var look = 0; look < SearchLooks; look++)
        {
            await Task.Delay(LookInterval, time, cancellation);
            if (await LookAsync() is not { } found)
                continue;

            // Scanning takes air time from the sensors that are streaming.
            foreach (var adapter in adapters)
                await bus.RunAsync(bus.Proxy<IAdapter1>(adapter.Path).StopDiscoveryAsync, cancellation);
            return found;
        }

        throw new DeviceException($"{address} is not in range. Switch it on, and disconnect it from any phone.");
    }
}
