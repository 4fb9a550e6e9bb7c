using VipLive.Formats;
using VipLive.Sessions;

namespace VipLive.Vision;

/// <summary>Replaces a recording's live keypoints with better ones, from the videos that were kept beside it.</summary>
internal static class KeptVideos
{
    // The wall clock is read once for the recording and once for the video, with the start of the service in between.
    private const double SameSessionSeconds = 5;

    /// <summary>
    /// A camera whose video is missing or cannot be used keeps its live keypoints, as does the time after a video's
    /// end.
    /// </summary>
    public static Take DetectAgain(
        Recording recording,
        Take take,
        DetectionCache cache,
        List<string> warnings,
        Action<string, double> show,
        CancellationToken cancellation)
    {
        var cameras = take.Session.Cameras.ToArray();
        var frames = take.KeypointFrames.ToArray();
        using var detector = new VideoDetector(DetectorQuality.Offline, videoCount: 1, cache, show, cancellation);
        foreach (var (index, camera) in take.Session.Cameras.Index())
        {
            var path = KeptVideo.PathOf(recording.Path, take.Session, index);
            if (!File.Exists(path))
                continue;
            try
            {
                var startSeconds = StartSeconds(path, recording.Header);
                using var video = VideoReader.Open(path, camera.QuarterTurns);
                var toStatedSize = PictureFit.ToStatedSize(camera, video.Size);
                var found = detector
                    .Detect(
                        path, camera.QuarterTurns, fraction => show($"Detecting in {Path.GetFileName(path)}", fraction))
                    .Select(frame => frame.Moved(toStatedSize) with { TimeSeconds = startSeconds + frame.TimeSeconds })
                    .ToList();

                // The video's stamps are rounded to milliseconds.
                var later = frames[index].Where(frame => frame.TimeSeconds > found[^1].TimeSeconds + 0.001);
                frames[index] =
                    [.. found, .. later.Select((frame, number) => frame with { Index = found.Count + number })];
                cameras[index] = camera with { VideoFile = path };
            }
            catch (InputException fault)
            {
                CameraLog.Shared.Unusable(camera.Id, fault);
                warnings.Add($"{Spelling.Quote(camera.Id)} keeps the keypoints that were found live. {fault.Message}");
            }
        }

        return take with { Session = take.Session with { Cameras = cameras }, KeypointFrames = frames };
    }

    private static double StartSeconds(string path, RecordingHeader header) =>
        KeptVideo.ReadStart(path) is var (seconds, utc)
        && Math.Abs((utc - header.StartTime).TotalSeconds - (seconds - header.StartSeconds)) < SameSessionSeconds
            ? seconds
            : throw new InputException(
                new(path), "This video was not kept with this recording.", "Move it away, or put the right one back.");
}
