using System.Net;
using System.Net.NetworkInformation;

namespace VipLive.Acquisition;

internal static class LocalNetworks
{
    private static readonly IPNetwork[] Private =
        [IPNetwork.Parse("10.0.0.0/8"), IPNetwork.Parse("172.16.0.0/12"), IPNetwork.Parse("192.168.0.0/16")];

    /// <summary>
    /// This computer's addresses on links that are up and are no tunnel, each with its prefix's length.
    /// </summary>
    public static IEnumerable<(IPAddress Address, int PrefixLength)> Addresses()
    {
        try
        {
            return
            [
                .. NetworkInterface.GetAllNetworkInterfaces()
                    .Where(link => link.OperationalStatus == OperationalStatus.Up)
                    .Where(link => link.NetworkInterfaceType
                        is not (NetworkInterfaceType.Ppp or NetworkInterfaceType.Tunnel))
                    .SelectMany(link => link.GetIPProperties().UnicastAddresses)
                    .Select(own => (own.Address, own.PrefixLength)),
            ];
        }
        catch (NetworkInformationException error)
        {
            DeviceLog.Shared.DatagramLost(error);
            return [];
        }
    }

    /// <summary>
    /// The same port on all hosts of each private IPv4 network that a socket serves. Loopback has none.
    /// </summary>
    public static IEnumerable<IPEndPoint> Broadcasts(
        IPEndPoint listening, IEnumerable<(IPAddress Address, int PrefixLength)> addresses) =>
        addresses
            .Where(own => listening.Address.Equals(IPAddress.Any) || listening.Address.Equals(own.Address))
            .Where(own => own.PrefixLength is >= 8 and <= 30 && Private.Any(network => network.Contains(own.Address)))
            .Select(own => new IPEndPoint(WithAllHostBits(own.Address, own.PrefixLength), listening.Port))
            .Distinct();

    private static IPAddress WithAllHostBits(IPAddress address, int prefixLength) => new(
    [
        .. address.GetAddressBytes()
            .Select((part, place) => (byte)(part | (uint.MaxValue >> prefixLength >> (24 - 8 * place)))),
    ]);
}
