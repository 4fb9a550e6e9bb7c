using VipLive.Body;

namespace VipLive.Sessions;

/// <summary>One pose of a tracker, in SteamVR's standing space: right-handed, in metres, Y up.</summary>
/// <param name="TimeSeconds">Its stamp on the session's clock, which may lag the motion.</param>
/// <param name="WorldFromDevice">The device's axes are +X right, +Y up and +Z back.</param>
internal readonly record struct TrackerSample(double TimeSeconds, Vector3D Position, Rotation WorldFromDevice)
    : IStamped
{
    /// <summary>Between a device's axes, which look along -Z, and a bone's, which look along +Z.</summary>
    public static Rotation HalfTurn => new(0, 0, 1, 0);

    /// <summary>Whether its numbers are finite and within limits, and its rotation near enough to one.</summary>
    public bool IsSound => Math.Abs(WorldFromDevice.Norm - 1) < 0.1
        && Position.Length <= Limits.TrackerMeters
        && double.IsFinite(TimeSeconds);

    public TrackerSample Normalized() => this with { WorldFromDevice = WorldFromDevice.Normalized() };
}
