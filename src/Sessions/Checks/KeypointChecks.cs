using static System.FormattableString;

namespace VipLive.Sessions;

/// <summary>Checks that a take's keypoints are pixels of pictures of the stated size.</summary>
internal static class KeypointChecks
{
    // Detectors guess at joints beyond the edge, but not with confidence.
    private const float Confident = 0.5f;
    private const float LargestNormalizedCoordinate = 2;

    public static void Run(Take take, List<string> warnings)
    {
        foreach (var (camera, frames) in take.Session.Cameras.Zip(take.KeypointFrames))
        {
            if (frames.Length > 0)
                Check(camera, frames, warnings);
        }

        var frameLists = take.KeypointFrames;
        if (take.Session.Imus.Count == 0 && frameLists.All(frames => frames.Length > 0) && !frameLists.Any(frames => Seen(frames).Any()))
            throw new InputException(take.Session.Location, "No camera sees anybody, and there are no IMUs.", "Check the cameras' files.");
    }

    private static IEnumerable<Keypoint> Seen(KeypointFrame[] frames) =>
        frames.SelectMany(frame => frame.People).SelectMany(person => person.Keypoints).Where(point => point.Confidence > 0);

    private static void Check(CameraSettings camera, KeypointFrame[] frames, List<string> warnings)
    {
        var name = TakeChecks.Describe(camera.Id, camera.KeypointsFile ?? camera.VideoFile);
        var (width, height) = camera.Size ?? new(Limits.PictureSidePixels, Limits.PictureSidePixels);
        var seen = 0L;
        var tiny = 0L;
        var confident = 0L;
        var outside = 0L;
        var outsideTurned = 0L;
        foreach (var (x, y, confidence) in Seen(frames))
        {
            seen++;
            tiny += Math.Max(Math.Abs(x), Math.Abs(y)) <= LargestNormalizedCoordinate ? 1 : 0;
            confident += confidence >= Confident ? 1 : 0;
            outside += confidence >= Confident && (x < 0 || y < 0 || x > width || y > height) ? 1 : 0;
            outsideTurned += confidence >= Confident && (x < 0 || y < 0 || x > height || y > width) ? 1 : 0;
        }

        if (seen == 0)
            warnings.Add($"{name} sees nobody.");
        if (tiny > 0.9 * seen)
        {
            throw new InputException(
                camera.Location, $"{name} has keypoints from 0 to 1, not in pixels.", "Multiply them by the width and height.");
        }

        if (outside <= 0.1 * confident || camera.IsLive)
            return;

        var cause = Invariant($"{name} has {100.0 * outside / confident:0}% of its keypoints outside a picture of {width} x {height}.");
        if (outsideTurned < 0.02 * outside)
        {
            throw new InputException(
                camera.Location,
                Invariant($"{cause} They fit one of {height} x {width}, so the video was turned."),
                "Give the size and intrinsics of the upright pictures.");
        }

        const string Remedy = "Check that size is the [width, height] of the pictures they were detected in.";
        if (outside > 0.5 * confident)
            throw new InputException(camera.Location, cause, Remedy);
        warnings.Add($"{cause} {Remedy}");
    }
}
