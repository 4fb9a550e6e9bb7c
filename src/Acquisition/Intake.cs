using System.Threading.Channels;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>Where sources meet the pipeline: the session's clock, and one channel for each sensor, indexed as the session is.</summary>
internal sealed class Intake(Session session, SessionClock clock)
{
    // Each holds several seconds at the rates of usual devices, so that a pause of the service loses nothing.
    private const int ImuCapacity = 2048;
    private const int CameraCapacity = 256;

    public SessionClock Clock => clock;

    public IReadOnlyList<SensorChannel<ImuSample>> Imus { get; } =
        [.. session.Imus.Select(_ => new SensorChannel<ImuSample>(clock, ImuCapacity))];

    public IReadOnlyList<SensorChannel<KeypointFrame>> Cameras { get; } =
        [.. session.Cameras.Select(_ => new SensorChannel<KeypointFrame>(clock, CameraCapacity))];

    /// <summary>What wearers have asked for on their devices, for the next tick.</summary>
    public Channel<(int SubjectIndex, Gesture Gesture)> Gestures { get; } =
        Channel.CreateBounded<(int, Gesture)>(new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <summary>Whether the last IMU sample has been read; with no IMU, the last picture.</summary>
    public bool HasEnded => Imus.Count > 0 ? Imus.All(imu => imu.HasEnded) : Cameras.All(camera => camera.HasEnded);
}

internal enum Gesture
{
    Calibrate,
    ResetHeading,
}
