using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime.Watching;

/// <summary>
/// Shows what passes through a tracker to those who watch it: the camera views and the IMU-only poses.
/// </summary>
/// <param name="calibrationInForce">Called between ticks, on their thread.</param>
internal sealed class WatchedTracker(
    Session session, TrackingMethod method, ITracker tracker, Func<SavedCalibration?> calibrationInForce)
    : ITracker, IDisposable
{
    public RecentSightings Sightings { get; } = new(session);
    public ImuOnlyTracking ImuOnly { get; } = new(session, method, calibrationInForce);

    /// <summary>Is told, on the tick's thread, whom a calibration has been asked for.</summary>
    public Action<int>? OnCalibrate { get; init; }

    public void Add(in Measurement measurement)
    {
        tracker.Add(measurement);
        Sightings.Add(measurement);
        ImuOnly.Add(measurement);
    }

    public TickResult Tick(double timeSeconds)
    {
        var result = tracker.Tick(timeSeconds);
        Sightings.Add(result);
        ImuOnly.Tick(timeSeconds, result);
        return result;
    }

    public void Calibrate(int subjectIndex)
    {
        tracker.Calibrate(subjectIndex);
        OnCalibrate?.Invoke(subjectIndex);
    }

    public TickResult Flush() => tracker.Flush();

    public void ResetHeading(int subjectIndex) => tracker.ResetHeading(subjectIndex);

    public TrackerStatus Status() => tracker.Status();

    public void Dispose() => ImuOnly.Dispose();
}
