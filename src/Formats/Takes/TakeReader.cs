using VipLive.Sessions;

namespace VipLive.Formats;

/// <summary>Reads the data files that a session names. <c>TakeChecks</c> then judges whether they make sense together.</summary>
internal static class TakeReader
{
    /// <summary>A source that has no file, or only a video, gets no rows.</summary>
    public static Take Read(Session session)
    {
        var skipped = new List<SkippedRows>();
        T[] Finish<T>(TimeSeries<T> series)
        {
            if (series.Skipped is { } rows)
                skipped.Add(rows);
            return series.Finish();
        }

        // Growing a list for each file would leave twice the take's size in garbage.
        var scratch = new List<ImuSample>();
        var samples = session.Imus.Select(imu => imu.File is { } path ? Finish(ReadImu(path, imu, scratch)) : []).ToList();
        var frames = session.Cameras.Select(camera => camera.KeypointsFile is { } path ? Finish(ReadKeypoints(path, camera)) : []).ToList();
        return new(session, samples, frames) { Skipped = skipped };
    }

    private static TimeSeries<ImuSample> ReadImu(string path, ImuSettings imu, List<ImuSample> scratch)
    {
        using var file = TextFile.Open(path, imu.Location);
        var samples = new TimeSeries<ImuSample>(path, sample => sample.TimeSeconds, scratch);
        ImuCsvReader.Read(file, samples);
        return samples;
    }

    private static TimeSeries<KeypointFrame> ReadKeypoints(string path, CameraSettings camera)
    {
        using var file = TextFile.Open(path, camera.Location);
        var frames = new TimeSeries<KeypointFrame>(path, frame => frame.TimeSeconds, []);
        KeypointLinesReader.Read(file, camera.Layout, frames);
        return frames;
    }
}
