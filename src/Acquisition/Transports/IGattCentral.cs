namespace VipLive.Acquisition;

/// <summary>All that drivers need of Bluetooth LE. Every failure is a <see cref="DeviceException"/>.</summary>
internal interface IGattCentral
{
    /// <summary>Scans until cancelled, and reports each named device in range, again and again.</summary>
    Task ScanAsync(Action<(string Address, string Name)> report, CancellationToken cancellation);

    Task<IGattLink> ConnectAsync(string address, CancellationToken cancellation);
}

/// <summary>One connected device. Characteristics are named by their UUID in lower case. Disposing disconnects.</summary>
internal interface IGattLink : IAsyncDisposable
{
    bool Has(string characteristic);

    Task<byte[]> ReadAsync(string characteristic, CancellationToken cancellation);

    Task WriteAsync(string characteristic, byte[] value, CancellationToken cancellation);

    Task SubscribeAsync(string characteristic, CancellationToken cancellation);

    /// <summary>The next notification from any subscribed characteristic, or null if none comes in this many seconds.</summary>
    Task<(string Characteristic, byte[] Value)?> ReceiveAsync(double patienceSeconds, CancellationToken cancellation);
}

/// <summary>A pair of characteristics that stands in for a serial line.</summary>
internal sealed class GattByteLink(IGattLink link, string writeCharacteristic) : IByteLink
{
    public async Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation) =>
        (await link.ReceiveAsync(patienceSeconds, cancellation))?.Value;

    public Task WriteAsync(byte[] bytes, CancellationToken cancellation) => link.WriteAsync(writeCharacteristic, bytes, cancellation);
}
