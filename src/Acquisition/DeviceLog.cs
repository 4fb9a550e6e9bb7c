using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Acquisition;

/// <summary>Trouble on the devices' links. Its ids are from 300.</summary>
internal sealed partial class DeviceLog(ILogger logger)
{
    public static DeviceLog Shared { get; } = new(ProcessLog.For("Devices"));

    [LoggerMessage(300, LogLevel.Warning, "A device is not there, and will be tried again.")]
    public partial void Unreachable(Exception error);

    [LoggerMessage(301, LogLevel.Information, "A serial port refused a setting, or to close.")]
    public partial void PortRefused(Exception error);

    [LoggerMessage(302, LogLevel.Information, "A datagram could not be sent.")]
    public partial void DatagramLost(Exception error);

    [LoggerMessage(303, LogLevel.Information, "A program's connection to the SteamVR bridge broke.")]
    public partial void LinkBroken(Exception error);
}
