using System.Net;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>The headsets, controllers and trackers of Virtual Motion Capture's protocol, in Unity's axes.</summary>
internal sealed class VmcInput(IReadOnlyList<TrackerFeed> feeds, SessionClock clock) : IDatagramProtocol
{
    private const string RealScale = "/Local";
    private const int MostDevices = 64;

    // Nothing says which controller is the left, so one must stay this far out to a side of the head for a while.
    private const double AsideMeters = 0.12;
    private const double AsideSeconds = 0.5;

    private readonly Dictionary<(string Address, string Serial), Device> devices = [];
    private Device? headset;

    public static Task RunAsync(Session session, Intake intake, CancellationToken cancellation)
    {
        var feeds = TrackerFeed.Of(session, TrackerDriver.Vmc, intake);
        var time = intake.Clock.Time;
        return Reconnection.RunAsync(
            () => UdpHost.RunAsync(session.TrackerLinks.VmcListen, new VmcInput(feeds, intake.Clock), time, cancellation),
            message => Reconnection.ReportAllWaiting(feeds, message),
            time,
            cancellation);
    }

    public void Open(IPEndPoint listening, Action<byte[], IPEndPoint> sender) =>
        Reconnection.ReportAllWaiting(feeds, $"Waiting for this device. Have the VMC sender aim at UDP {listening}.");

    public void Receive(ReadOnlySpan<byte> datagram, IPEndPoint sender)
    {
        // The plain message of a device is scaled to the avatar, and often comes just before the real one.
        var messages = OscMessage.ReadAll(datagram);
        foreach (var message in messages.OrderBy(each => !each.Address.EndsWith(RealScale, StringComparison.Ordinal)))
        {
            if (message is { Text: { } serial, Numbers: [var x, var y, var z, var i, var j, var k, var w, ..] })
                Take(message.Address, serial, new(x, y, z), new(w, i, j, k));
        }
    }

    public void Advance()
    {
    }

    private void Take(string address, string serial, Vector3D position, Rotation rotation)
    {
        var isRealScale = address.EndsWith(RealScale, StringComparison.Ordinal);
        var kind = isRealScale ? address[..^RealScale.Length] : address;
        if (Find(kind, serial) is not { } device || (device.HasRealScale && !isRealScale))
            return;

        // There is no flag for a device that is lost. Its last pose is sent again and again.
        device.HasRealScale = isRealScale;
        if ((position, rotation) == (device.Position, device.Rotation))
            return;

        device.Position = position;
        device.Rotation = rotation;
        device.Feed ??= kind switch
        {
            "/VMC/Ext/Hmd/Pos" => Unclaimed(Segment.Head),
            "/VMC/Ext/Con/Pos" => HandOf(device),
            _ => null,
        };
        if (device.Feed is { Settings.IsHeadset: true })
            headset = device;

        device.Feed?.AddFromUnity(position, rotation);
    }

    private Device? Find(string kind, string serial)
    {
        if (kind is not ("/VMC/Ext/Hmd/Pos" or "/VMC/Ext/Con/Pos" or "/VMC/Ext/Tra/Pos"))
            return null;

        if (devices.TryGetValue((kind, serial), out var known) || devices.Count == MostDevices)
            return known;

        var named = feeds.FirstOrDefault(feed => serial.Equals(feed.Settings.Serial, StringComparison.OrdinalIgnoreCase));
        var device = devices[(kind, serial)] = new() { Feed = named };
        var serials = string.Join(", ", devices.Keys.Select(key => Spelling.Quote(key.Serial)));
        foreach (var feed in feeds.Except(devices.Values.Select(each => each.Feed)).OfType<TrackerFeed>())
        {
            feed.ReportWaiting(feed.Settings is { Serial: null, IsController: true }
                ? $"Hold the controllers out to your sides and look ahead, or give a serial. VMC has sent {serials}."
                : $"VMC has not sent this device, only {serials}.");
        }

        return device;
    }

    private TrackerFeed? Unclaimed(Segment segment) => feeds.FirstOrDefault(feed =>
        feed.Settings.Serial is null
        && feed.Settings.Segment == segment
        && devices.Values.All(device => device.Feed != feed));

    private TrackerFeed? HandOf(Device controller)
    {
        if (headset is null)
            return null;

        var (right, _, ahead) = Rotation.AboutY(-headset.Rotation.YawRadians) * (controller.Position - headset.Position);
        var side = Math.Abs(right) > Math.Max(AsideMeters, Math.Abs(ahead)) ? Math.Sign(right) : 0;
        if (side != controller.Aside.Side)
            controller.Aside = (side, clock.NowSeconds);

        return side != 0 && clock.NowSeconds - controller.Aside.SinceSeconds >= AsideSeconds
            ? Unclaimed(side > 0 ? Segment.RightHand : Segment.LeftHand)
            : null;
    }

    private sealed class Device
    {
        public TrackerFeed? Feed { get; set; }
        public bool HasRealScale { get; set; }
        public Vector3D Position { get; set; }
        public Rotation Rotation { get; set; }
        public (int Side, double SinceSeconds) Aside { get; set; }
    }
}
