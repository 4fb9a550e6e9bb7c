using System.Net;
using VipLive.Formats;

namespace VipLive.Server;

/// <summary>Where the server listens, and how much it accepts. Port 0 picks a free one.</summary>
internal sealed record ServerSettings
{
    public const int DefaultGrpcPort = 50051;
    public const int DefaultHttpPort = 5080;
    public const int DefaultPhonePort = 5443;
    public const int MaximumRequestBytes = 1 << 20;

    public ServerAccess Access { get; init; } = ServerAccess.Local;
    public int GrpcPort { get; init; } = DefaultGrpcPort;
    public int HttpPort { get; init; } = DefaultHttpPort;

    /// <summary>Where phones reach the camera page, once the user has let them.</summary>
    public IPEndPoint PhoneListen { get; init; } = new(IPAddress.Any, DefaultPhonePort);

    /// <summary>Where clients record into.</summary>
    public RecordingFolder Recordings { get; init; } = new(RecordingFolder.DefaultRoot);

    /// <summary>Pose and status streams together, over all clients.</summary>
    public int MaximumStreams { get; init; } = 256;

    /// <summary>Above the limit on streams, so that a client past that limit can still connect and be told why.</summary>
    public int MaximumConnections => 2 * MaximumStreams + 16;
}
