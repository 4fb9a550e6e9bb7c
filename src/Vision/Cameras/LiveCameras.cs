using VipLive.Acquisition;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>
/// The sources of all the cameras in a session that deliver pictures, with the networks that they share.
/// </summary>
internal sealed class LiveCameras : IDisposable
{
    private readonly Dictionary<int, CameraSource> byCamera = [];
    private readonly CancellationTokenSource stopLoading;
    private readonly Task<DetectorModels>? loading;
    private volatile string progress = "Loading the detector.";

    /// <param name="show">Is told how fetching the weights goes, if they are missing and nothing can start without.</param>
    /// <exception cref="InputException">The detector cannot be loaded, and there are no IMUs to go on with.</exception>
    public LiveCameras(Session session, Action<string, double> show, CancellationToken cancellation)
    {
        stopLoading = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        foreach (var (index, camera) in session.Cameras.Index().Where(each => each.Item.HasPictures))
        {
            PoseDetector? detector = null;
            byCamera[index] = new(index, camera, CameraSource.FeedOf(camera), (picture, seconds) =>
                (detector ??= new(loading!.Result)).Detect(picture, seconds));
        }

        Sources = [.. byCamera.Keys.Select(index => new OnceLoaded(this, index))];
        if (byCamera.Count == 0)
            return;

        var canDoWithout = session.Imus.Count > 0;
        if (canDoWithout && !ModelStore.Find().IsComplete)
        {
            loading = LoadAsync((stage, fraction) => progress = Invariant($"{stage}: {100 * fraction:0}%"));
            return;
        }

        try
        {
            loading = LoadAsync(show);
            loading.GetAwaiter().GetResult();
        }
        catch (InputException fault) when (canDoWithout)
        {
            Warnings = [$"Going on without the cameras. {fault.Message}"];
        }
    }

    public IReadOnlyList<ISource> Sources { get; }
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Waits for one picture from each live camera. Returns a line for each: its size, or a warning.</summary>
    public static async Task<string[]> ProbeAsync(Session session, CancellationToken cancellation)
    {
        return await Task.WhenAll(session.Cameras.Where(camera => camera.IsLive).Select(async camera =>
        {
            if (camera.IsBrowser)
                return $"The camera {Spelling.Quote(camera.Id)} is a browser's, which sends once the session runs.";
            try
            {
                return $"The camera {Spelling.Quote(camera.Id)} sends pictures of "
                    + $"{await ProbeAsync(camera, cancellation)}.";
            }
            catch (InputException fault)
            {
                CameraLog.Shared.Unusable(camera.Id, fault);
                return $"warning: {camera.Location}: {fault.Cause} {fault.Remedy}";
            }
        }));
    }

    /// <summary>What a camera shows now. One whose keypoints come from a file or a client shows nothing.</summary>
    public CameraSnapshot? Snapshot(int cameraIndex) => byCamera.GetValueOrDefault(cameraIndex)?.Preview.Snapshot();

    /// <summary>Where a browser's pictures go. Null for any other kind of camera.</summary>
    public PictureInbox? InboxOf(int cameraIndex) => byCamera.GetValueOrDefault(cameraIndex)?.Inbox;

    /// <summary>Has every captured picture lent out, with its camera's index. Call it before the sources run.</summary>
    public void Tap(Action<int, CapturedPicture> lend)
    {
        foreach (var (index, source) in byCamera)
            source.PictureTap = picture => lend(index, picture);
    }

    public void Dispose()
    {
        stopLoading.Cancel();
        ((Task?)loading)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        if (loading is { IsCompletedSuccessfully: true })
            loading.Result.Dispose();
        stopLoading.Dispose();
    }

    private static async Task<PictureSize> ProbeAsync(CameraSettings camera, CancellationToken cancellation)
    {
        NativeLibraries.RequireSkia();
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        PictureSize? size = null;
        void Measure(CapturedPicture captured)
        {
            using (captured)
            using (var picture = captured.Decode())
                size ??= picture?.Size;
            enough.Cancel();
        }

        try
        {
            await CameraSource.FeedOf(camera).RunAsync(new(TimeProvider.System), Measure, enough.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The picture has come.
        }

        var found = size
            ?? throw new InputException(
                camera.Location, "The camera's picture is damaged.", "Check that it sends MJPEG.");
        PictureFit.ToStatedSize(camera, camera.QuarterTurns % 2 == 0 ? found : found.Turned);
        return found;
    }

    private Task<DetectorModels> LoadAsync(Action<string, double> show) => Task.Run(() =>
    {
        try
        {
            NativeLibraries.RequireSkia();
            return DetectorModels.Load(DetectorQuality.Live, threads: 1, show, stopLoading.Token);
        }
        catch (InputException fault)
        {
            CameraLog.Shared.NoDetector(fault);
            throw;
        }
    });

    /// <summary>Runs a camera when its detector is there. Until then, its status says what it waits for.</summary>
    private sealed class OnceLoaded(LiveCameras cameras, int cameraIndex) : ISource
    {
        private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

        public async Task RunAsync(Intake intake, CancellationToken cancellation)
        {
            var channel = intake[SensorKey.Camera(cameraIndex)];
            var loading = cameras.loading!;
            while (!loading.IsCompleted)
            {
                channel.Report = new(SourceState.Connecting, cameras.progress);
                await Task.WhenAny(loading, Task.Delay(ReportInterval, intake.Clock.Time, cancellation));
                cancellation.ThrowIfCancellationRequested();
            }

            // A full disk or a missing library costs the cameras, not the session.
            if (loading.Exception?.InnerException is { } fault)
                channel.Report = new(SourceState.Failed, fault.Message);
            else
                await cameras.byCamera[cameraIndex].RunAsync(intake, cancellation);
        }
    }
}
