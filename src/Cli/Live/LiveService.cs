using VipLive.Acquisition;
using VipLive.Formats;
using VipLive.Fusion.Options;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Realtime.Watching;
using VipLive.Server;
using VipLive.Sessions;
using VipLive.Vision;

namespace VipLive.Cli.Live;

/// <summary>What a live session is fed with.</summary>
/// <param name="StartSeconds">The time of the first tick on the sources' clock.</param>
/// <param name="Replayed">The recording that is being played, whose requests and calibrations are played too.</param>
internal sealed record LiveInput(
    Session Session, IReadOnlyList<ISource> Sources, double StartSeconds, Recording? Replayed = null)
{
    /// <summary>The file that the session was read from, if the studio may change it.</summary>
    public string? SessionPath { get; init; }

    /// <summary>Those of the sources that have pictures to show and to keep.</summary>
    public LiveCameras? Cameras { get; init; }

    /// <summary>Is told whom a calibration has been asked for.</summary>
    public Action<int>? OnCalibrate { get; init; }
}

/// <summary>Runs sources, pipeline and status display together on a host, until the session ends.</summary>
internal static class LiveService
{
    /// <returns>The settings to go on with, if a client has asked for a restart from the session file.</returns>
    public static async Task<LiveSettings?> RunAsync(
        LiveInput input, LiveSettings settings, LiveHost host, CancellationToken cancellation)
    {
        CommandLog.Shared.Opened(Outlines.Of(input.Session));
        await Rehearsal.OnceAsync();
        var output = settings.Output;
        var method = settings.ChosenMethod ?? input.Replayed?.Header.Method ?? TrackingMethod.Default;
        var options = EstimatorOptions.Of(method, settings.Repairs);
        using var tracker = new RawHeadingTracker(input.Session, session => new(session, options, new ThreadedWork()));
        var clock = new SessionClock(TimeProvider.System, input.StartSeconds);
        await using var recorder = new Recorder(input.Session, method, clock, tracker.CalibrationInForce);
        ITracker driven = input.Replayed is { } replayed ? new ReplayTracker(tracker.Current, replayed) : tracker;
        using var watched = new WatchedTracker(input.Session, method, driven, tracker.CalibrationInForce)
        {
            OnCalibrate = input.OnCalibrate,
        };
        using var pipeline = new LivePipeline(input.Session, watched, clock, recorder) { Log = TrackingLog.Shared };
        await using var videos = settings.RecordsVideo
            ? new VideoKeeper(
                input.Session, clock, () => recorder.OpenPath, warning => output.WriteLine($"warning: {warning}"))
            : null;
        if (videos is not null)
            input.Cameras?.Tap(videos.Add);
        using var editor = new SessionEditor(input.Session, input.SessionPath, session => TakeInput.ToServe(session));
        var studio = new StudioParts(watched, editor)
        {
            SnapshotOf = camera => input.Cameras?.Snapshot(camera),
            InboxOf = camera => input.Cameras?.InboxOf(camera),
        };
        using var served = host.Sessions.Fill(pipeline, studio);
        await host.ListenAsync(rigs: null, cancellation);
        var steamVR = new SteamVRBridge(input.Session);
        await using var outputs = new LiveOutputs(pipeline, steamVR);
        var sessionRecording = settings.RecordPath is { } path ? StartRecording(recorder, path) : null;
        if (input.Session.Calibration is { Saved: not null, File: { } file })
            output.WriteLine($"Starting from the calibration saved in {file}");
        host.WriteAddresses(output);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation, editor.Restarting);
        ISource[] sources = [.. input.Sources, steamVR, new VrchatSource(input.Session)];
        var running = pipeline.RunAsync(sources, settings.DurationSeconds, stop.Token);
        var saver = new CalibrationSaver(input.Session, warning => output.WriteLine($"warning: {warning}"));
        var saving = saver.RunAsync(pipeline, running);
        var logging = new StatusJournal(pipeline, TrackingLog.Shared).RunAsync(running);
        try
        {
            await StatusDisplay.ShowAsync(pipeline, running, output);
        }
        finally
        {
            // The stream matters more than its display, so it goes on if the terminal fails.
            await Task.WhenAll(running, saving, logging);
        }

        // Files come before words, since the terminal may have gone.
        await recorder.DisposeAsync();
        if (editor.IsCalibrationOutdated() && SessionEditor.SetCalibrationAside(input.Session) is { } aside)
            output.WriteLine($"The saved calibration no longer fits the session file, and is set aside as {aside}");
        else if (saver.HasSaved)
            output.WriteLine($"Saved the calibration in {input.Session.Calibration.File}");
        var elapsedSeconds = pipeline.Status.TimeSeconds - input.StartSeconds;
        var ending = pipeline.Intake.HasEnded ? "The input ended" : "Stopped";
        output.WriteLine($"{ending} after {elapsedSeconds:F1} s, with {pipeline.Newest.FrameCount} frames of poses.");
        if (sessionRecording?.Status is { State: RecordingState.Failed } failed)
            throw new IOException(StatusText.Recording(failed));
        if (StatusText.Recording(recorder.Status) is { } recorded)
            output.WriteLine(recorded);
        if (!editor.Restarting.IsCancellationRequested || cancellation.IsCancellationRequested)
            return null;
        output.WriteLine($"Restarting from {input.SessionPath}");
        return settings with { DurationSeconds = settings.DurationSeconds - elapsedSeconds, RecordPath = null };
    }

    private static RecordingJob StartRecording(Recorder recorder, string path)
    {
        try
        {
            return recorder.StartWithSession(path);
        }
        catch (RecordingRefusedException refused)
        {
            throw refused.ToInputException();
        }
    }
}
