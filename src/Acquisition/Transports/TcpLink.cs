using System.Net;
using System.Net.Sockets;

namespace VipLive.Acquisition;

/// <summary>A connection to a device that is a TCP server.</summary>
internal sealed class TcpLink(IPEndPoint address, TimeProvider time) : IByteLink, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly Socket socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] buffer = new byte[4096];
    private Task<int>? reading;

    public async Task ConnectAsync(CancellationToken cancellation)
    {
        try
        {
            await socket.ConnectAsync(address, cancellation).AsTask().WaitAsync(Patience, time, cancellation);
        }
        catch (Exception exception) when (exception is SocketException or TimeoutException)
        {
            throw new DeviceException(
                $"{address} does not answer. Switch it on, join its network, and close other programs that use it.",
                exception);
        }
    }

    public async Task<ReadOnlyMemory<byte>> ReadAsync(double patienceSeconds, CancellationToken cancellation)
    {
        try
        {
            reading ??= socket.ReceiveAsync(buffer, cancellation).AsTask();
            var count = await reading.WaitAsync(IByteLink.Patience(patienceSeconds), time, cancellation);
            reading = null;
            return count > 0 ? buffer.AsMemory(0, count) : throw Lost(null);
        }
        catch (TimeoutException)
        {
            return default;
        }
        catch (SocketException exception)
        {
            throw Lost(exception);
        }
    }

    public async Task WriteAsync(byte[] bytes, CancellationToken cancellation)
    {
        try
        {
            await socket.SendAsync(bytes, cancellation).AsTask().WaitAsync(Patience, time, cancellation);
        }
        catch (Exception exception) when (exception is SocketException or TimeoutException)
        {
            throw Lost(exception);
        }
    }

    public void Dispose() => socket.Dispose();

    private DeviceException Lost(Exception? cause) =>
        new($"{address} went away. Check its battery and the Wi-Fi.", cause);
}
