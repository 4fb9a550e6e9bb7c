using System.Collections.Concurrent;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Watching;

/// <summary>
/// Shows what the cameras correct: a second tracker that is given no pictures. It starts from the mountings and
/// headings of each subject's last calibration, and runs on its own thread, only while <see cref="Poses"/> has a
/// subscriber.
/// </summary>
internal sealed class ImuOnlyTracking(
    Session session, TrackingMethod method, Func<SavedCalibration?> calibrationInForce) : IDisposable
{
    private Run? run;
    private SavedCalibration? asCalibrated;

    public PoseFeed Poses { get; } = new(session.RateHz);

    public void Add(in Measurement measurement)
    {
        if (measurement.Sensor.Kind != SensorKind.Camera)
            run?.Add(measurement);
    }

    /// <summary>Follows a tick of the main tracker, on its thread.</summary>
    public void Tick(double timeSeconds, TickResult result)
    {
        foreach (var done in result.Calibrations)
        {
            asCalibrated =
                asCalibrated?.Without(done.SubjectIndex).Or(session, calibrationInForce()) ?? calibrationInForce();
            Stop();
        }

        if (Poses.SubscriberCount == 0)
            Stop();
        else if (run is not null)
            run.Tick(timeSeconds);
        else if (asCalibrated is not null)
            run = new(Resumed(asCalibrated), method, Poses);
    }

    public void Dispose() => Stop();

    private void Stop()
    {
        run?.Dispose();
        run = null;
    }

    private Session Resumed(SavedCalibration saved)
    {
        var now = calibrationInForce();
        var subjects = saved.Subjects
            .Select((subject, index) => subject is null ? null : subject with { Place = now?.Subjects[index]?.Place });
        return session with
        {
            Calibration = session.Calibration with { Held = null, Saved = saved with { Subjects = [.. subjects] } },
        };
    }

    private sealed class Run : IDisposable
    {
        private const double LongestBacklogSeconds = 0.5;

        private readonly BlockingCollection<(List<Measurement> Measurements, double TimeSeconds)> ticks;
        private List<Measurement> gathered = [];

        public Run(Session session, TrackingMethod method, PoseFeed poses)
        {
            ticks = new((int)(LongestBacklogSeconds * session.RateHz));
            YieldingThread.Start("VipLive IMU-only", () => Track(session, method, poses));
        }

        public void Add(in Measurement measurement) => gathered.Add(measurement);

        /// <summary>
        /// If the thread is too far behind, this tick is lost to it, as if the sensors had dropped out.
        /// </summary>
        public void Tick(double timeSeconds)
        {
            ticks.TryAdd((gathered, timeSeconds));
            gathered = [];
        }

        public void Dispose() => ticks.CompleteAdding();

        private void Track(Session session, TrackingMethod method, PoseFeed poses)
        {
            try
            {
                using var tracker = new LiveTracker(session, method, new ThreadedWork());
                foreach (var (measurements, timeSeconds) in ticks.GetConsumingEnumerable()
                    .TakeWhile(_ => !ticks.IsAddingCompleted))
                {
                    foreach (var measurement in measurements)
                        tracker.Add(measurement);
                    var newest = tracker.Tick(timeSeconds).Newest;

                    // The run before this one may still be in its last tick.
                    lock (poses)
                        poses.Publish(newest);
                }
            }
            catch (Exception error)
            {
                TrackingLog.Shared.ImuOnlyFailed(error);

                // A picture for comparison must not take the real stream down with it.
                poses.Complete(error);
            }
        }
    }
}
