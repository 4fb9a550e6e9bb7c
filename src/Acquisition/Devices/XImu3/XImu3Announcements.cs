using System.Net;
using System.Text.Json;

namespace VipLive.Acquisition;

/// <summary>Hears the JSON with which each x-IMU3 on Wi-Fi makes itself known every second. Nothing is sent.</summary>
/// <param name="notice">Told where a sensor takes TCP connections, and its name and serial number.</param>
internal sealed class XImu3Announcements(Action<IPEndPoint, string> notice) : IDatagramProtocol
{
    public const int Port = 10_000;

    public void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender)
    {
    }

    /// <summary>The address in the text is not used, so that a datagram cannot send us to a third host.</summary>
    public void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender)
    {
        if (Parse(datagram) is { Sn: not null, Port: > 0 } sensor)
            notice(new(sender.Address, sensor.Port), $"{sensor.Name} {sensor.Sn}".Trim());
    }

    public void Advance()
    {
    }

    private static Announcement? Parse(ReadOnlySpan<byte> datagram)
    {
        try
        {
            return JsonSerializer.Deserialize<Announcement>(datagram, JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Announcement(string? Name, string? Sn, ushort Port);
}
