using System.Net;
using System.Net.Sockets;
using VipLive.Acquisition;

namespace VipLive.Server;

/// <summary>Announces our OSC and OSCQuery ports by multicast DNS (RFC 6762), and answers those who ask.</summary>
/// <param name="group">Where all who browse listen.</param>
internal sealed class ServiceAnnouncer(IPEndPoint osc, int httpPort, IPEndPoint group, TimeProvider time)
    : IDatagramProtocol
{
    private static readonly IPEndPoint MulticastGroup = new(IPAddress.Parse("224.0.0.251"), 5353);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1);

    // Programs on one network must differ in name, and nobody has to read it.
    private readonly ServiceRecords records = new($"VipLive-{Random.Shared.Next():X8}", osc.Port, httpPort);
    private Action<byte[], IPEndPoint> send = (_, _) => { };
    private int dueCount = 3;
    private long? sentTimestamp;

    /// <summary>A port that only this computer can reach is not announced to the network.</summary>
    public static async Task RunAsync(IPEndPoint osc, int httpPort, TimeProvider time, CancellationToken cancellation)
    {
        if (IPAddress.IsLoopback(osc.Address) || osc.AddressFamily != AddressFamily.InterNetwork)
            return;

        await Reconnection.RunAsync(AnnounceAsync, _ => false, time, cancellation);

        async Task AnnounceAsync()
        {
            using var socket = UdpHost.Bind(new(IPAddress.Any, MulticastGroup.Port), Join);
            await UdpHost.RunAsync(socket, new ServiceAnnouncer(osc, httpPort, MulticastGroup, time), time, cancellation);
        }

        void Join(Socket socket)
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, byte.MaxValue);
            socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastInterface, osc.Address.GetAddressBytes());
            socket.SetSocketOption(
                SocketOptionLevel.IP,
                SocketOptionName.AddMembership,
                new MulticastOption(MulticastGroup.Address, osc.Address));
        }
    }

    public void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender) => send = sender;

    public void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender)
    {
        if (records.IsAskedFor(datagram))
            dueCount = Math.Max(dueCount, 1);
    }

    public void Advance()
    {
        if (dueCount == 0 || (sentTimestamp is { } sent && time.GetElapsedTime(sent) < ShortestPause))
            return;

        dueCount--;
        sentTimestamp = time.GetTimestamp();
        if (OwnAddress() is { } address)
            send(records.Answer(address), group);
    }

    /// <summary>Connecting a datagram socket sends nothing, but has the system choose the address.</summary>
    private IPAddress? OwnAddress()
    {
        if (!osc.Address.Equals(IPAddress.Any))
            return osc.Address;

        try
        {
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
            probe.Connect(group);
            return ((IPEndPoint)probe.LocalEndPoint!).Address;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
