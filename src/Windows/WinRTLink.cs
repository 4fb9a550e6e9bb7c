using VipLive.Acquisition;
using Windows.Devices.Bluetooth;
using Windows.Devices.Bluetooth.GenericAttributeProfile;
using Windows.Security.Cryptography;
using Windows.Storage.Streams;

namespace VipLive.Windows;

/// <summary>One device connected through Windows, which disconnects once all its handles are closed.</summary>
internal sealed class WinRTLink(WinRTCalls calls, BluetoothLEDevice device) : IGattLink
{
    private readonly Stack<IDisposable> held = new([device]);
    private readonly GattNotifications notifications = new(calls.Time);

    // They also keep their subscriptions alive, which the collector would otherwise end.
    private readonly Dictionary<string, GattCharacteristic> characteristics = [];

    /// <summary>Windows has no call that connects. Asking the device itself for its services does.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var session = await GattSession.FromDeviceIdAsync(device.BluetoothDeviceId).AsTask(cancellation);
        held.Push(session);
        session.MaintainConnection = session.CanMaintainConnection;
        var found = await device.GetGattServicesAsync(BluetoothCacheMode.Uncached).AsTask(cancellation);
        WinRTCalls.Require(found.Status);
        device.ConnectionStatusChanged += NoticeDisconnection;
        var services = found.Services.ToList();
        services.ForEach(held.Push);
        foreach (var service in services)
        {
            // Windows keeps some standard services to itself.
            var listed = await service.GetCharacteristicsAsync(BluetoothCacheMode.Uncached).AsTask(cancellation);
            if (listed.Status == GattCommunicationStatus.AccessDenied)
                continue;
            WinRTCalls.Require(listed.Status);
            foreach (var characteristic in listed.Characteristics)
                characteristics[characteristic.Uuid.ToString()] = characteristic;
        }
    }

    public bool Has(string characteristic) => characteristics.ContainsKey(characteristic);

    public async Task<byte[]> ReadAsync(string characteristic, CancellationToken cancellation)
    {
        byte[] value = [];
        await calls.RunAsync(
            async token =>
            {
                var read = await Find(characteristic).ReadValueAsync(BluetoothCacheMode.Uncached).AsTask(token);
                WinRTCalls.Require(read.Status);
                value = ToBytes(read.Value);
            },
            cancellation);
        return value;
    }

    /// <summary>It asks for a response where the characteristic offers one, as BlueZ does.</summary>
    public Task WriteAsync(string characteristic, byte[] value, CancellationToken cancellation) => calls.RunAsync(
        async token =>
        {
            var target = Find(characteristic);
            var option = target.CharacteristicProperties.HasFlag(GattCharacteristicProperties.Write)
                ? GattWriteOption.WriteWithResponse
                : GattWriteOption.WriteWithoutResponse;
            WinRTCalls.Require(
                await target.WriteValueAsync(CryptographicBuffer.CreateFromByteArray(value), option).AsTask(token));
        },
        cancellation);

    public Task SubscribeAsync(string characteristic, CancellationToken cancellation) => calls.RunAsync(
        async token =>
        {
            var source = Find(characteristic);
            source.ValueChanged += Notice;
            var kind = source.CharacteristicProperties.HasFlag(GattCharacteristicProperties.Notify)
                ? GattClientCharacteristicConfigurationDescriptorValue.Notify
                : GattClientCharacteristicConfigurationDescriptorValue.Indicate;
            WinRTCalls.Require(await source.WriteClientCharacteristicConfigurationDescriptorAsync(kind).AsTask(token));
        },
        cancellation);

    public Task<(string Characteristic, byte[] Value)?> ReceiveAsync(
        double patienceSeconds, CancellationToken cancellation) =>
        notifications.ReceiveAsync(patienceSeconds, cancellation);

    public ValueTask DisposeAsync()
    {
        WinRTCalls.Release(() => device.ConnectionStatusChanged -= NoticeDisconnection);
        foreach (var characteristic in characteristics.Values)
            WinRTCalls.Release(() => characteristic.ValueChanged -= Notice);
        while (held.TryPop(out var part))
            WinRTCalls.Release(part.Dispose);
        return ValueTask.CompletedTask;
    }

    private static byte[] ToBytes(IBuffer buffer)
    {
        CryptographicBuffer.CopyToByteArray(buffer, out var bytes);
        return bytes ?? [];
    }

    private void Notice(GattCharacteristic sender, GattValueChangedEventArgs change) =>
        notifications.Add(sender.Uuid.ToString(), ToBytes(change.CharacteristicValue));

    private void NoticeDisconnection(BluetoothLEDevice sender, object? nothing)
    {
        if (sender.ConnectionStatus == BluetoothConnectionStatus.Disconnected)
            notifications.End();
    }

    private GattCharacteristic Find(string characteristic) => characteristics.GetValueOrDefault(characteristic)
        ?? throw new DeviceException(
            $"The device lacks the characteristic {characteristic}, or another program uses it. "
                + "Check its driver and address.");
}
