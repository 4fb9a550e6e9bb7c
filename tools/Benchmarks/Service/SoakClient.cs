using Grpc.Core;

namespace VipLive.Benchmarks;

internal enum ClientHabit
{
    /// <summary>Reads every frame.</summary>
    Healthy,

    /// <summary>Subscribes, and then never reads.</summary>
    Stalled,

    /// <summary>Drops its connection without a word after 5 to 60 s of poses, and makes another.</summary>
    Reconnecting,
}

/// <summary>One gRPC client of the soak, which checks every pose that it reads.</summary>
internal sealed class SoakClient(LoopbackService service, ClientHabit habit, V1.PoseStream stream, int seed)
{
    private readonly TaskCompletionSource subscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Random random = new(seed);
    private long lastSequence;

    public ClientHabit Habit => habit;
    public Task Subscribed => subscribed.Task;
    public long ReceivedCount { get; private set; }
    public long UnsoundCount { get; private set; }
    public long DisorderedCount { get; private set; }
    public int ConnectionCount { get; private set; }

    public long PublishedCount => (stream == V1.PoseStream.Smoothed ? service.Pipeline.Smoothed : service.Pipeline.Newest).FrameCount;
    public long Backlog => PublishedCount - Volatile.Read(ref lastSequence);

    /// <summary>Ends with the stream, or for a stalled client when cancelled.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            while (await ConnectAndReadAsync(cancellation))
            {
            }
        }
        catch (Exception error)
        {
            subscribed.TrySetException(error);
            throw;
        }
    }

    private static bool IsFinite(V1.Vector3 vector) => double.IsFinite(vector.X + vector.Y + vector.Z);

    private static bool IsUnit(V1.Quaternion turn) =>
        Math.Abs(turn.W * turn.W + turn.X * turn.X + turn.Y * turn.Y + turn.Z * turn.Z - 1) < 1e-3;

    private static bool IsSound(V1.SubjectPose pose) => pose.Joints.Count == Body.Skeleton.JointCount && IsFinite(pose.PelvisVelocity)
        && pose.Joints.All(joint => IsFinite(joint.Position) && IsUnit(joint.Rotation) && IsUnit(joint.LocalRotation));

    /// <summary>Returns whether to connect again.</summary>
    private async Task<bool> ConnectAndReadAsync(CancellationToken cancellation)
    {
        using var channel = service.Connect();
        using var call = new V1.PoseService.PoseServiceClient(channel)
            .StreamPoses(new() { Stream = stream }, cancellationToken: cancellation);
        await call.ResponseHeadersAsync;
        ConnectionCount++;
        subscribed.TrySetResult();
        if (habit == ClientHabit.Stalled)
        {
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return false;
        }

        var wanted = habit == ClientHabit.Healthy ? long.MaxValue : (long)(random.Next(5, 61) * service.Pipeline.Session.RateHz);
        await foreach (var frame in call.ResponseStream.ReadAllAsync(cancellation))
        {
            ReceivedCount++;
            UnsoundCount += frame.Subjects.Count > 0 && frame.Subjects.All(IsSound) ? 0 : 1;
            DisorderedCount += (long)frame.Sequence > lastSequence ? 0 : 1;
            Volatile.Write(ref lastSequence, (long)frame.Sequence);
            if (--wanted == 0)
                return true;
        }

        return false;
    }
}
