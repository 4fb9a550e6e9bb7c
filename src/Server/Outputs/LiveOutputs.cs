using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Runs a session's <c>[[outputs]]</c>, each on its own, so that a slow one holds up no other.</summary>
internal sealed class LiveOutputs : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly Task running;

    /// <param name="steamVR">It must also be among the pipeline's sources.</param>
    public LiveOutputs(LivePipeline pipeline, SteamVRBridge steamVR)
    {
        IOutput Open(OutputSettings output) => output.Protocol == OutputProtocol.SteamVR
            ? new SteamVROutput(output, steamVR)
            : new OutputSender(output, pipeline.Clock.StartSeconds);

        IOutput[] senders = [.. pipeline.Session.Outputs.Select(Open)];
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
