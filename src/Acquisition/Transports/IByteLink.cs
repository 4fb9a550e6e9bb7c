namespace VipLive.Acquisition;

/// <summary>A stream of bytes to and from one device. Both methods throw a <see cref="DeviceException"/> once it is lost.</summary>
internal interface IByteLink
{
    /// <summary>Timers count whole milliseconds, and a shorter wait would make the caller spin.</summary>
    static TimeSpan Patience(double seconds) => TimeSpan.FromMilliseconds(Math.Max(1, 1000 * seconds));

    /// <summary>What has come, good until the next read. Empty if nothing comes in this many seconds.</summary>
    Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation);

    Task WriteAsync(byte[] bytes, CancellationToken cancellation);
}
