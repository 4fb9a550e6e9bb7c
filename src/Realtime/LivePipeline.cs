using System.Threading.Channels;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime.Recordings;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// Drives a tracker by the clock. Tick k lies at the clock's start plus k frames, and takes the readings that have
/// arrived by then; it waits for none. Only the tick's thread touches the tracker: other threads queue requests,
/// subscribe and read snapshots.
/// </summary>
internal sealed class LivePipeline : IDisposable
{
    /// <summary>
    /// Ticks missed by less than this are made up at once, so that no frame is lost. Further behind, they are skipped.
    /// </summary>
    public const double CatchUpSeconds = 0.25;

    private const double StatusIntervalSeconds = 0.1;
    private const double TimingWindowSeconds = 10;

    private readonly ITracker tracker;
    private readonly IPipelineObserver? observer;
    private readonly Channel<ControlRequest> requests = Channel.CreateBounded<ControlRequest>(64);
    private readonly List<ControlRequest> appliedRequests = [];
    private readonly SensorMeters meters = new();
    private readonly RecentDurations solveTimes;
    private readonly RecentDurations latencies;
    private readonly PipelineMetrics metrics;
    private volatile PipelineStatus status;
    private long nextTick;
    private long skippedTickCount;
    private double lastArrivalSeconds = double.NegativeInfinity;

    public LivePipeline(Session session, ITracker tracker, SessionClock clock, IPipelineObserver? observer = null)
    {
        Session = session;
        this.tracker = tracker;
        this.observer = observer;
        Intake = new(session, clock);
        Newest = new(session.RateHz);
        Smoothed = new(session.RateHz);
        var timedTicks = (int)Math.Ceiling(TimingWindowSeconds * session.RateHz);
        solveTimes = new(timedTicks);
        latencies = new(timedTicks);
        status = Measure(clock.StartSeconds);
        metrics = new(session, () => status);
    }

    public Session Session { get; }
    public Intake Intake { get; }
    public SessionClock Clock => Intake.Clock;

    /// <summary>Null if this pipeline cannot be recorded.</summary>
    public Recorder? Recorder => observer as Recorder;

    /// <summary>Is told of calibrations and failures. A rehearsal has none.</summary>
    public TrackingLog? Log { get; init; }

    /// <summary>Each pose as soon as it is solved.</summary>
    public PoseFeed Newest { get; }

    /// <summary>Each pose as it leaves the smoother's window.</summary>
    public PoseFeed Smoothed { get; }

    /// <summary>Renewed ten times a second, and after each request.</summary>
    public PipelineStatus Status => status;

    /// <summary>Set by whoever runs the session's outputs, so that they appear in the status.</summary>
    public Func<IReadOnlyList<OutputStatus>> MeasureOutputs { get; set; } = () => [];

    public double NextTickSeconds => Clock.StartSeconds + nextTick / Session.RateHz;

    /// <summary>
    /// Runs until the input ends, the duration has passed or it is cancelled. None of these is an error.
    /// </summary>
    public async Task RunAsync(IReadOnlyList<ISource> sources, double durationSeconds, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var feeding = Task.WhenAll([.. sources.Select(source => FeedAsync(source, stop))]);
        try
        {
            await Task.Factory.StartNew(
                () => RunTicks(durationSeconds, stop.Token),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
            await stop.CancelAsync();
            await feeding;
            Finish();
        }
        catch (Exception exception)
        {
            await stop.CancelAsync();
            Close(exception);
            await feeding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }
    }

    /// <summary>Has the next tick act on these subjects, and returns the status after it.</summary>
    /// <exception cref="ChannelClosedException">The pipeline has stopped.</exception>
    public async Task<PipelineStatus> ControlAsync(
        ControlAction action, IReadOnlyList<int> subjectIndices, CancellationToken cancellation)
    {
        var request =
            new ControlRequest(action, subjectIndices, new(TaskCreationOptions.RunContinuationsAsynchronously));
        await requests.Writer.WriteAsync(request, cancellation);
        return await request.Done.Task.WaitAsync(cancellation);
    }

    /// <summary>
    /// Runs the next tick, whose time must have come. Returns false instead if the input has ended before it.
    /// </summary>
    public bool Tick()
    {
        SkipIfFarBehind();
        var timeSeconds = NextTickSeconds;
        TakeReadings(timeSeconds + Stamps.RoundingSeconds);
        if (lastArrivalSeconds < timeSeconds - Stamps.RoundingSeconds && Intake.HasEnded)
            return false;
        ApplyRequests(timeSeconds);

        var solveStarted = Clock.Time.GetTimestamp();
        var result = tracker.Tick(timeSeconds);
        var solveSeconds = Clock.Time.GetElapsedTime(solveStarted).TotalSeconds;
        Newest.Publish(result.Newest);
        var latencySeconds = Math.Max(0, Clock.NowSeconds - timeSeconds);

        // What follows is off the path from sample to client.
        Smoothed.Publish(result.Smoothed);
        observer?.OnTick(timeSeconds, result);
        Log?.Ticked(Session, result);
        nextTick++;
        solveTimes.Add(solveSeconds);
        latencies.Add(latencySeconds);
        metrics.RecordTick(solveSeconds, latencySeconds);
        if (appliedRequests.Count > 0
            || timeSeconds - status.TimeSeconds >= StatusIntervalSeconds - Stamps.RoundingSeconds)
        {
            status = Measure(timeSeconds);
        }
        foreach (var request in appliedRequests)
            request.Done.SetResult(status);
        appliedRequests.Clear();
        return true;
    }

    /// <summary>After the last tick: publishes what is still in the window, and ends the feeds.</summary>
    public void Finish()
    {
        var result = tracker.Flush();
        Smoothed.Publish(result.Smoothed);
        observer?.OnFinish(NextTickSeconds, result);
        Log?.Ticked(Session, result);
        status = Measure(NextTickSeconds);
        Close(null);
    }

    public void Dispose() => metrics.Dispose();

    private async Task FeedAsync(ISource source, CancellationTokenSource stop)
    {
        try
        {
            await source.RunAsync(Intake, stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The usual end of a device or an endless playback.
        }
        catch
        {
            await stop.CancelAsync();
            throw;
        }
    }

    private void RunTicks(double durationSeconds, CancellationToken cancellation)
    {
        Thread.CurrentThread.Name = "VipLive tick";
        Thread.CurrentThread.Priority = ThreadPriority.AboveNormal;
        using var timer = new FineSystemTimer();
        Clock.Start();
        var endSeconds = Clock.StartSeconds + durationSeconds;
        while (NextTickSeconds <= endSeconds && Clock.WaitUntil(NextTickSeconds, cancellation))
        {
            if (!Tick())
                return;
        }
    }

    private void SkipIfFarBehind()
    {
        var behindSeconds = Clock.NowSeconds - NextTickSeconds;
        if (behindSeconds <= CatchUpSeconds)
            return;
        var skipped = (long)(behindSeconds * Session.RateHz);
        nextTick += skipped;
        skippedTickCount += skipped;
    }

    /// <summary>
    /// Takes at most one queue's worth from each sensor, so that a flooding source cannot hold the tick.
    /// </summary>
    private void TakeReadings(double untilSeconds)
    {
        for (var place = 0; place < Intake.Channels.Count; place++)
        {
            var channel = Intake.Channels[place];
            for (var taken = 0; taken < channel.Capacity && channel.TryRead(untilSeconds, out var reading); taken++)
            {
                tracker.Add(reading.Measurement);
                meters.Add(channel, reading);
                observer?.OnReading(reading);
                if (reading.Sensor.Kind == Session.LeadingKind)
                    lastArrivalSeconds = Math.Max(lastArrivalSeconds, reading.ArrivalSeconds);
            }
        }
    }

    private void ApplyRequests(double timeSeconds)
    {
        while (Intake.Gestures.Reader.TryRead(out var asked))
        {
            var action = asked.Gesture == Gesture.Calibrate ? ControlAction.Calibrate : ControlAction.ResetHeading;
            requests.Writer.TryWrite(new(action, [asked.SubjectIndex], new()));
        }

        for (var waiting = requests.Reader.Count; waiting > 0 && requests.Reader.TryRead(out var request); waiting--)
        {
            appliedRequests.Add(request);
            foreach (var subject in request.SubjectIndices)
            {
                if (request.Action == ControlAction.Calibrate)
                    tracker.Calibrate(subject);
                else
                    tracker.ResetHeading(subject);
                observer?.OnControl(timeSeconds, request.Action, subject);
            }
        }
    }

    private PipelineStatus Measure(double timeSeconds) => new(
        timeSeconds,
        nextTick - skippedTickCount,
        skippedTickCount,
        solveTimes.Summarize(),
        latencies.Summarize(),
        Newest.SubscriberCount + Smoothed.SubscriberCount,
        Newest.DroppedCount + Smoothed.DroppedCount,
        meters.Measure(Intake.Channels, timeSeconds),
        tracker.Status(),
        Recorder?.Status)
    {
        Outputs = MeasureOutputs(),
    };

    private void Close(Exception? error)
    {
        requests.Writer.TryComplete();
        while (requests.Reader.TryRead(out var request))
            appliedRequests.Add(request);
        foreach (var request in appliedRequests)
            request.Done.TrySetException(new ChannelClosedException());
        Newest.Complete(error);
        Smoothed.Complete(error);
    }

    private sealed record ControlRequest(
        ControlAction Action, IReadOnlyList<int> SubjectIndices, TaskCompletionSource<PipelineStatus> Done);
}
