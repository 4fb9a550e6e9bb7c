using Linux.Bluetooth;
using Tmds.DBus;

namespace VipLive.Acquisition;

/// <summary>One device connected through BlueZ. It owns its bus connection.</summary>
internal sealed class BlueZLink(BlueZBus bus, string devicePath) : IGattLink
{
    private const int ResolveLooks = 100;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan DisconnectPatience = TimeSpan.FromSeconds(1);

    private readonly IDevice1 device = bus.Proxy<IDevice1>(devicePath);
    private readonly Dictionary<string, BlueZObject> characteristics = [];
    private readonly GattNotifications notifications = new(bus.Time);

    public async Task ConnectAsync(bool isConnected, CancellationToken cancellation)
    {
        await bus.CallAsync(() => device.WatchPropertiesAsync(NoticeDisconnection), cancellation);
        if (!isConnected)
            await bus.RunAsync(device.ConnectAsync, cancellation);
        for (var look = 0; !await bus.CallAsync(() => device.GetAsync<bool>("ServicesResolved"), cancellation); look++)
        {
            if (look == ResolveLooks || notifications.HasEnded)
                throw new DeviceException("The sensor connected, but did not list its services. Restart it.");
            await Task.Delay(LookInterval, bus.Time, cancellation);
        }

        foreach (var characteristic in await bus.ListAsync("org.bluez.GattCharacteristic1", cancellation))
        {
            if (characteristic.IsBelow(devicePath) && characteristic["UUID"] is string uuid)
                characteristics[uuid.ToLowerInvariant()] = characteristic;
        }
    }

    public bool Has(string characteristic) => characteristics.ContainsKey(characteristic);

    public Task<byte[]> ReadAsync(string characteristic, CancellationToken cancellation) =>
        bus.CallAsync(() => Proxy(characteristic).ReadValueAsync(new Dictionary<string, object>()), cancellation);

    /// <summary>With no type given, BlueZ asks for a response where the characteristic offers one.</summary>
    public Task WriteAsync(string characteristic, byte[] value, CancellationToken cancellation) =>
        bus.RunAsync(() => Proxy(characteristic).WriteValueAsync(value, new Dictionary<string, object>()), cancellation);

    public async Task SubscribeAsync(string characteristic, CancellationToken cancellation)
    {
        void Notice(PropertyChanges changes)
        {
            foreach (var (name, value) in changes.Changed)
            {
                if (name == "Value" && value is byte[] bytes)
                    notifications.Add(characteristic, bytes);
            }
        }

        var proxy = Proxy(characteristic);
        await bus.CallAsync(() => proxy.WatchPropertiesAsync(Notice), cancellation);
        await bus.RunAsync(proxy.StartNotifyAsync, cancellation);
    }

    public Task<(string Characteristic, byte[] Value)?> ReceiveAsync(
        double patienceSeconds, CancellationToken cancellation) =>
        notifications.ReceiveAsync(patienceSeconds, cancellation);

    /// <summary>BlueZ keeps a link after its client has gone, and the sensor would go on draining its battery.</summary>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(DisconnectPatience);
        await bus.RunAsync(device.DisconnectAsync, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        bus.Dispose();
    }

    private void NoticeDisconnection(PropertyChanges changes)
    {
        if (changes.Changed.Any(change => change is { Key: "Connected", Value: false }))
            notifications.End();
    }

    private IGattCharacteristic1 Proxy(string characteristic) => characteristics.TryGetValue(characteristic, out var found)
        ? bus.Proxy<IGattCharacteristic1>(found.Path)
        : throw new DeviceException($"The device lacks the characteristic {characteristic}. Check its driver and address.");
}
