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
        if (samples.Exists(RawSamples.LacksNorth))
        {
            session = RawSamples.FreeHeadings(session, imu => RawSamples.LacksNorth(samples[imu]));
            RigRules.Check(session);
        }

        var firstSeconds = samples.Where(rows => rows.Length > 0).Select(rows => rows[0].TimeSeconds).DefaultIfEmpty().Min();
        var cameras = new List<CameraSettings>();
        var pictures = new List<KeypointFrame[]>();
        foreach (var named in session.Cameras)
        {
            var (camera, frames) = KeypointImport.Read(named, firstSeconds);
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
}
