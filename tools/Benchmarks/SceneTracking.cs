using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Benchmarks;

/// <summary>Tracks a scene of any length live.</summary>
internal static class SceneTracking
{
    /// <summary>The readings are made as they fall due, so that the memory measured is the tracker's.</summary>
    public static IEnumerable<SubjectPose> Track(Scene scene, LiveTracker tracker, double seconds)
    {
        Action<double>[] feeds =
        [
            .. scene.Session.Imus.Select((_, imu) =>
                Feed(scene.ImuSamples(imu), sample => tracker.Add(new(SensorKey.Imu(imu), sample)))),
            .. scene.Session.Trackers.Select((_, index) =>
                Feed(scene.TrackerSamples(index), sample => tracker.Add(new(SensorKey.Tracker(index), sample)))),
            .. scene.Cameras.Select((_, camera) =>
                Feed(scene.KeypointFrames(camera), picture => tracker.Add(new(SensorKey.Camera(camera), picture)))),
        ];
        for (var tick = 0; tick / scene.RateHz < seconds; tick++)
        {
            Array.ForEach(feeds, feed => feed(tick / scene.RateHz));
            foreach (var pose in tracker.Tick(tick / scene.RateHz).Newest)
                yield return pose;
        }
    }

    public static Action<double> Feed<T>(IEnumerable<T> endless, Action<T> add)
        where T : IStamped
    {
        var stream = endless.GetEnumerator();
        stream.MoveNext();
        return timeSeconds =>
        {
            for (; stream.Current.TimeSeconds <= timeSeconds + Stamps.RoundingSeconds; stream.MoveNext())
                add(stream.Current);
        };
    }
}
