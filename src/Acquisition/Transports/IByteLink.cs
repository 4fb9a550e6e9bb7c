namespace VipLive.Acquisition;

/// <summary>A stream of bytes to and from one device. Both methods throw a <see cref="DeviceException"/> once it is lost.</summary>
internal interface IByteLink
{
    /// <summary>What has come, good until the next read. Empty if nothing comes in this many seconds.</summary>
    Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation);

    Task WriteAsync(byte[] bytes, CancellationToken cancellation);
}
