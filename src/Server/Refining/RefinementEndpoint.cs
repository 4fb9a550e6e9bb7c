using Grpc.Core;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class RefinementEndpoint(TakeLibrary takes, RefinementQueue queue, StreamLimit streams)
    : V1.RefinementService.RefinementServiceBase
{
    public override Task<V1.RefinementStatus> StartRefinement(V1.StartRefinementRequest request, ServerCallContext context)
    {
        var path = takes.Locate(request.Name);
        takes.RequireNotRecording(path);
        if (request.Answers.Count > 0 && ImportedFolder.IsOne(path))
            Requests.Refusing(StatusCode.InvalidArgument, () => ImportedFolder.Answer(path, request.Answers));
        queue.Start(path);
        return Task.FromResult(Describe(path));
    }

    public override async Task<V1.RefinementStatus> CancelRefinement(V1.CancelRefinementRequest request, ServerCallContext context)
    {
        var path = takes.Locate(request.Name);
        await queue.CancelAsync(path);
        return Describe(path);
    }

    public override Task<V1.ListRefinementsResponse> ListRefinements(
        V1.ListRefinementsRequest request, ServerCallContext context) =>
        Task.FromResult(Requests.Refusing(StatusCode.FailedPrecondition, () => new V1.ListRefinementsResponse
        {
            Refinements = { takes.Folder.List().Select(file => Describe(file.FullName)) },
            Imports = { takes.Imports().Select(folder => Describe(folder.FullName)) },
        }));

    public override async Task StreamPlayback(
        V1.StreamPlaybackRequest request, IServerStreamWriter<V1.PlaybackChunk> responseStream, ServerCallContext context)
    {
        var path = takes.Locate(request.Name);
        using var place = streams.Enter();
        try
        {
            foreach (var chunk in PlaybackChunks.Read(path))
                await responseStream.WriteAsync(chunk, context.CancellationToken);
        }
        catch (Exception error) when (Requests.IsUsersTrouble(error))
        {
            throw Requests.Refusal(StatusCode.FailedPrecondition, error.Message, error);
        }
    }

    private V1.RefinementStatus Describe(string takePath)
    {
        var status = queue.Describe(takePath);
        try
        {
            status.Blanks.Add(ImportedFolder.IsOne(takePath) ? ImportedFolder.BlanksOf(takePath) : []);
        }
        catch (InputException error)
        {
            status.Messages.Add(error.Message);
        }

        return status;
    }
}
