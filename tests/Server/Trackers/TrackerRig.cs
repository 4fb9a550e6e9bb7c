using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Server.Tests;

/// <summary>A headset and two controllers of one driver, in a pipeline whose clock and ticks the test owns.</summary>
internal sealed class TrackerRig : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new(TimeSpan.FromMinutes(1));
    private readonly List<Task> running = [];

    /// <param name="more">Lines for the end of the session, which go on from the right controller's table.</param>
    public TrackerRig(string driver, string more)
    {
        string Table(string id, string segment) =>
            $"[[trackers]]\nid = '{id}'\nsubject = 'a'\nsegment = '{segment}'\ndriver = '{driver}'\n";

        Session = SessionFile.Parse(
            "[[subjects]]\nid = 'a'\n[[imus]]\nid = 'hips'\nsubject = 'a'\nsegment = 'pelvis'\ndriver = 'grpc'\n"
                + Table("headset", "head") + Table("left", "left_hand") + Table("right", "right_hand") + more,
            "session.toml");
        Tracker = new(Session);
        Pipeline = new(Session, Tracker, new(Time, 0));
        Pipeline.Clock.Start();
    }

    public Session Session { get; }
    public FakeTimeProvider Time { get; } = new();
    public ScriptedTracker Tracker { get; }
    public LivePipeline Pipeline { get; }
    public CancellationToken Cancellation => stop.Token;

    public SensorChannel this[int tracker] => Pipeline.Intake[SensorKey.Tracker(tracker)];

    public void Start(ISource source) => running.Add(source.RunAsync(Pipeline.Intake, stop.Token));

    public void Tick()
    {
        PipelineRig.AdvanceToTick(Pipeline, Time);
        Assert.True(Pipeline.Tick());
    }

    /// <summary>Sockets deliver on other threads.</summary>
    public async Task UntilAsync(Func<bool> isDone)
    {
        while (!isDone())
        {
            stop.Token.ThrowIfCancellationRequested();
            await Task.Yield();
        }
    }

    public Task UntilAsync(int tracker, string words) =>
        UntilAsync(() => this[tracker].Report.Message.Contains(words, StringComparison.Ordinal));

    public async Task<TrackerSample> NextAsync(int tracker)
    {
        Reading reading = default;
        await UntilAsync(() => this[tracker].TryRead(double.PositiveInfinity, out reading));
        return (TrackerSample)reading.Value;
    }

    public async Task StopAsync()
    {
        await stop.CancelAsync();
        foreach (var task in running)
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => task);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Pipeline.Dispose();
        stop.Dispose();
    }
}
