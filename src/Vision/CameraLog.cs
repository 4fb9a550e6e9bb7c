using Microsoft.Extensions.Logging;
using VipLive.Logging;

namespace VipLive.Vision;

/// <summary>Trouble with cameras, videos and the detector. Its ids are from 400.</summary>
internal sealed partial class CameraLog(ILogger logger)
{
    public static CameraLog Shared { get; } = new(ProcessLog.For("Cameras"));

    [LoggerMessage(400, LogLevel.Warning, "The camera {CameraId} cannot be used.")]
    public partial void Unusable(string cameraId, Exception error);

    [LoggerMessage(401, LogLevel.Warning, "The detector cannot be loaded.")]
    public partial void NoDetector(Exception error);

    [LoggerMessage(402, LogLevel.Warning, "A picture cannot be decoded.")]
    public partial void PictureDamaged(Exception error);

    [LoggerMessage(403, LogLevel.Warning, "The video {Path} is not kept from here on.")]
    public partial void VideoNotKept(string path, Exception error);

    [LoggerMessage(404, LogLevel.Information, "The keypoints of {VideoPath} are taken from {CachePath}")]
    public partial void Recalled(string videoPath, string cachePath);

    [LoggerMessage(405, LogLevel.Warning, "The cached keypoints in {CachePath} cannot be read or written.")]
    public partial void CacheUnusable(string cachePath, Exception error);
}
