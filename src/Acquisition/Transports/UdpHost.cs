using System.Net;
using System.Net.Sockets;

namespace VipLive.Acquisition;

/// <summary>A protocol over datagrams. One thread at a time calls it.</summary>
internal interface IDatagramProtocol
{
    void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender);

    void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender);

    /// <summary>Called a hundred times a second.</summary>
    void Advance();
}

internal static class UdpHost
{
    private static readonly TimeSpan AdvanceInterval = TimeSpan.FromMilliseconds(10);

    /// <summary>Serves a protocol on a socket until cancelled.</summary>
    /// <exception cref="DeviceException">The socket cannot be had.</exception>
    public static async Task RunAsync(
        IPEndPoint listen, IDatagramProtocol protocol, TimeProvider time, CancellationToken cancellation)
    {
        using var socket = Bind(listen);
        await RunAsync(socket, protocol, time, cancellation);
    }

    /// <summary>The same on a socket that is bound already.</summary>
    public static async Task RunAsync(
        Socket socket, IDatagramProtocol protocol, TimeProvider time, CancellationToken cancellation)
    {
        var listen = (IPEndPoint)socket.LocalEndPoint!;
        protocol.Open(listen, (datagram, to) => Send(socket, datagram, to));
        var gate = new Lock();
        var buffer = new byte[ushort.MaxValue];
        await using var timer = time.CreateTimer(_ => Advance(), null, AdvanceInterval, AdvanceInterval);
        while (true)
        {
            try
            {
                var received = await socket.ReceiveFromAsync(buffer, listen, cancellation);
                lock (gate)
                    protocol.Receive(buffer.AsSpan(0, received.ReceivedBytes), (IPEndPoint)received.RemoteEndPoint);
            }
            catch (SocketException exception) when (exception.SocketErrorCode is SocketError.ConnectionReset or SocketError.NetworkReset)
            {
                // Windows reports here that something we sent was not delivered.
            }
            catch (SocketException exception)
            {
                throw new DeviceException($"UDP {listen} failed ({exception.Message}). Check the network.", exception);
            }
        }

        void Advance()
        {
            lock (gate)
                protocol.Advance();
        }
    }

    /// <param name="prepare">Sets the socket's options before it is bound.</param>
    /// <exception cref="DeviceException">The socket cannot be had.</exception>
    public static Socket Bind(IPEndPoint listen, Action<Socket>? prepare = null)
    {
        Socket? socket = null;
        try
        {
            socket = new(listen.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
            socket.EnableBroadcast = listen.Address.AddressFamily == AddressFamily.InterNetwork;
            prepare?.Invoke(socket);
            socket.Bind(listen);
            return socket;
        }
        catch (SocketException exception)
        {
            socket?.Dispose();
            var message = exception.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? $"UDP {listen} is in use. Close the SlimeVR server, the other viplive, or whatever listens there."
                : $"Cannot listen on UDP {listen} ({exception.Message}). Give an address of this computer, and a port above 1023.";
            throw new DeviceException(message, exception);
        }
    }

    private static void Send(Socket socket, byte[] datagram, IPEndPoint to)
    {
        try
        {
            socket.SendTo(datagram, to);
        }
        catch (SocketException error)
        {
            // Datagrams get lost anyway, and the protocol has to cope.
            DeviceLog.Shared.DatagramLost(error);
        }
    }
}
