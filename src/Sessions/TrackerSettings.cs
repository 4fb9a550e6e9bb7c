using System.Net;
using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>A worn device that reports its position and rotation, such as a headset or a controller.</summary>
internal sealed record TrackerSettings
{
    public SourceLocation Location { get; init; }

    public required string Id { get; init; }

    public int SubjectIndex { get; init; }

    public required Segment Segment { get; init; }

    /// <summary>The full path of its samples, if it is played from a file.</summary>
    public string? File { get; init; }

    /// <summary>What delivers it, if it is live.</summary>
    public TrackerDriver? Driver { get; init; }

    /// <summary>Which of that driver's devices. Null: the one that belongs on its segment.</summary>
    public string? Serial { get; init; }

    /// <summary>False where a source does not say whether it gives a controller's place or the wrist's.</summary>
    public bool IsOriginKnown { get; init; } = true;

    public bool IsHeadset => Segment == Segment.Head;

    public bool IsController => Segment is Segment.LeftHand or Segment.RightHand;
}

internal enum TrackerDriver
{
    SteamVR,
    Vrchat,
    Vmc,
    Grpc,
}

/// <summary>Where the trackers' drivers listen. Each is opened only if the session uses it.</summary>
internal sealed record TrackerLinks
{
    public const int VrchatPort = 9001;

    public const int VmcPort = 39540;

    /// <summary>The socket or pipe that SlimeVR's SteamVR driver connects to. Null: its usual one.</summary>
    public string? SteamVRPath { get; init; }

    /// <summary>Null: every address, on VRChat's own port if that is free.</summary>
    public IPEndPoint? VrchatListen { get; init; }

    public IPEndPoint VmcListen { get; init; } = new(IPAddress.Loopback, VmcPort);
}
