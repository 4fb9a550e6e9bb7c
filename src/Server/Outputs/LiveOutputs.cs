using VipLive.Realtime;

namespace VipLive.Server;

/// <summary>Runs a session's <c>[[outputs]]</c>, each on its own, so that a slow one holds up no other.</summary>
internal sealed class LiveOutputs : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    public LiveOutputs(LivePipeline pipeline)
    {
        OutputSender[] senders = [.. pipeline.Session.Outputs.Select(output => new OutputSender(output, pipeline.Clock.StartSeconds))];
        pipeline.MeasureOutputs = () => Array.ConvertAll(senders, sender => sender.Status);
        running = Task.WhenAll(Array.ConvertAll(senders, async sender =>
        {
            using var subscription = pipeline.Newest.SubscribeToLatest();
            await sender.RunAsync(subscription.Reader, stop.Token);
        }));
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
    }
}
