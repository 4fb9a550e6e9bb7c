using System.ComponentModel;
using VipLive.Formats;

namespace VipLive.Server;

/// <summary>Refines recordings one at a time, each into a folder beside it. Safe for any thread.</summary>
/// <param name="command">The program and arguments that refine a recording into a folder.</param>
internal sealed class RefinementQueue(Func<string, string, IReadOnlyList<string>> command) : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly SemaphoreSlim turn = new(1);
    private readonly Dictionary<string, Job> jobs = [];

    /// <summary>Drops what is known of a take that is about to go. False if it is queued or running.</summary>
    public bool Forget(string recordingPath)
    {
        lock (gate)
        {
            if (jobs.GetValueOrDefault(recordingPath) is { Completion.IsCompleted: false })
                return false;
            jobs.Remove(recordingPath);
            return true;
        }
    }

    public void Start(string recordingPath)
    {
        lock (gate)
        {
            if (jobs.GetValueOrDefault(recordingPath) is { Completion.IsCompleted: false })
                return;
            var job = jobs[recordingPath] = new();
            job.Completion = Task.Run(() => RunAsync(recordingPath, job));
        }
    }

    public async Task CancelAsync(string recordingPath)
    {
        if (Find(recordingPath) is not { } job)
            return;
        await job.Cancellation.CancelAsync();
        await job.Completion;
    }

    public V1.RefinementStatus Describe(string recordingPath)
    {
        var status = Find(recordingPath)?.Status.Clone() ?? new();
        status.Name = TakeLibrary.NameOf(recordingPath);
        foreach (var (name, file) in RecordingResults.List(recordingPath))
            status.Files.Add(new V1.ResultFile { Name = name, SizeBytes = (ulong)file.Length });
        if (status.State == V1.RefinementState.Unspecified)
            status.State = status.Files.Count > 0 ? V1.RefinementState.Done : V1.RefinementState.None;
        return status;
    }

    public async ValueTask DisposeAsync()
    {
        string[] paths;
        lock (gate)
            paths = [.. jobs.Keys];
        await Task.WhenAll(paths.Select(CancelAsync));
        turn.Dispose();
    }

    private Job? Find(string recordingPath)
    {
        lock (gate)
            return jobs.GetValueOrDefault(recordingPath);
    }

    private async Task RunAsync(string recordingPath, Job job)
    {
        void Report(string stage, double fraction) =>
            job.Status = new() { State = V1.RefinementState.Running, Stage = stage, Progress = fraction };
        var cancellation = job.Cancellation.Token;
        try
        {
            await turn.WaitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            job.Status = new();
            return;
        }

        try
        {
            Report("Starting", 0);
            var arguments = command(ImportedFolder.InputOf(recordingPath), RecordingResults.Folder(recordingPath));
            var (succeeded, messages) = await RefinementProcess.RunAsync(arguments, Report, cancellation);
            ServerLog.Shared.Refined(recordingPath, succeeded);
            if (!succeeded)
                StagedFolder.RemoveLeftovers(RecordingResults.Folder(recordingPath));
            job.Status = succeeded ? new() { Messages = { messages } }
                : cancellation.IsCancellationRequested ? new()
                : new() { State = V1.RefinementState.Failed, Messages = { messages } };
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            ServerLog.Shared.NotRefined(recordingPath, error);
            job.Status = new() { State = V1.RefinementState.Failed, Messages = { $"Refining could not run: {error.Message}" } };
        }
        finally
        {
            turn.Release();
        }
    }

    private sealed class Job
    {
        /// <summary>Replaced whole. Without a state, the files on the disk tell it.</summary>
        public volatile V1.RefinementStatus Status = new() { State = V1.RefinementState.Queued };

        public CancellationTokenSource Cancellation { get; } = new();
        public Task Completion { get; set; } = Task.CompletedTask;
    }
}
