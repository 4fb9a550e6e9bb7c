using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Detects keypoints in every picture of video files, unless the cache has them.</summary>
/// <param name="videoCount">How many videos will be given to it at once, on as many threads.</param>
internal sealed class VideoDetector(
    DetectorQuality quality,
    int videoCount,
    DetectionCache cache,
    Action<string, double> show,
    CancellationToken cancellation) : IDisposable
{
    // One core is left for decoding, and more than four gain little on such small networks.
    private readonly Lazy<DetectorModels> models = new(() => DetectorModels.Load(
        quality, Math.Clamp((Environment.ProcessorCount - 1) / videoCount, 1, 4), show, cancellation));

    /// <summary>A frame for each picture, timed from the first.</summary>
    /// <param name="advance">Is told the share of the video that is done.</param>
    public KeypointFrame[] Detect(string path, int quarterTurns, Action<double> advance) =>
        cache.GetOrDetect(path, quality, quarterTurns, () => DetectAnew(path, quarterTurns, advance));

    public void Dispose()
    {
        if (models.IsValueCreated)
            models.Value.Dispose();
    }

    private KeypointFrame[] DetectAnew(string path, int quarterTurns, Action<double> advance)
    {
        using var video = VideoReader.Open(path, quarterTurns);
        var detector = new PoseDetector(models.Value);
        var frames = new List<KeypointFrame>();
        while (video.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            frames.Add(new(video.Index, video.TimeSeconds, detector.Detect(video.Picture, video.TimeSeconds)));
            advance(Math.Min(1, (double)frames.Count / Math.Max(1, video.StatedCount)));
        }

        return [.. frames];
    }
}
