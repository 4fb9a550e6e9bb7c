using System.Threading.Channels;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Where sources meet the pipeline: the session's clock, and one channel for each sensor.</summary>
internal sealed class Intake(Session session, SessionClock clock)
{
    // Each holds several seconds at the rates of usual devices, so that a pause of the service loses nothing.
    private const int UsualCapacity = 2048;
    private const int CameraCapacity = 256;

    public SessionClock Clock => clock;

    /// <summary>In the order of <see cref="Session.Sensors"/>.</summary>
    public IReadOnlyList<SensorChannel> Channels { get; } = Array.ConvertAll(
        session.Sensors(),
        sensor => new SensorChannel(sensor, clock, sensor.Kind == SensorKind.Camera ? CameraCapacity : UsualCapacity));

    /// <summary>What wearers have asked for on their devices, for the next tick.</summary>
    public Channel<(int SubjectIndex, Gesture Gesture)> Gestures { get; } =
        Channel.CreateBounded<(int, Gesture)>(new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <summary>Whether every sensor of the session's leading kind has been read to its end.</summary>
    public bool HasEnded => Channels.All(channel => channel.HasEnded || channel.Sensor.Kind != session.LeadingKind);

    public SensorChannel this[SensorKey sensor] => Channels[session.PlaceOf(sensor)];

    /// <summary>The channels of one kind, indexed as the session's list of that kind is.</summary>
    public IReadOnlyList<SensorChannel> Of(SensorKind kind) =>
        [.. Channels.Where(channel => channel.Sensor.Kind == kind)];
}

internal enum Gesture
{
    Calibrate,
    ResetHeading,
}
