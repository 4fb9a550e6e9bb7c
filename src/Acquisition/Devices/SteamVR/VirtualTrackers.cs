using System.Buffers;
using System.Text.Json;
using VipLive.Acquisition.Bridge;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Acquisition;

/// <summary>In SteamVR's standing space and device axes.</summary>
/// <param name="Velocity">In m/s.</param>
internal readonly record struct VirtualTracker(
    TrackerRole Role, Vector3D Position, Rotation WorldFromDevice, Vector3D Velocity);

/// <summary>What one connection has been told of our trackers, and the frames that bring it up to date.</summary>
internal sealed class VirtualTrackers
{
    private readonly ArrayBufferWriter<byte> frames = new();
    private readonly HashSet<TrackerRole> added = [];
    private readonly HashSet<TrackerRole> shown = [];

    /// <summary>Good until the next call. A tracker that is left out is hidden, or it would freeze in place.</summary>
    public ReadOnlyMemory<byte> Encode(IReadOnlyList<VirtualTracker> trackers)
    {
        frames.ResetWrittenCount();
        foreach (var role in shown.Except(trackers.Select(tracker => tracker.Role)).Order())
            BridgeFrames.Write(frames, new() { Status = new() { Id = IdOf(role) } });

        shown.Clear();
        foreach (var tracker in trackers)
        {
            if (added.Add(tracker.Role))
                BridgeFrames.Write(frames, new() { Added = Introduce(tracker.Role) });

            shown.Add(tracker.Role);
            BridgeFrames.Write(frames, new() { Pose = Describe(tracker) });
        }

        return frames.WrittenMemory;
    }

    /// <summary>The driver's number for the role, which is also the id that we give.</summary>
    private static int IdOf(TrackerRole role) => role switch
    {
        TrackerRole.Hip => 1,
        TrackerRole.LeftFoot => 2,
        TrackerRole.RightFoot => 3,
        TrackerRole.Chest => 4,
        TrackerRole.LeftKnee => 5,
        TrackerRole.RightKnee => 6,
        TrackerRole.LeftElbow => 7,
        _ => 8,
    };

    /// <summary>The serials are SlimeVR's, under which SteamVR keeps the user's settings.</summary>
    private static DeviceAdded Introduce(TrackerRole role)
    {
        var name = role == TrackerRole.Hip ? "Waist" : role.ToString();
        var serial = $"human://{JsonNamingPolicy.SnakeCaseUpper.ConvertName(name)}";
        return new() { Id = IdOf(role), Serial = serial, Name = name, Role = IdOf(role) };
    }

    public static DevicePose Describe(in VirtualTracker tracker) => new()
    {
        Id = IdOf(tracker.Role),
        X = (float)tracker.Position.X,
        Y = (float)tracker.Position.Y,
        Z = (float)tracker.Position.Z,
        RotationX = (float)tracker.WorldFromDevice.X,
        RotationY = (float)tracker.WorldFromDevice.Y,
        RotationZ = (float)tracker.WorldFromDevice.Z,
        RotationW = (float)tracker.WorldFromDevice.W,
        VelocityX = (float)tracker.Velocity.X,
        VelocityY = (float)tracker.Velocity.Y,
        VelocityZ = (float)tracker.Velocity.Z,
    };
}
