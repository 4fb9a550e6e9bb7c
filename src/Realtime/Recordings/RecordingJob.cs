using System.Collections.Concurrent;
using Google.Protobuf;
using VipLive.Formats;

namespace VipLive.Realtime.Recordings;

internal enum RecordingState
{
    Idle,
    Recording,
    Stopped,
    Failed,
}

/// <param name="Message">Why it ended. Empty until then.</param>
internal sealed record RecordingStatus(
    RecordingState State, string Path = "", long SizeBytes = 0, double DurationSeconds = 0, string Message = "");

/// <summary>
/// One recording, and the thread that writes it. The tick only ever adds to a queue, so no disk can hold it up.
/// </summary>
internal sealed class RecordingJob
{
    /// <summary>How far the disk may fall behind before the recording is ended, so that memory stays bounded.</summary>
    public const double BacklogSeconds = 30;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentQueue<List<IMessage>> ticks = new();
    private readonly TaskCompletionSource<string> ending = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Stream stream;
    private volatile RecordingHeader? header;
    private volatile RecordingStatus progress;
    private volatile string? failure;
    private Task syncing = Task.CompletedTask;

    /// <param name="stream">Unbuffered. The job disposes it.</param>
    public RecordingJob(Stream stream, string path)
    {
        this.stream = stream;
        progress = new(RecordingState.Recording, path);
        Completion = Task.Factory.StartNew(Run, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>Done once the header is written, or the job has ended without.</summary>
    public Task Begun => begun.Task;

    /// <summary>Done once the file is closed. It never fails: the status tells.</summary>
    public Task Completion { get; }

    public bool HasHeader => header is not null;
    public bool IsOpen => !ending.Task.IsCompleted;
    public RecordingStatus Status =>
        failure is { } why ? progress with { State = RecordingState.Failed, Message = why } : progress;

    public void Begin(RecordingHeader given) => header = given;

    /// <summary>Takes over one tick's messages.</summary>
    public void Add(List<IMessage> tick)
    {
        if (ticks.Count < BacklogSeconds * header!.Session.RateHz)
            ticks.Enqueue(tick);
        else
            Fail($"The disk fell {BacklogSeconds} s behind. Record to a faster one.");
    }

    public void Stop(string reason) => ending.TrySetResult(reason);

    private void Fail(string reason) => Stop(failure ??= reason);

    private void Run()
    {
        RecordingLog.Shared.Started(progress.Path);
        try
        {
            using (stream)
                Write();
            progress = progress with { State = RecordingState.Stopped, Message = ending.Task.Result };
        }
        catch (Exception error)
        {
            RecordingLog.Shared.Unwritable(progress.Path, error);
            Fail(Describe(error));
        }

        var last = Status;
        RecordingLog.Shared.Ended(last.Path, last.State, last.DurationSeconds, last.SizeBytes, last.Message);
        begun.TrySetResult();
    }

    private void Write()
    {
        while (header is null && !ending.Task.Wait(PollInterval / 10))
        {
        }

        if (header is null)
            return;
        var writer = new RecordingWriter(stream, header);
        Report(writer);
        begun.SetResult();
        for (var isLast = false; !isLast;)
        {
            isLast = ending.Task.Wait(PollInterval);

            // Ticks close the chunks. Should they stall, what they have handed over must still reach the file.
            if (ticks.IsEmpty)
                writer.Flush();
            while (ticks.TryDequeue(out var tick))
            {
                tick.ForEach(writer.Write);
                Report(writer);
            }
        }

        writer.Finish();
        Report(writer);
        syncing.GetAwaiter().GetResult();
    }

    private void Report(RecordingWriter writer)
    {
        if (writer.WrittenBytes == progress.SizeBytes)
            return;
        progress = progress with { SizeBytes = writer.WrittenBytes, DurationSeconds = writer.WrittenSeconds };

        // What the system has been given survives the process. Against a power cut it is pushed on, beside the writing.
        if (syncing.IsCompleted && stream is FileStream { SafeFileHandle: var file })
        {
            syncing.GetAwaiter().GetResult();
            syncing = Task.Run(() => RandomAccess.FlushToDisk(file));
        }
    }

    private static string Describe(Exception error)
    {
        const int NoSpaceUnix = 28, NoSpaceWindows = unchecked((int)0x80070070);
        return error.HResult is NoSpaceUnix or NoSpaceWindows
            ? "The disk is full. Free some space, and start another recording."
            : $"The file could not be written: {error.Message}";
    }
}
