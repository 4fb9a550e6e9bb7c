using VipLive.Acquisition.Bridge;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>The devices that one connection reports, matched to the session's trackers.</summary>
internal sealed class BridgeDevices(IReadOnlyList<TrackerFeed> feeds)
{
    private const int Tracked = 1;
    private const int RotationOnly = 1;

    // SteamVR has no more.
    private const int MostDevices = 64;

    private readonly Dictionary<int, Device> devices = [];

    /// <summary>Whether the peer is a driver of version 5 or later.</summary>
    public bool SendsControllers { get; private set; }

    public IEnumerable<TrackerFeed> Feeds => devices.Values.Select(device => device.Feed).OfType<TrackerFeed>();

    public IEnumerable<string> UnusedSerials =>
        devices.Values.Where(device => device.Feed is null).Select(device => device.Serial);

    /// <summary>Of poses that arrive together only the newest is of use, since none has a stamp.</summary>
    /// <returns>Whether the peer has told of a device or of itself.</returns>
    public bool Take(List<Envelope> messages)
    {
        foreach (var message in messages)
            Take(message);

        foreach (var device in devices.Values)
        {
            if (device.Newest is { } pose)
            {
                device.Feed?.AddOnArrival(
                    new(pose.X, pose.Y, pose.Z), new(pose.RotationW, pose.RotationX, pose.RotationY, pose.RotationZ));
            }

            device.Newest = null;
        }

        return messages.Exists(message => message.Added is not null || message.Version is not null);
    }

    private static Segment? SegmentOf(int role) => role switch
    {
        19 => Segment.Head,
        11 or 13 => Segment.LeftHand,
        12 or 14 => Segment.RightHand,
        _ => null,
    };

    private void Take(Envelope message)
    {
        switch (message)
        {
            case { Version: { } version }:
                SendsControllers = version.Protocol >= 2;
                break;
            case { Added: { } added } when devices.Count < MostDevices || devices.ContainsKey(added.Id):
                devices[added.Id] = new(added.Serial, FeedOf(added));
                break;
            case { Status: { } status } when devices.TryGetValue(status.Id, out var device):
                device.IsTracked = status.Status == Tracked;
                if (!device.IsTracked)
                    Lose(device);
                break;
            case { Battery: { } battery } when devices.TryGetValue(battery.Id, out var device):
                device.Feed?.ReportBattery(battery.Percent / 100);
                break;
            case { Pose: { } pose } when devices.TryGetValue(pose.Id, out var device) && device.IsTracked:
                if (pose.HasX && pose.Source != RotationOnly)
                    device.Newest = pose;
                else
                    Lose(device);
                break;
        }
    }

    private void Lose(Device device)
    {
        device.Newest = null;
        if (!devices.Values.Any(other => other != device && other.Feed == device.Feed && other.IsTracked))
            device.Feed?.ReportWaiting("SteamVR has lost it. Switch it on, and bring it into view.");
    }

    private TrackerFeed? FeedOf(DeviceAdded added) =>
        feeds.FirstOrDefault(feed => added.Serial.Equals(feed.Settings.Serial, StringComparison.OrdinalIgnoreCase))
        ?? feeds.FirstOrDefault(feed => feed.Settings.Serial is null && feed.Settings.Segment == SegmentOf(added.Role));

    private sealed class Device(string serial, TrackerFeed? feed)
    {
        public string Serial => serial;
        public TrackerFeed? Feed => feed;

        /// <summary>True until a status says otherwise, since a peer need not send one.</summary>
        public bool IsTracked { get; set; } = true;

        public DevicePose? Newest { get; set; }
    }
}
