using System.Net;

namespace VipLive.Sessions;

internal enum OutputProtocol
{
    Vmc, Vrchat, Mvn,
}

/// <summary>VRChat's trackers, in the order of their numbers from 1.</summary>
internal enum VrchatTracker
{
    Hip, LeftFoot, RightFoot, LeftKnee, RightKnee, Chest, LeftElbow, RightElbow,
}

/// <summary>A UDP destination for one subject's live poses.</summary>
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

    public IReadOnlyList<VrchatTracker> Trackers { get; init; } = [VrchatTracker.Hip, VrchatTracker.LeftFoot, VrchatTracker.RightFoot];

    /// <summary>VRChat: whether to send the head, by which it lines our world up with the headset's.</summary>
    public bool SendsHead { get; init; } = true;

    public string ProtocolName => Protocol.ToString().ToLowerInvariant();

    public string Destination => FormattableString.Invariant($"{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}");

    public bool IsLoopback => IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address);
}
