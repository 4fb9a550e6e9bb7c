using System.Net;

namespace VipLive.Sessions;

internal enum OutputProtocol
{
    Vmc, Vrchat, Mvn, SteamVR,
}

/// <summary>The virtual trackers of SteamVR and VRChat, in the order of VRChat's numbers from 1.</summary>
internal enum TrackerRole
{
    Hip, LeftFoot, RightFoot, LeftKnee, RightKnee, Chest, LeftElbow, RightElbow,
}

/// <summary>A destination for one subject's live poses.</summary>
internal sealed record OutputSettings
{
    public SourceLocation Location { get; init; }
    public required OutputProtocol Protocol { get; init; }
    public int SubjectIndex { get; init; }

    /// <summary>An IP address or a name.</summary>
    public string Host { get; init; } = "127.0.0.1";

    public required int Port { get; init; }
    public double PredictionSeconds { get; init; }

    /// <summary>VMC: whether the avatar has this bone. If not, its rotation goes into the chest's.</summary>
    public bool HasUpperChest { get; init; } = true;

    public IReadOnlyList<TrackerRole> Trackers { get; init; } = [TrackerRole.Hip, TrackerRole.LeftFoot, TrackerRole.RightFoot];

    /// <summary>VRChat: whether to send the head, by which it lines our world up with the headset's.</summary>
    public bool SendsHead { get; init; } = true;

    public string ProtocolName => Protocol.ToString().ToLowerInvariant();

    public string Destination => Protocol == OutputProtocol.SteamVR
        ? "SlimeVR's driver"
        : FormattableString.Invariant($"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}");

    /// <summary>Whether it sends datagrams, and to this computer.</summary>
    public bool IsLoopback =>
        Protocol != OutputProtocol.SteamVR && IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);
}
