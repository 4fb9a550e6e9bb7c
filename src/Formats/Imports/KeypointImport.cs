using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads a camera's keypoints in whichever format they have.</summary>
internal static class KeypointImport
{
    /// <param name="firstSeconds">The time of the first IMU sample, from which numbered pictures are counted.</param>
    /// <returns>The camera with its layout settled, and its pictures if it names a file.</returns>
    public static (CameraSettings Camera, TimeSeries<KeypointFrame>? Frames) Read(
        CameraSettings camera, double firstSeconds)
    {
        if (camera.KeypointsFile is not { } path)
            return (camera, null);

        var name = Path.GetFileName(path);
        if (FindNumbered(path, camera.Location) is { } numbered)
        {
            var rateHz = camera.KeypointRateHz ?? throw new InputException(
                camera.Location,
                $"The pictures in {name} are numbered, not timed.",
                "Add the video's frame rate, such as rate_hz = 29.97.");
            camera = numbered.Complete(camera);
            return (camera, numbered.Read(camera.Layout, rateHz, firstSeconds + camera.VideoStartSeconds));
        }

        using var file = TextFile.Open(path, camera.Location);
        var frames = new TimeSeries<KeypointFrame>(path, frame => frame.TimeSeconds, []);
        KeypointLinesReader.Read(file, camera.Layout, frames);
        if (camera.KeypointRateHz is not null || camera.VideoStartSeconds != 0)
            throw new InputException(camera.Location, $"{name} has its own times.", "Remove rate_hz and start_s.");
        return (camera, frames);
    }

    private static NumberedKeypoints? FindNumbered(string path, SourceLocation namedAt)
    {
        if (Directory.Exists(path))
        {
            return OpenPoseFolder.Find(path) ?? throw new InputException(
                namedAt, $"{path} has no numbered .json files.",
                "Name the folder that OpenPose wrote, or a file of keypoints.");
        }

        // A pipe has no length, and can be read only once.
        return new FileInfo(path) is { Exists: true, Length: > 0 }
            ? NumberedKeypoints.Recognize(path, FileHead.Read(path, namedAt))
            : null;
    }
}
