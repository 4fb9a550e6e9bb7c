using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Makes samples of one sensor's rotations and accelerations, which come apart, without stamps, and only on a change.</summary>
/// <param name="ask">Passes on a gesture made on its tracker.</param>
internal sealed class SlimeSensor(ImuFeed feed, Action<Gesture>? ask = null)
{
    private const double PairSeconds = 0.004;
    private const double StaleSeconds = 0.03;
    private const double QuietSeconds = 0.08;
    private const double AliveSeconds = 1.2;
    private const double StillRadiansPerSecond = 0.3;

    private (Rotation Value, double ArrivalSeconds, double TimeSeconds)? rotation;
    private bool isPending;
    private bool isStill;
    private Vector3D? acceleration;
    private double accelerationSeconds = double.NegativeInfinity;

    public ImuFeed Feed => feed;

    /// <summary>Whether rotations have paused, so that it matters whether the tracker is still there.</summary>
    public bool IsQuiet => NowSeconds - rotation?.ArrivalSeconds > QuietSeconds;

    private double NowSeconds => Feed.Clock.NowSeconds;

    public void Ask(Gesture gesture) => ask?.Invoke(gesture);

    public void Stop(string reason)
    {
        rotation = null;
        isPending = false;
        acceleration = null;
        Feed.Restart();
        Feed.ReportWaiting(reason);
    }

    /// <summary>For a packet that has all that will come of its sample.</summary>
    /// <param name="free">As for <see cref="AddAcceleration"/>.</param>
    public void Add(Rotation zUpFromSensor, Vector3D? free)
    {
        Flush();
        acceleration = null;
        if (free is { } given)
            AddAcceleration(given);
        AddRotation(zUpFromSensor);
        Flush();
    }

    public void AddRotation(Rotation zUpFromSensor)
    {
        Flush();
        if (!new DeviceSample(zUpFromSensor, null).IsSound || Feed.Admit(null) is not { } timeSeconds)
        {
            Feed.CountGarbage();
            return;
        }

        isStill = rotation is not { } last || last.Value.AngleTo(zUpFromSensor) <= StillRadiansPerSecond * (timeSeconds - last.TimeSeconds);
        rotation = (zUpFromSensor.Normalized(), NowSeconds, timeSeconds);
        isPending = true;

        // Firmware sends a rotation's acceleration just behind it. That is worth a short wait, if it sends any.
        var sinceSeconds = NowSeconds - accelerationSeconds;
        if ((acceleration is not null && sinceSeconds <= PairSeconds) || sinceSeconds > AliveSeconds)
            Flush();
    }

    /// <param name="free">m/s² in the sensor's axes, without gravity.</param>
    public void AddAcceleration(Vector3D free)
    {
        if (!new DeviceSample(Rotation.Identity, free).IsSound)
        {
            Feed.CountGarbage();
            return;
        }

        acceleration = free;
        accelerationSeconds = NowSeconds;
        Flush();
    }

    /// <summary>Sends what has waited long enough, and repeats a rotation that has not changed.</summary>
    /// <param name="heardSeconds">When the tracker last sent anything.</param>
    public void Advance(double heardSeconds)
    {
        if (rotation is not { } last || NowSeconds - last.ArrivalSeconds <= PairSeconds)
            return;
        Flush();

        // Silence in mid-movement is a dropout, until the tracker shows that it is there.
        var isResting = isStill || heardSeconds > last.ArrivalSeconds + QuietSeconds;
        if (!IsQuiet || !isResting || NowSeconds - heardSeconds > AliveSeconds)
            return;

        // Repeats keep the sensor's pace, and stay behind the present to leave room for a late packet.
        var periodSeconds = Math.Clamp(Feed.PeriodSeconds ?? 0.02, 0.005, 0.05);
        var firstSeconds = Math.Max(Feed.LatestSeconds + periodSeconds, NowSeconds - 3 * QuietSeconds);
        for (var timeSeconds = firstSeconds; timeSeconds < NowSeconds - QuietSeconds / 2; timeSeconds += periodSeconds)
            Send(last.Value, timeSeconds);
    }

    private void Flush()
    {
        if (isPending && rotation is { } last)
            Send(last.Value, last.TimeSeconds);
        isPending = false;
    }

    private void Send(Rotation zUpFromSensor, double timeSeconds)
    {
        var free = NowSeconds - accelerationSeconds <= StaleSeconds ? acceleration : null;
        acceleration = null;
        Feed.Add(new(zUpFromSensor, free + DeviceSample.Gravity(zUpFromSensor)), timeSeconds);
    }
}
