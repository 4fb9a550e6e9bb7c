using System.Threading.Channels;
using Grpc.Core;
using VipLive.Acquisition;
using VipLive.Realtime;
using VipLive.Realtime.Watching;
using VipLive.Sessions;

namespace VipLive.Server;

/// <summary>What the studio has of a session beside its pipeline.</summary>
internal sealed record StudioParts(WatchedTracker Tracker, SessionEditor Editor)
{
    /// <summary>What the camera with an index shows now, if it has pictures.</summary>
    public Func<int, CameraSnapshot?> SnapshotOf { get; init; } = _ => null;

    /// <summary>Where a browser's pictures go, if the camera with an index takes any.</summary>
    public Func<int, PictureInbox?> InboxOf { get; init; } = _ => null;
}

internal sealed class StudioEndpoint(ServedSession served, PhoneServer phones, StreamLimit streams)
    : V1.StudioService.StudioServiceBase
{
    private const double PoseRateHz = 60;
    private const int ViewsPerStatus = 3;

    private static readonly TimeSpan ViewInterval = TimeSpan.FromSeconds(1.0 / 15);

    private readonly LivePipeline pipeline = served.Pipeline;
    private readonly StudioParts studio = served.Studio!;

    public override async Task Watch(V1.WatchRequest request, IServerStreamWriter<V1.WatchEvent> responseStream, ServerCallContext context)
    {
        using var place = streams.Enter();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, served.Ending);

        // With room for one event, a slow client holds up the writers, which then lose their oldest frames.
        var events = Channel.CreateBounded<V1.WatchEvent>(1);
        async Task WriteAllAsync()
        {
            await Task.WhenAll(
                WriteStateAsync(request, events.Writer, stop.Token),
                WritePosesAsync(pipeline.Newest, poses => new() { Poses = poses }, events.Writer, stop.Token),
                request.ImuOnlyPoses
                    ? WritePosesAsync(studio.Tracker.ImuOnly.Poses, poses => new() { ImuOnlyPoses = poses }, events.Writer, stop.Token)
                    : Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            events.Writer.Complete();
        }

        var writing = WriteAllAsync();
        try
        {
            await foreach (var next in events.Reader.ReadAllAsync(context.CancellationToken))
                await responseStream.WriteAsync(next, context.CancellationToken);
        }
        finally
        {
            await stop.CancelAsync();
            await writing;
        }
    }

    public override Task<V1.Setup> AssignSensor(V1.AssignSensorRequest request, ServerCallContext context) =>
        Task.FromResult(studio.Editor.Assign(request));

    public override Task<V1.RestartResponse> Restart(V1.RestartRequest request, ServerCallContext context)
    {
        served.RequireNoRecording();
        studio.Editor.Restart();
        return Task.FromResult(new V1.RestartResponse());
    }

    public override Task<V1.PhoneAccess> SetPhoneAccess(V1.SetPhoneAccessRequest request, ServerCallContext context) =>
        phones.SetAsync(request.Open);

    private async Task WriteStateAsync(V1.WatchRequest request, ChannelWriter<V1.WatchEvent> events, CancellationToken cancellation)
    {
        var views = request.CameraViews ? new CameraViews(pipeline, studio.Tracker.Sightings, studio.SnapshotOf) : null;
        using var timer = new PeriodicTimer(ViewInterval, pipeline.Clock.Time);
        V1.Setup? setup = null;
        V1.PhoneAccess? access = null;
        for (var round = 0L; round == 0 || await timer.WaitForNextTickAsync(cancellation); round++)
        {
            if (!ReferenceEquals(setup, studio.Editor.Setup))
                await events.WriteAsync(new() { Setup = setup = studio.Editor.Setup }, cancellation);
            if (!ReferenceEquals(access, phones.Access))
                await events.WriteAsync(new() { PhoneAccess = access = phones.Access }, cancellation);
            if (round % ViewsPerStatus == 0)
            {
                await events.WriteAsync(new() { Status = StatusMessages.Describe(pipeline) }, cancellation);
                if (pipeline.Recorder is { } recorder)
                    await events.WriteAsync(new() { Recording = RecordingEndpoint.Describe(recorder.Status) }, cancellation);
            }

            foreach (var view in views?.Fresh() ?? [])
                await events.WriteAsync(new() { CameraView = view }, cancellation);
        }
    }

    private async Task WritePosesAsync(
        PoseFeed feed, Func<V1.PoseFrame, V1.WatchEvent> wrap, ChannelWriter<V1.WatchEvent> events, CancellationToken cancellation)
    {
        var thinner = new FrameThinner(PoseRateHz);
        using var subscription = feed.Subscribe();
        await foreach (var frame in subscription.Reader.ReadAllAsync(cancellation))
        {
            if (thinner.Keeps(frame.TimeSeconds))
                await events.WriteAsync(wrap(PoseEndpoint.Describe(pipeline, frame, frame.Poses)), cancellation);
        }
    }
}
