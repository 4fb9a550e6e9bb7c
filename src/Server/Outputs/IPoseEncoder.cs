using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Turns one subject's poses into a protocol's datagrams.</summary>
internal interface IPoseEncoder
{
    /// <param name="elapsedSeconds">Since the session began.</param>
    IReadOnlyList<byte[]> Encode(SubjectPose pose, double elapsedSeconds);
}
