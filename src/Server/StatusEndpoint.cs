using Grpc.Core;
using VipLive.Realtime;

namespace VipLive.Server;

internal sealed class StatusEndpoint(ServedSession served, StreamLimit streams) : V1.StatusService.StatusServiceBase
{
    private const double DefaultRateHz = 2;
    private const double HighestRateHz = 10;
    private const double LongestIntervalSeconds = 86_400;

    private readonly LivePipeline pipeline = served.Pipeline;

    public override Task<V1.SessionStatus> GetStatus(V1.GetStatusRequest request, ServerCallContext context) =>
        Task.FromResult(StatusMessages.Describe(pipeline));

    public override async Task StreamStatus(
        V1.StreamStatusRequest request, IServerStreamWriter<V1.SessionStatus> responseStream, ServerCallContext context)
    {
        var rateHz = Requests.ChooseRate(request.MaxRateHz, DefaultRateHz, HighestRateHz);
        using var place = streams.Enter();
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(Math.Min(1 / rateHz, LongestIntervalSeconds)), pipeline.Clock.Time);
        using var ending = served.Ending.Register(timer.Dispose);
        do
            await responseStream.WriteAsync(StatusMessages.Describe(pipeline), context.CancellationToken);
        while (await timer.WaitForNextTickAsync(context.CancellationToken));
    }
}
