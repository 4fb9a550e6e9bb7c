using Grpc.Core;

namespace VipLive.Server;

internal sealed class IngestEndpoint(ServedSession served, StreamLimit streams) : V1.IngestService.IngestServiceBase
{
    public override async Task<V1.PushResponse> Push(IAsyncStreamReader<V1.PushRequest> requestStream, ServerCallContext context)
    {
        using var place = streams.Enter();
        var client = new PushedSensors.Client();
        var response = new V1.PushResponse();
        try
        {
            // Cancelling the read itself would reset the stream, and the client would not learn why.
            while (await requestStream.MoveNext(context.CancellationToken).WaitAsync(served.Ending))
            {
                var request = requestStream.Current;
                var accepted = served.Pushed.Push(client, request);
                response.AcceptedCount += (ulong)accepted;
                var count = request.Samples.Count + request.Pictures.Count + request.TrackerPoses.Count;
                response.RejectedCount += (ulong)(count - accepted);
            }

            return response;
        }
        catch (OperationCanceledException error) when (served.Ending.IsCancellationRequested)
        {
            throw new RpcException(new(StatusCode.Unavailable, "The session has ended.", error));
        }
        finally
        {
            served.Pushed.Release(client);
        }
    }
}
