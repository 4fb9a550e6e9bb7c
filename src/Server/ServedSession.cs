using Grpc.Core;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;

namespace VipLive.Server;

/// <summary>A running session, as its calls see it.</summary>
/// <param name="Studio">Null on a server without the studio.</param>
/// <param name="Ending">Ends its streams.</param>
internal sealed record ServedSession(LivePipeline Pipeline, StudioParts? Studio, CancellationToken Ending)
{
    public PushedSensors Pushed { get; } = new(Pipeline);

    /// <summary>The full path of the file that is being recorded, if one is.</summary>
    public string? RecordingPath =>
        Pipeline.Recorder?.Status is { State: RecordingState.Recording } running
            ? Path.GetFullPath(running.Path)
            : null;

    public void RequireNoRecording()
    {
        if (RecordingPath is not null)
            throw Requests.Refusal(StatusCode.FailedPrecondition, "A recording is running. Stop it first.");
    }
}
