using System.Net;
using System.Threading.Channels;
using Grpc.Core;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>
/// Does one thing at a time with the user's devices: it tracks with the chosen rig, or it looks for sensors. Safe for
/// any thread.
/// </summary>
/// <param name="track">Serves the session file at a path, until it ends or is cancelled.</param>
internal sealed class RigRunner(
    RigFolder folder, SensorSearch search, SessionSlot sessions, Func<string, CancellationToken, Task> track)
    : IAsyncDisposable
{
    private readonly SemaphoreSlim gate = new(1);
    private (Task Task, CancellationTokenSource Stop)? running;
    private volatile string trouble = "";
    private bool isClosed;

    public RigFolder Folder => folder;
    public SensorSearch Search => search;

    /// <summary>Where SlimeVR trackers are looked for, if not on the usual socket. New rigs listen there too.</summary>
    public IPEndPoint? SlimeVRListen { get; init; }

    /// <summary>Ends the program.</summary>
    public required Action Quit { get; init; }

    /// <summary>Why the chosen rig is not being tracked. Empty while it is, or is about to be.</summary>
    public string Trouble => trouble;

    public Task StartAsync() => ChangeAsync(() => () => { });

    /// <summary>Stops what runs, makes a change, and tracks with the rig that is then chosen.</summary>
    /// <param name="prepare">
    /// Checks the change and returns it, so that a mistake does not end what runs. It returns null if it has made the
    /// change itself, for one that does not touch the chosen rig.
    /// </param>
    public Task ChangeAsync(Func<Action?> prepare) => InTurnAsync(async () =>
    {
        if (Requests.Refusing(StatusCode.FailedPrecondition, prepare) is not { } change)
            return;
        sessions.Current?.RequireNoRecording();
        await StopAsync();
        try
        {
            Requests.Refusing(StatusCode.FailedPrecondition, change);
        }
        finally
        {
            _ = Run(TrackAsync);
        }
    });

    /// <summary>
    /// Until it is cancelled or something else needs the devices. A slow reader gets only the latest.
    /// </summary>
    public async Task SearchAsync(Func<V1.FoundSensors, Task> tell, CancellationToken cancellation)
    {
        var found = Channel.CreateBounded<V1.FoundSensors>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        Task? searching = null;
        await InTurnAsync(async () =>
        {
            sessions.Current?.RequireNoRecording();
            await StopAsync();
            searching = Run(stop => search.RunAsync(sensors => found.Writer.TryWrite(sensors), stop));
            trouble = "Tracking is paused while sensors are being looked for.";
        });
        if (searching is null)
            return;

        _ = searching.ContinueWith(ended => found.Writer.Complete(ended.Exception), TaskScheduler.Default);
        try
        {
            await foreach (var sensors in found.Reader.ReadAllAsync(cancellation))
                await tell(sensors);
        }
        finally
        {
            await InTurnAsync(async () =>
            {
                if (running?.Task != searching)
                    return;
                await StopAsync();
                _ = Run(TrackAsync);
            });
        }
    }

    /// <summary>The gate stays, since calls may still come to it while the server winds down.</summary>
    public async ValueTask DisposeAsync() => await InTurnAsync(() =>
    {
        isClosed = true;
        return StopAsync();
    });

    private async Task InTurnAsync(Func<Task> work)
    {
        await gate.WaitAsync();
        try
        {
            if (!isClosed)
                await work();
        }
        finally
        {
            gate.Release();
        }
    }

    private Task Run(Func<CancellationToken, Task> work)
    {
        var stop = new CancellationTokenSource();
        trouble = "";
        running = (Task.Run(() => work(stop.Token)), stop);
        return running.Value.Task;
    }

    private async Task StopAsync()
    {
        if (running is not var (task, stop))
            return;
        await stop.CancelAsync();
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
        running = null;
    }

    /// <summary>
    /// Whatever goes wrong with a rig, the studio stays, so that the user can mend it or choose another.
    /// </summary>
    private async Task TrackAsync(CancellationToken cancellation)
    {
        string? name = null;
        try
        {
            if ((name = folder.Chosen()) is null)
                return;
            var path = folder.PathOf(name);
            SetUnfitCalibrationAside(SessionFile.Parse(TextFile.ReadAll(path), path));
            await track(path, cancellation);
            if (!cancellation.IsCancellationRequested)
                trouble = "Its files have been played to their end.";
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            ServerLog.Shared.RigFailed(name ?? "", error);
            trouble = error.Message;
        }
    }

    /// <summary>
    /// The user may have changed the rig by hand, and never asked for the calibration that the studio keeps.
    /// </summary>
    private void SetUnfitCalibrationAside(Session session)
    {
        if (Path.GetDirectoryName(session.Calibration.File) != folder.Calibrations)
            return;
        Directory.CreateDirectory(folder.Calibrations);
        try
        {
            SavedCalibrationFile.Load(session);
        }
        catch (InputException error)
        {
            ServerLog.Shared.FileUnusable(error.Location.Path, error);
            SessionEditor.SetCalibrationAside(session);
        }
    }
}
