using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Vision;

/// <summary>Gives a take's video cameras their sizes and their keypoints.</summary>
/// <param name="keepsGoing">
/// Whether a camera that cannot be used is left out, as it should be when IMUs can track without it.
/// </param>
internal sealed class VideoCameras(bool keepsGoing)
{
    private readonly List<string> warnings = [];

    /// <summary>What was adapted, and which cameras were left out.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>A warning if the video ends well before its header says.</summary>
    public static IEnumerable<string> CheckLength(VideoReader video, KeypointFrame[] frames)
    {
        // Where a file states no count, it is worked out from the duration and the nominal rate. So the time must fall
        // short too.
        var statedSeconds = video.StatedCount / video.RateHz;
        var readSeconds = frames[^1].TimeSeconds + 1 / video.RateHz;
        if (frames.Length < 0.9 * video.StatedCount && readSeconds < 0.9 * statedSeconds)
        {
            yield return Invariant(
                $"{video.Path}: Only the first {readSeconds:0.0} of its {statedSeconds:0.0} s can be read.");
        }
    }

    /// <summary>Opens each video, and fits its camera's lens to its pictures.</summary>
    public Take Open(Take take) =>
        take with { Session = take.Session with { Cameras = [.. take.Session.Cameras.Select(Open)] } };

    /// <summary>Detects in the opened videos, several at a time.</summary>
    public Take Detect(
        Take take,
        DetectorQuality quality,
        DetectionCache cache,
        Action<string, double> show,
        CancellationToken cancellation)
    {
        var filmed = take.Session.Cameras.Index().Where(each => each.Item.VideoFile is not null).ToList();
        if (filmed.Count == 0)
            return take;

        var cameras = take.Session.Cameras.ToArray();
        var frames = take.KeypointFrames.ToArray();
        var fractions = new double[cameras.Length];
        var originSeconds = take.Span().StartSeconds;
        using var detector = new VideoDetector(quality, filmed.Count, cache, show, cancellation);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Environment.ProcessorCount,
            CancellationToken = cancellation,
        };
        Parallel.ForEach(filmed, options, each =>
        {
            var (index, camera) = each;
            try
            {
                using var video = VideoReader.Open(camera.VideoFile!);
                var found = detector.Detect(video.Path, camera.QuarterTurns, fraction =>
                {
                    fractions[index] = fraction;
                    show("Detecting", fractions.Sum() / filmed.Count);
                });
                var startSeconds = originSeconds + camera.VideoStartSeconds;
                frames[index] =
                    Array.ConvertAll(found, frame => frame with { TimeSeconds = startSeconds + frame.TimeSeconds });
                lock (warnings)
                    warnings.AddRange(CheckLength(video, found));
            }
            catch (InputException fault) when (keepsGoing)
            {
                cameras[index] = LeaveOut(camera, fault);
            }
        });
        return take with { Session = take.Session with { Cameras = cameras }, KeypointFrames = frames };
    }

    private CameraSettings Open(CameraSettings camera)
    {
        if (camera.VideoFile is null)
            return camera;

        // A name that leads nowhere is a slip in the session, however well the IMUs could do alone.
        TextFile.OpenBytes(camera.VideoFile, camera.Location).Dispose();
        try
        {
            using var video = VideoReader.Open(camera.VideoFile, camera.QuarterTurns);
            var squared = PictureFit.ToSquarePixels(camera, video.StoredSize, video.Size);
            var (adapted, note) = PictureFit.Adapt(squared, video.Size, video.FlaggedQuarterTurns);
            if (note is not null)
                warnings.Add(note);
            return adapted;
        }
        catch (InputException fault) when (keepsGoing)
        {
            return LeaveOut(camera, fault);
        }
    }

    private CameraSettings LeaveOut(CameraSettings camera, InputException fault)
    {
        CameraLog.Shared.Unusable(camera.Id, fault);
        lock (warnings)
            warnings.Add($"Going on without the camera {Spelling.Quote(camera.Id)}. {fault.Message}");
        return camera with { VideoFile = null, Size = camera.Size ?? PictureSize.Usual };
    }
}
