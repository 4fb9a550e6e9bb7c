using System.Net;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Keeps a device streaming whose serial protocol comes over Wi-Fi.</summary>
internal static class TcpDevice
{
    public static Task RunAsync(
        DeviceSettings device,
        Func<IByteLink, ISerialDriver> createDriver,
        IReadOnlyList<ImuFeed> feeds,
        CancellationToken cancellation)
    {
        return Reconnection.RunAsync(ConnectAsync, feeds, cancellation);

        async Task ConnectAsync()
        {
            using var link = new TcpLink(IPEndPoint.Parse(device.Address), feeds[0].Clock.Time);
            await link.ConnectAsync(cancellation);
            var driver = createDriver(link);
            if (await driver.DetectAsync(cancellation))
                await driver.StreamAsync(cancellation);
            throw new DeviceException(
                $"{device.Address} sends nothing that the {device.Driver.Name()} driver knows. Check the address.");
        }
    }
}
