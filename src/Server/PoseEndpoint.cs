using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using VipLive.Contracts;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Server;

internal sealed class PoseEndpoint(ServedSession served, StreamLimit streams) : V1.PoseService.PoseServiceBase
{
    private readonly LivePipeline pipeline = served.Pipeline;

    public static V1.PoseFrame Describe(LivePipeline pipeline, PoseFrame frame, IEnumerable<SubjectPose> poses) => new()
    {
        Sequence = (ulong)frame.Sequence,
        CaptureTimeSeconds = frame.TimeSeconds,
        CaptureTime = Timestamp.FromDateTimeOffset(pipeline.Clock.ToUtc(frame.TimeSeconds)),
        Subjects = { poses.Select(pose => pose.ToMessage(pipeline.Session)) },
    };

    public override async Task StreamPoses(
        V1.StreamPosesRequest request, IServerStreamWriter<V1.PoseFrame> responseStream, ServerCallContext context)
    {
        var session = pipeline.Session;
        var subjects = Requests.ChooseSubjects(session, request.SubjectIds);
        var rateHz = Requests.ChooseRate(request.MaxRateHz, session.RateHz, session.RateHz);
        var thinner = rateHz < session.RateHz ? new FrameThinner(rateHz) : null;
        var feed = ChooseFeed(request.Stream);
        using var place = streams.Enter();
        using var subscription = feed.Subscribe();

        // The first pose may be long in coming. Headers tell the client now that it is subscribed.
        await context.WriteResponseHeadersAsync([]);
        while (await WaitForFrameAsync(subscription, context.CancellationToken))
        {
            if (!subscription.Reader.TryRead(out var frame))
                continue;
            var poses = frame.Poses.Where(pose => subjects.Contains(pose.SubjectIndex));
            if (!poses.Any() || thinner?.Keeps(frame.TimeSeconds) == false)
                continue;
            await responseStream.WriteAsync(Describe(pipeline, frame, poses), context.CancellationToken);
        }
    }

    public override Task<V1.GetSkeletonResponse> GetSkeleton(V1.GetSkeletonRequest request, ServerCallContext context)
    {
        var proportions = pipeline.Status.Tracker.Calibration.Subjects;
        var skeletons = Requests.ChooseSubjects(pipeline.Session, request.SubjectIds)
            .Select(subject => proportions[subject].ToMessage(pipeline.Session.Subjects[subject].Id));
        return Task.FromResult(new V1.GetSkeletonResponse { Skeletons = { skeletons } });
    }

    private static async ValueTask<bool> WaitForFrameAsync(Broadcast<PoseFrame>.Subscription subscription, CancellationToken cancellation)
    {
        try
        {
            return await subscription.Reader.WaitToReadAsync(cancellation);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            throw new RpcException(new(StatusCode.Internal, $"Tracking has failed: {exception.Message}", exception));
        }
    }

    private PoseFeed ChooseFeed(V1.PoseStream stream) => stream switch
    {
        V1.PoseStream.Unspecified or V1.PoseStream.Newest => pipeline.Newest,
        V1.PoseStream.Smoothed => pipeline.Smoothed,
        _ => throw new RpcException(new(StatusCode.InvalidArgument, "stream must be POSE_STREAM_NEWEST or POSE_STREAM_SMOOTHED.")),
    };
}
