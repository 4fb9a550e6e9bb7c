using System.Threading.Channels;

namespace VipLive.Acquisition;

/// <summary>A link's notifications, on their way from the system's thread to the driver.</summary>
internal sealed class GattNotifications(TimeProvider time)
{
    private readonly Channel<(string, byte[])> queue =
        Channel.CreateBounded<(string, byte[])>(new BoundedChannelOptions(1024) { FullMode = BoundedChannelFullMode.DropOldest });

    private Task<(string, byte[])>? receiving;

    public bool HasEnded => queue.Reader.Completion.IsCompleted;

    public void Add(string characteristic, byte[] value)
    {
        if (value.Length > 0)
            queue.Writer.TryWrite((characteristic, value));
    }

    /// <summary>Says that the device has disconnected.</summary>
    public void End() => queue.Writer.TryComplete();

    /// <inheritdoc cref="IGattLink.ReceiveAsync"/>
    public async Task<(string Characteristic, byte[] Value)?> ReceiveAsync(
        double patienceSeconds, CancellationToken cancellation)
    {
        try
        {
            receiving ??= queue.Reader.ReadAsync(cancellation).AsTask();
            var notification = await receiving.WaitAsync(IByteLink.Patience(patienceSeconds), time, cancellation);
            receiving = null;
            return notification;
        }
        catch (TimeoutException)
        {
            return null;
        }
        catch (ChannelClosedException)
        {
            throw new DeviceException("The sensor disconnected. Check its battery, and bring it near.");
        }
    }
}
