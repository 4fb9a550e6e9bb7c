using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the data files that a session names. <c>TakeChecks</c> then judges whether they make sense together.</summary>
internal static class TakeReader
{
    /// <summary>A source that has no file, or only a video, gets no rows. The take's session has every camera's layout settled.</summary>
    public static Take Read(Session session)
    {
        var skipped = new List<SkippedRows>();
        var notes = new List<string>();
        var import = new ImuImport(skipped, notes);
        var samples = session.Imus.Select(imu => imu.File is null ? [] : import.Read(imu)).ToList();
        import.AlignClocks();

        var firstSeconds = samples.Where(rows => rows.Length > 0).Select(rows => rows[0].TimeSeconds).DefaultIfEmpty().Min();
        var cameras = new List<CameraSettings>();
        var pictures = new List<KeypointFrame[]>();
        foreach (var named in session.Cameras)
        {
            var (camera, frames) = named.KeypointsFile is { } path ? ReadKeypoints(path, named, firstSeconds) : (named, null);
            cameras.Add(camera);
            pictures.Add(Array.ConvertAll(frames?.Finish() ?? [], frame => frame.Earlier(camera.DelaySeconds)));
            if (frames?.Skipped is { } rows)
                skipped.Add(rows);
            if (LayoutClue.Likely(pictures[^1]) is { } likely && likely != camera.Layout)
                notes.Add($"The points of {Spelling.Quote(camera.Id)} look like {likely}, not {camera.Layout}. Check its layout.");
        }

        return new(session with { Cameras = cameras }, samples, pictures)
        {
            TrackerSamples = [.. session.Trackers.Select(tracker => TrackerCsvReader.Read(tracker, skipped))],
            Skipped = skipped,
            Notes = notes,
        };
    }

    private static (CameraSettings, TimeSeries<KeypointFrame>?) ReadKeypoints(string path, CameraSettings camera, double firstSeconds)
    {
        if (Directory.Exists(path))
        {
            var folder = OpenPoseFolder.Find(path) ?? throw new InputException(
                camera.Location, $"{path} has no numbered .json files.", "Name the folder that OpenPose wrote, or a JSON Lines file.");
            var rateHz = camera.KeypointRateHz ?? throw new InputException(
                camera.Location, "OpenPose's files are numbered, not timed.", "Add the video's frame rate, such as rate_hz = 29.97.");
            camera = folder.Complete(camera);
            return (camera, folder.Read(camera.Layout, rateHz, firstSeconds + camera.VideoStartSeconds));
        }

        using var file = TextFile.Open(path, camera.Location);
        var frames = new TimeSeries<KeypointFrame>(path, frame => frame.TimeSeconds, []);
        KeypointLinesReader.Read(file, camera.Layout, frames);
        if (camera.KeypointRateHz is not null || camera.VideoStartSeconds != 0)
            throw new InputException(camera.Location, $"{Path.GetFileName(path)} has its own times.", "Remove rate_hz and start_s.");
        return (camera, frames);
    }
}
