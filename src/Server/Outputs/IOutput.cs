using System.Threading.Channels;
using VipLive.Realtime;

namespace VipLive.Server;

/// <summary>One of a session's <c>[[outputs]]</c>.</summary>
internal interface IOutput
{
    OutputStatus Status { get; }

    /// <summary>Ends with the frames, and never throws.</summary>
    Task RunAsync(ChannelReader<PoseFrame> frames, CancellationToken cancellation);
}
