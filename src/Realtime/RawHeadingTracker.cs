using VipLive.Fusion.Smoothing;
using VipLive.Sessions;

namespace VipLive.Realtime;

/// <summary>
/// Only a live sensor's first sample shows that it is raw and has no magnetometer, and so a free heading. A tracker's
/// variables depend on that, so this one then hands over to a new tracker, with the calibration so far.
/// </summary>
internal sealed class RawHeadingTracker : ITracker, IDisposable
{
    private readonly Func<Session, LiveTracker> create;
    private readonly bool?[] lacksNorth;
    private readonly List<Measurement> sinceTick = [];

    // Disposing one waits for its jobs, which a tick must not do.
    private readonly List<LiveTracker> retired = [];
    private Session session;
    private bool isOutdated;

    public RawHeadingTracker(Session session, Func<Session, LiveTracker> create)
    {
        this.session = session;
        this.create = create;
        lacksNorth = new bool?[session.Imus.Count];
        Current = create(session);
    }

    public LiveTracker Current { get; private set; }

    public void Add(in Measurement measurement)
    {
        var index = measurement.Sensor.Index;
        if (measurement.Value is ImuSample sample && lacksNorth[index] is null)
        {
            lacksNorth[index] = sample.Raw is { MagneticField: null };
            isOutdated |= lacksNorth[index] == true && !session.Imus[index].HasRawGyroscope;
        }

        sinceTick.Add(measurement);
        Current.Add(measurement);
    }

    public TickResult Tick(double timeSeconds)
    {
        var failure = isOutdated ? HandOver() : null;
        sinceTick.Clear();
        var result = Current.Tick(timeSeconds);
        return failure is null ? result : result with { Failures = [failure, .. result.Failures] };
    }

    public TickResult Flush() => Current.Flush();

    public void Calibrate(int subjectIndex) => Current.Calibrate(subjectIndex);

    public void ResetHeading(int subjectIndex) => Current.ResetHeading(subjectIndex);

    public TrackerStatus Status() => Current.Status();

    /// <inheritdoc cref="LiveTracker.CalibrationInForce"/>
    public SavedCalibration? CalibrationInForce() => Current.CalibrationInForce();

    public void Dispose()
    {
        retired.ForEach(tracker => tracker.Dispose());
        Current.Dispose();
    }

    /// <summary>Returns what the session lacks now that it has those headings.</summary>
    private TrackingFailure? HandOver()
    {
        isOutdated = false;
        session = RawSamples.FreeHeadings(session, imu => lacksNorth[imu] == true);
        retired.Add(Current);
        Current = create(session with { Calibration = session.Calibration with { Saved = CalibrationInForce() } });
        sinceTick.ForEach(measurement => Current.Add(measurement));
        try
        {
            RigRules.Check(session);
            return null;
        }
        catch (InputException fault)
        {
            return new(fault.Message, null);
        }
    }
}
