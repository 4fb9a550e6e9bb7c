using Google.Protobuf;
using VipLive.Acquisition;
using VipLive.Contracts;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Recordings;

/// <summary>
/// Records a pipeline, one recording at a time. Any thread may start and stop; a recording holds whole ticks only.
/// </summary>
/// <param name="calibrationInForce">Called between ticks, on their thread.</param>
internal sealed class Recorder(
    Session session, TrackingMethod method, SessionClock clock, Func<SavedCalibration?> calibrationInForce)
    : IPipelineObserver, IAsyncDisposable
{
    private const string SessionEnded = "The session ended.";

    private readonly Lock starting = new();
    private volatile RecordingJob? job;
    private Task closing = Task.CompletedTask;
    private bool hasEnded;

    // The job that this tick is being gathered for, and its messages. Only the tick's thread touches them.
    private RecordingJob? gathering;
    private List<IMessage>? messages;

    /// <summary>Creates a recording's file, and fails if there is one.</summary>
    public Func<string, Stream> Create { get; init; } = CreateFile;

    /// <summary>The running recording, or else the last.</summary>
    public RecordingStatus Status => job?.Status ?? new(RecordingState.Idle);

    /// <summary>The file of the recording that is running, if one is.</summary>
    public string? OpenPath => job is { IsOpen: true } running ? running.Status.Path : null;

    /// <summary>Records from the first tick. The pipeline must not be running yet.</summary>
    /// <exception cref="RecordingRefusedException">See <see cref="RecordingRefusal"/>.</exception>
    public RecordingJob StartWithSession(string path)
    {
        gathering = Open(path);
        messages = [];
        gathering.Begin(new(session, method, clock.StartSeconds, clock.ToUtc(clock.StartSeconds), IsMidSession: false));
        return gathering;
    }

    /// <summary>Records from the next tick, and returns once the file has its header.</summary>
    /// <exception cref="RecordingRefusedException">See <see cref="RecordingRefusal"/>.</exception>
    public async Task<RecordingStatus> StartAsync(string path)
    {
        var started = Open(path);
        await started.Begun;
        return started.Status;
    }

    /// <summary>Returns once the file is closed.</summary>
    public async Task<RecordingStatus> StopAsync()
    {
        if (job is not { } running)
            return Status;
        running.Stop("Stopped on request.");
        await running.Completion;
        return running.Status;
    }

    public void OnReading(in Reading reading) => messages?.Add(reading.ToRecorded());

    public void OnControl(double timeSeconds, ControlAction action, int subjectIndex) =>
        messages?.Add(new V1.RecordedControl
        {
            TimeSeconds = timeSeconds,
            SubjectIndex = (uint)subjectIndex,
            Action = action == ControlAction.Calibrate
                ? V1.RecordedControl.Types.Action.Calibrate
                : V1.RecordedControl.Types.Action.ResetHeading,
        });

    public void OnTick(double timeSeconds, TickResult result)
    {
        messages?.AddRange(result.Calibrations.Select(done => done.ToRecorded(timeSeconds, calibrationInForce())));
        messages?.Add(
            new V1.RecordedTick
            {
                TimeSeconds = timeSeconds,
                Subjects = { result.Newest.Select(pose => pose.ToRecorded()) },
            });
        HandOver();
        gathering = job is { IsOpen: true } open ? open : null;
        messages = gathering is null ? null : [];
        if (gathering is { HasHeader: false })
        {
            var carried = session with { Calibration = session.Calibration with { Saved = calibrationInForce() } };
            var startSeconds = timeSeconds + 1 / session.RateHz;
            gathering.Begin(new(carried, method, startSeconds, clock.ToUtc(startSeconds), IsMidSession: true));
        }
    }

    public void OnFinish(double timeSeconds, TickResult result) => HandOver();

    /// <summary>Closes the running recording, and refuses further ones.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (starting)
            hasEnded = true;
        job?.Stop(SessionEnded);
        await closing;
    }

    private static FileStream CreateFile(string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        return new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    private void HandOver()
    {
        if (gathering is { IsOpen: true })
            gathering.Add(messages!);
    }

    private RecordingJob Open(string path)
    {
        lock (starting)
        {
            if (hasEnded)
                throw new RecordingRefusedException(RecordingRefusal.SessionEnded, SessionEnded, "Start another.");
            if (job is { IsOpen: true, Status.Path: var running })
            {
                throw new RecordingRefusedException(
                    RecordingRefusal.Busy, $"{running} is being recorded.", "Stop it first.");
            }
            try
            {
                var opened = job = new(Create(path), path);
                closing = Task.WhenAll(closing, opened.Completion);
                return opened;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                RecordingLog.Shared.Unwritable(path, error);
                throw Path.Exists(path)
                    ? new RecordingRefusedException(
                        RecordingRefusal.Exists, $"{path} exists, and is never overwritten.", "Use a new name.")
                    : new(
                        RecordingRefusal.Unwritable,
                        $"The recording cannot be created: {error.Message}",
                        "Record to another folder.");
            }
        }
    }
}

internal enum RecordingRefusal
{
    /// <summary>Another recording is running.</summary>
    Busy,

    Exists,
    Unwritable,
    SessionEnded,
}

internal sealed class RecordingRefusedException(RecordingRefusal refusal, string cause, string remedy)
    : Exception($"{cause} {remedy}")
{
    public RecordingRefusal Refusal => refusal;

    public InputException ToInputException() => new(default, cause, remedy);
}
