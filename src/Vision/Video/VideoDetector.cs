using System.Security.Cryptography;
using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>
/// Detects keypoints in every picture of video files, and remembers them, so that solving a take again costs no detection.
/// </summary>
/// <param name="videoCount">How many videos will be given to it at once, on as many threads.</param>
internal sealed class VideoDetector(DetectorQuality quality, int videoCount, Action<string, double> show, CancellationToken cancellation)
    : IDisposable
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    private readonly string cacheFolder = Path.Combine(UserCache.Root, "keypoints");

    // One core is left for decoding, and more than four gain little on such small networks.
    private readonly Lazy<DetectorModels> models =
        new(() => DetectorModels.Load(quality, Math.Clamp((Environment.ProcessorCount - 1) / videoCount, 1, 4), show, cancellation));

    /// <summary>A frame for each picture, timed from the first.</summary>
    /// <param name="advance">Is told the share of the video that is done.</param>
    public KeypointFrame[] Detect(string path, int quarterTurns, Action<double> advance)
    {
        using var video = VideoReader.Open(path, quarterTurns);
        var cacheName = CacheName(path, quarterTurns);
        if (Recall(cacheName) is { } recalled)
            return recalled;

        var detector = new PoseDetector(models.Value);
        var frames = new List<KeypointFrame>();
        while (video.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            using var picture = video.Picture();
            frames.Add(new(video.Index, video.TimeSeconds, detector.Detect(picture, video.TimeSeconds)));
            advance(Math.Min(1, (double)frames.Count / Math.Max(1, video.StatedCount)));
        }

        Remember(cacheName, frames);
        return [.. frames];
    }

    public void Dispose()
    {
        if (models.IsValueCreated)
            models.Value.Dispose();
    }

    private static bool IsCacheFault(Exception error) => error is InputException or IOException or UnauthorizedAccessException;

    /// <summary>The build's own id is part of the name, so no other detector's results are ever taken for this one's.</summary>
    private string CacheName(string path, int quarterTurns)
    {
        using var file = TextFile.OpenBytes(path);
        var build = typeof(VideoDetector).Module.ModuleVersionId;
        return $"{Convert.ToHexStringLower(SHA256.HashData(file))}-{quality}-{quarterTurns}-{build:N}.jsonl";
    }

    private KeypointFrame[]? Recall(string name)
    {
        try
        {
            using var file = TextFile.Open(Path.Combine(cacheFolder, name));
            var frames = new TimeSeries<KeypointFrame>(file.Path, frame => frame.TimeSeconds, []);
            KeypointLinesReader.Read(file, PoseDetector.Layout, frames);
            return frames.Skipped is null ? frames.Finish() : null;
        }
        catch (Exception error) when (IsCacheFault(error))
        {
            return null;
        }
    }

    private void Remember(string name, List<KeypointFrame> frames)
    {
        try
        {
            using var folder = new StagedFolder(cacheFolder);
            KeypointLinesWriter.Write(folder.CreateText(name), frames);
            folder.Commit();
            var files = new DirectoryInfo(cacheFolder).GetFiles("*.jsonl");
            foreach (var old in files.Where(file => DateTime.UtcNow - file.LastWriteTimeUtc > KeptFor))
                old.Delete();
        }
        catch (Exception error) when (IsCacheFault(error))
        {
            // A full or read-only cache only costs time.
        }
    }
}
