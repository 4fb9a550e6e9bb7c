using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

internal sealed class TrackerFeed(TrackerSettings settings, SensorChannel channel, SessionClock clock)
    : Feed<TrackerSample>(channel, clock)
{
    public TrackerSettings Settings => settings;

    /// <summary>Those of a session's trackers that one driver delivers.</summary>
    public static TrackerFeed[] Of(Session session, TrackerDriver driver, Intake intake) =>
    [
        .. session.Trackers.Zip(intake.Of(SensorKind.Tracker))
            .Where(pair => pair.First.Driver == driver)
            .Select(pair => new TrackerFeed(pair.First, pair.Second, intake.Clock)),
    ];

    /// <summary>Takes a pose that arrives now, or counts it as garbage.</summary>
    public bool Add(Vector3D position, Rotation worldFromDevice, double? deviceSeconds, double? timeSeconds)
    {
        var sample = new TrackerSample(0, position, worldFromDevice);
        if (!sample.IsSound)
            CountGarbage();

        if (!sample.IsSound || Admit(deviceSeconds, timeSeconds) is not { } seconds)
            return false;

        Write(sample.Normalized() with { TimeSeconds = seconds }, seconds, deviceSeconds);
        return true;
    }

    /// <summary>For a source that sends its newest pose at no steady pace, so that arrival is the best stamp.</summary>
    public void AddOnArrival(Vector3D position, Rotation worldFromDevice)
    {
        if (Clock.NowSeconds is var nowSeconds && nowSeconds > LatestSeconds)
            Add(position, worldFromDevice, null, nowSeconds);
    }

    /// <summary>Unity's axes are ours mirrored, and its devices look along +Z.</summary>
    public void AddFromUnity(Vector3D position, Rotation rotation) =>
        AddOnArrival(position.Mirrored(), rotation.Mirrored() * TrackerSample.HalfTurn);
}
