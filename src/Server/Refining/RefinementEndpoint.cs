using Grpc.Core;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class RefinementEndpoint(LivePipeline pipeline, ServerSettings settings, StudioParts studio, StreamLimit streams)
    : V1.RefinementService.RefinementServiceBase
{
    private readonly RefinementQueue queue = studio.Refinements;

    public override Task<V1.RefinementStatus> StartRefinement(V1.StartRefinementRequest request, ServerCallContext context)
    {
        var path = Locate(request.Name);
        if (pipeline.Recorder?.Status is { State: RecordingState.Recording } running && Path.GetFullPath(running.Path) == path)
            throw new RpcException(new(StatusCode.FailedPrecondition, "This is still being recorded. Stop it first."));
        queue.Start(path);
        return Task.FromResult(queue.Describe(path));
    }

    public override async Task<V1.RefinementStatus> CancelRefinement(V1.CancelRefinementRequest request, ServerCallContext context)
    {
        var path = Locate(request.Name);
        await queue.CancelAsync(path);
        return queue.Describe(path);
    }

    public override Task<V1.ListRefinementsResponse> ListRefinements(V1.ListRefinementsRequest request, ServerCallContext context)
    {
        try
        {
            var refinements = settings.Recordings.List().Select(file => queue.Describe(file.FullName));
            return Task.FromResult(new V1.ListRefinementsResponse { Refinements = { refinements } });
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new RpcException(new(StatusCode.FailedPrecondition, error.Message, error));
        }
    }

    public override async Task StreamPlayback(
        V1.StreamPlaybackRequest request, IServerStreamWriter<V1.PlaybackChunk> responseStream, ServerCallContext context)
    {
        var path = Locate(request.Name);
        using var place = streams.Enter();
        try
        {
            foreach (var chunk in PlaybackChunks.Read(path))
                await responseStream.WriteAsync(chunk, context.CancellationToken);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw new RpcException(new(StatusCode.FailedPrecondition, error.Message, error));
        }
    }

    private static bool IsUnreadable(Exception error) => error is InputException or IOException or UnauthorizedAccessException;

    private string Locate(string name)
    {
        try
        {
            return settings.Recordings.Locate(name) is var path && File.Exists(path)
                ? path
                : throw new RpcException(new(StatusCode.NotFound, $"There is no recording {Spelling.Quote(name)}."));
        }
        catch (InputException error)
        {
            throw new RpcException(new(StatusCode.InvalidArgument, error.Message, error));
        }
    }
}
