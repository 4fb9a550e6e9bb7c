using System.Threading.Channels;
using VipLive.Acquisition;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>The people in an upright picture, given its time.</summary>
internal delegate Detection[] DetectPeople(Picture picture, double timeSeconds);

/// <summary>
/// A camera whose keypoints are detected as it runs. Capture and detection are stages with room for one picture between
/// them, so a slow detector skips to the newest picture, and holds up neither the camera nor a pose.
/// </summary>
internal sealed class CameraSource(int cameraIndex, CameraSettings camera, IPictureFeed feed, DetectPeople detect)
    : ISource
{
    public static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private const double NobodyAfterSeconds = 2;
    private const double UndecodableAfterSeconds = 2;

    private static readonly string Undecodable = $"Its pictures are damaged, or over {Limits.PictureSidePixels} "
        + "pixels a side. Set the camera to MJPEG at a usual size.";

    private readonly Channel<(long Index, CapturedPicture Picture)> newest =
        Channel.CreateBounded<(long, CapturedPicture Picture)>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }, skipped =>
                skipped.Picture.Dispose());

    // Set while the feed is down, so that a picture still being detected does not hide the trouble.
    private volatile bool isFeedDown;

    public CameraPreview Preview { get; } = new();

    /// <summary>Null unless a browser pushes its pictures.</summary>
    public PictureInbox? Inbox => (feed as BrowserFeed)?.Inbox;

    /// <summary>Is lent every captured picture, on the capture thread. Set it before the source runs.</summary>
    public Action<CapturedPicture>? PictureTap { get; set; }

    public static IPictureFeed FeedOf(CameraSettings camera) => camera switch
    {
        { Url: { } url } => new MjpegFeed(url),
        { IsBrowser: true } => new BrowserFeed(),
        { Device: { } device, Size: { } size } =>
            new DeviceFeed(device, () => Webcams.ModesOf(device, camera.QuarterTurns % 2 == 0 ? size : size.Turned)),
        _ => new VideoFeed(camera.VideoFile!, camera.VideoStartSeconds),
    };

    public async Task RunAsync(Intake intake, CancellationToken cancellation)
    {
        var channel = intake[SensorKey.Camera(cameraIndex)];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var capturing = CaptureAsync(intake, stop.Token);
        try
        {
            await OwnThread.Run(() => DetectAll(channel));
        }
        finally
        {
            await stop.CancelAsync();
            Preview.Clear();
        }

        await capturing;
        channel.Complete();
    }

    private async Task CaptureAsync(Intake intake, CancellationToken cancellation)
    {
        var clock = intake.Clock;
        var channel = intake[SensorKey.Camera(cameraIndex)];
        var count = 0L;
        void Deliver(CapturedPicture picture)
        {
            isFeedDown = false;
            PictureTap?.Invoke(picture);
            if (!newest.Writer.TryWrite((count++, picture)))
                picture.Dispose();
        }

        try
        {
            while (true)
            {
                try
                {
                    await feed.RunAsync(clock, Deliver, cancellation);
                    return;
                }
                catch (InputException fault)
                {
                    CameraLog.Shared.Unusable(camera.Id, fault);
                    lock (newest)
                    {
                        isFeedDown = true;
                        channel.Report =
                            new(camera.IsLive ? SourceState.Connecting : SourceState.Failed, fault.Message);
                    }

                    if (!camera.IsLive)
                        return;
                }

                // Waiting for a browser costs nothing, and its first pictures should not be turned away.
                if (!camera.IsBrowser)
                    await Task.Delay(RetryInterval, clock.Time, cancellation);
            }
        }
        finally
        {
            newest.Writer.Complete();
        }
    }

    private void DetectAll(SensorChannel channel)
    {
        NativeLibraries.LowerThreadPriority();
        double? seenSeconds = null, lastSeconds = null;
        while (newest.Reader.WaitToReadAsync().AsTask().GetAwaiter().GetResult() && newest.Reader.TryRead(out var next))
        {
            // Pictures that came in one burst share a stamp.
            using var captured = next.Picture;
            if (captured.TimeSeconds <= lastSeconds)
                continue;
            using var decoded = captured.Decode();
            if (decoded is null)
            {
                // One damaged picture among good ones is only loss.
                if (!(captured.TimeSeconds - lastSeconds < UndecodableAfterSeconds))
                    Report(channel, new(SourceState.Connecting, Undecodable));
                continue;
            }

            lastSeconds = captured.TimeSeconds;
            using var picture = decoded.Turned(camera.QuarterTurns);
            var frame = new KeypointFrame(next.Index, captured.TimeSeconds, detect(picture, captured.TimeSeconds));
            Preview.Show(picture, frame);
            seenSeconds = frame.People.Count > 0 ? frame.TimeSeconds : seenSeconds ?? frame.TimeSeconds;
            var isDeserted = frame.TimeSeconds - seenSeconds > NobodyAfterSeconds;
            Report(channel, Publish(frame, picture.Size, isDeserted, channel));
        }
    }

    private void Report(SensorChannel channel, SourceReport report)
    {
        lock (newest)
            channel.Report = isFeedDown ? channel.Report : report;
    }

    private SourceReport Publish(KeypointFrame frame, PictureSize size, bool isDeserted, SensorChannel channel)
    {
        try
        {
            channel.Write(frame.Moved(PictureFit.ToStatedSize(camera, size)));
            return new(SourceState.Streaming, isDeserted ? "Nobody is in view." : $"Streaming at {size}.");
        }
        catch (InputException fault)
        {
            CameraLog.Shared.Unusable(camera.Id, fault);
            return new(SourceState.Connecting, $"{fault.Cause} {fault.Remedy}");
        }
    }
}
