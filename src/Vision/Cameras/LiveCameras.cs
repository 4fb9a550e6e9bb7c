using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// The sources of all the cameras in a session that deliver pictures, with the networks that they share.
/// </summary>
internal sealed class LiveCameras : IDisposable
{
    private readonly DetectorModels? models;
    private readonly Dictionary<int, CameraSource> byCamera = [];

    /// <param name="show">Is told how fetching the weights goes, if they are missing.</param>
    /// <exception cref="InputException">The detector cannot be loaded, and there are no IMUs to go on with.</exception>
    public LiveCameras(Session session, Action<string, double> show, CancellationToken cancellation)
    {
        var cameras = session.Cameras.Index().Where(each => each.Item.HasPictures).ToList();
        try
        {
            models = cameras.Count > 0
                ? DetectorModels.Load(DetectorQuality.Live, threads: 1, show, cancellation)
                : null;
            foreach (var (index, camera) in cameras)
                byCamera[index] = new(index, camera, CameraSource.FeedOf(camera), new PoseDetector(models!).Detect);
            Sources = [.. byCamera.Values];
        }
        catch (InputException fault) when (session.Imus.Count > 0)
        {
            CameraLog.Shared.NoDetector(fault);
            Warnings = [$"Going on without the cameras. {fault.Message}"];
            Sources = [.. cameras.Select(each => new Unavailable(each.Index, fault.Message))];
        }
    }

    public IReadOnlyList<ISource> Sources { get; }
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>Waits for one picture from each live camera. Returns a line for each: its size, or a warning.</summary>
    public static async Task<string[]> ProbeAsync(Session session, CancellationToken cancellation)
    {
        return await Task.WhenAll(session.Cameras.Where(camera => camera.IsLive).Select(async camera =>
        {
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

    /// <summary>Has every captured picture lent out, with its camera's index. Call it before the sources run.</summary>
    public void Tap(Action<int, CapturedPicture> lend)
    {
        foreach (var (index, source) in byCamera)
            source.PictureTap = picture => lend(index, picture);
    }

    public void Dispose() => models?.Dispose();

    private static async Task<PictureSize> ProbeAsync(CameraSettings camera, CancellationToken cancellation)
    {
        NativeLibraries.RequireOpenCv();
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        PictureSize? size = null;
        void Measure(CapturedPicture captured)
        {
            using (captured)
            using (var picture = captured.Decode())
                size ??= picture is null ? null : Pictures.SizeOf(picture);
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

    private sealed class Unavailable(int cameraIndex, string reason) : ISource
    {
        public Task RunAsync(Intake intake, CancellationToken cancellation)
        {
            intake[SensorKey.Camera(cameraIndex)].Report = new(SourceState.Failed, reason);
            return Task.CompletedTask;
        }
    }
}
