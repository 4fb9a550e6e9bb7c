using System.Buffers.Binary;
using System.Net;
using static System.FormattableString;

namespace VipLive.Acquisition;

/// <summary>The server that SlimeVR trackers and owoTrack phones discover. It keeps track of who is who, and has no socket.</summary>
/// <param name="wanted">The session's sensors by address.</param>
/// <param name="adopt">Offered each other sensor's address. Null leaves the sensor unread.</param>
internal sealed class SlimeServer(
    SessionClock clock, IReadOnlyDictionary<string, SlimeSensor> wanted, Func<string, SlimeSensor?>? adopt = null) : IDatagramProtocol
{
    private const int MostTrackers = 128;
    private const int MostStrangersNamed = 4;
    private const double LostSeconds = 3;
    private const uint FirstProtocolWithSensorInfo = 9;

    // Any datagram keeps a tracker loyal to a former server for 3 s, so this is longer. MoSlime listens for 25 s.
    private const double AnnouncingSeconds = 4;

    private static readonly byte[] Announcement = new byte[SlimeTracker.HeaderLength];
    private static readonly byte[] Welcome = [3, .. "Hey OVR =D 5"u8, .. new byte[51]];

    private readonly Dictionary<IPEndPoint, (string Name, SlimeTracker Tracker)> trackers = [];
    private readonly HashSet<string> unmet = [.. wanted.Keys];
    private readonly SortedSet<string> strangers = new(StringComparer.Ordinal);
    private IPEndPoint? local;
    private Action<byte[], IPEndPoint> send = (_, _) => { };
    private double announcedSeconds = double.NegativeInfinity;

    /// <summary>
    /// Given the server's socket, where to announce it. Bridges such as MoSlime wait to hear from it.
    /// </summary>
    public Func<IPEndPoint, IEnumerable<IPEndPoint>> Audience { get; init; } =
        listening => LocalNetworks.Broadcasts(listening, LocalNetworks.Addresses());

    public void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender)
    {
        local = listening;
        send = sender;
        ReportUnmet();
    }

    /// <summary>A tracker that has not shaken hands is ignored. It does so by itself after three seconds without an answer.</summary>
    public void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender)
    {
        if (datagram is [0, 0, 0, 3, ..] && datagram.Length >= SlimeTracker.HeaderLength)
            ShakeHands(datagram[SlimeTracker.HeaderLength..], sender);
        else if (trackers.TryGetValue(sender, out var known))
            known.Tracker.Receive(datagram);
    }

    /// <summary>A silent tracker is no longer pinged, which makes it shake hands again if it can still hear us.</summary>
    public void Advance()
    {
        foreach (var (_, tracker) in trackers.Values)
        {
            if (clock.NowSeconds - tracker.HeardSeconds > LostSeconds)
                tracker.Stop("The tracker has gone silent. Check its battery and the Wi-Fi. Waiting for it.");
            else
                tracker.Advance();
        }

        Announce();
    }

    private void Announce()
    {
        if (local is null || clock.NowSeconds - announcedSeconds < AnnouncingSeconds)
            return;
        announcedSeconds = clock.NowSeconds;
        if (adopt is null && wanted.Values.All(sensor => sensor.Feed.IsStreaming))
            return;
        foreach (var listener in Audience(local))
            send(Announcement, listener);
    }

    private void ShakeHands(ReadOnlySpan<byte> body, IPEndPoint sender)
    {
        const int ProtocolOffset = 24, FirmwareOffset = 28;
        var protocol = body.Length >= FirmwareOffset ? BinaryPrimitives.ReadUInt32BigEndian(body[ProtocolOffset..]) : 0;
        var macOffset = body.Length > FirmwareOffset ? FirmwareOffset + 1 + body[FirmwareOffset] : body.Length;
        var mac = body.Length >= macOffset + 6 ? body.Slice(macOffset, 6) : [];
        var host = (sender.Address.IsIPv4MappedToIPv6 ? sender.Address.MapToIPv4() : sender.Address).ToString();
        var name = mac.ContainsAnyExcept((byte)0) ? BitConverter.ToString(mac.ToArray()).Replace('-', ':') : host;

        foreach (var (endPoint, old) in trackers)
        {
            if (old.Name != name && !endPoint.Equals(sender))
                continue;
            trackers.Remove(endPoint);
            old.Tracker.Stop("The tracker is connecting again.");
        }

        if (trackers.Count == MostTrackers)
            trackers.Remove(trackers.MinBy(entry => (entry.Value.Tracker.Sensors.Any(), entry.Value.Tracker.HeardSeconds)).Key);
        var tracker = new SlimeTracker(protocol, clock, number => Find(name, host, number), datagram => send(datagram, sender));
        trackers[sender] = (name, tracker);
        send(Welcome, sender);
        if (protocol < FirstProtocolWithSensorInfo)
            tracker.Sensor(0);
    }

    private SlimeSensor? Find(string name, string host, int number)
    {
        string[] addresses = [Invariant($"{name}/{number}"), Invariant($"{host}/{number}")];
        if (Array.Find(addresses, wanted.ContainsKey) is { } address)
        {
            // A phone that comes back from another port with another MAC must not be stopped for its former self's silence.
            foreach (var (_, other) in trackers.Values)
                other.Release(wanted[address]);
            unmet.Remove(address);
            wanted[address].Stop("The tracker is connected. Waiting for its first rotation.");
            return wanted[address];
        }

        if (strangers.Count < MostStrangersNamed && strangers.Add(addresses[0]))
            ReportUnmet();
        return adopt?.Invoke(addresses[0]);
    }

    private void ReportUnmet()
    {
        var others = strangers.Count > 0 ? $" Heard, but not in the session: {string.Join(", ", strangers)}." : "";
        foreach (var address in unmet)
            wanted[address].Stop($"Waiting for {address} on UDP {local}. Switch it on, and let that port through the firewall.{others}");
    }
}
