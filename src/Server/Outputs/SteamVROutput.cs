using System.Threading.Channels;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>Shows one subject in SteamVR as virtual trackers. They are hidden while the subject is lost.</summary>
internal sealed class SteamVROutput(OutputSettings settings, SteamVRBridge bridge) : IOutput
{
    private readonly RecentPoses recent = new(OutputSender.SpeedSpanSeconds);
    private volatile OutputStatus status = new(OutputState.Waiting, 0, 0, "Waiting for the first pose.");

    public OutputStatus Status =>
        bridge.Trouble is { } trouble ? status with { State = OutputState.Failing, Message = trouble } : status;

    public async Task RunAsync(ChannelReader<PoseFrame> frames, CancellationToken cancellation) =>
        await SendAllAsync(frames, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task SendAllAsync(ChannelReader<PoseFrame> frames, CancellationToken cancellation)
    {
        await foreach (var frame in frames.ReadAllAsync(cancellation))
        {
            var pose = frame.Poses.FirstOrDefault(each => each.SubjectIndex == settings.SubjectIndex);
            var trackers = pose is { State: not TrackingState.Lost } ? Trackers(pose) : [];
            status = (bridge.Send(trackers), trackers.Length) switch
            {
                (false, _) => new(OutputState.Failing, status.FrameCount, status.ErrorCount + 1, bridge.Waiting),
                (_, 0) => status with { State = OutputState.Waiting, Message = "Hidden until the subject is tracked." },
                _ => new(OutputState.Sending, status.FrameCount + 1, status.ErrorCount, ""),
            };
        }
    }

    private VirtualTracker[] Trackers(SubjectPose pose)
    {
        recent.Add(pose.TimeSeconds, pose.Pose, pose.JumpCount);
        var predicted = recent.Predict(settings.PredictionSeconds);
        VirtualTracker Of(TrackerRole role)
        {
            var (place, bone) = role.Mount();
            return new(
                role,
                predicted.Position(place) + Vector3D.UnitY * pose.SpaceFloorMeters,
                predicted.WorldFrom(bone) * TrackerSample.HalfTurn,
                recent.Velocity(place));
        }

        return [.. settings.Trackers.Select(Of)];
    }
}
