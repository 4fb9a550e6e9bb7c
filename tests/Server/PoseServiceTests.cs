using Grpc.Core;
using VipLive.Body;
using VipLive.Realtime.Tests;

namespace VipLive.Server.Tests;

public sealed class PoseServiceTests : ServerTest
{
    [Fact]
    public async Task An_empty_request_streams_the_newest_pose_of_every_subject()
    {
        Rig.Run(3);
        using var call = await SubscribeAsync();
        Rig.Run(1);
        var frame = await NextAsync(call.ResponseStream);

        Assert.Equal((4ul, 1000.06), (frame.Sequence, frame.CaptureTimeSeconds));
        Assert.Equal(Rig.Time.GetUtcNow(), frame.CaptureTime.ToDateTimeOffset(), (a, b) => (a - b).Duration().TotalMicroseconds < 1);
        Assert.Equal(["ana", "bø"], frame.Subjects.Select(subject => subject.SubjectId));
        var sent = frame.Subjects[1];
        var solved = ScriptedTracker.PoseAt(PipelineRig.Session, 1, 1000.06);
        Assert.Equal(solved.Positions, sent.Joints.Select(joint => Read(joint.Position)));
        Assert.Equal(solved.WorldFromBone, sent.Joints.Select(joint => Read(joint.Rotation)));
        Assert.Equal((V1.TrackingState.Degraded, true), (sent.State, sent.InView));
        Assert.Equal(new V1.FootContacts { LeftHeel = true, RightBall = true }, sent.Contacts);
    }

    [Fact]
    public async Task The_skeleton_and_local_rotations_rebuild_the_streamed_joints()
    {
        using var call = await SubscribeAsync(new() { SubjectIds = { "bø" } });
        Rig.Run(1);
        var joints = Assert.Single((await NextAsync(call.ResponseStream)).Subjects).Joints;
        var skeleton = Assert.Single((await Poses.GetSkeletonAsync(new() { SubjectIds = { "bø" } }, Call)).Skeletons);

        Assert.Equal((24, "left_knee", -1), (skeleton.Joints.Count, skeleton.Joints[4].Name, skeleton.Joints[0].ParentIndex));
        foreach (var (joint, rest) in joints.Zip(skeleton.Joints).Skip(1))
        {
            var parent = joints[rest.ParentIndex];
            Near.Equal(Read(joint.Position), Read(parent.Position) + Read(parent.Rotation) * Read(rest.Offset));
            Near.Equal(Read(joint.Rotation), Read(parent.Rotation) * Read(joint.LocalRotation));
        }
    }

    [Fact]
    public async Task The_smoothed_stream_lags_by_the_window_and_is_whole_at_the_end()
    {
        using var call = await SubscribeAsync(new() { Stream = V1.PoseStream.Smoothed });
        Rig.Run(ScriptedTracker.WindowTicks + 1);
        Assert.Equal(1000, (await NextAsync(call.ResponseStream)).CaptureTimeSeconds);

        Rig.Pipeline.Finish();
        Assert.Equal(Rig.Tracker.TickTimes.Skip(1), (await RestAsync(call.ResponseStream)).Select(frame => frame.CaptureTimeSeconds));
        Assert.Equal(StatusCode.OK, call.GetStatus().StatusCode);
    }

    [Theory]
    [InlineData(10, new[] { 1, 6, 11 })]
    [InlineData(20, new[] { 1, 4, 6, 9, 11 })]
    [InlineData(1e-320, new[] { 1 })]
    [InlineData(500, new[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 })]
    public async Task A_lower_rate_leaves_frames_out(double rateHz, int[] expected)
    {
        using var call = await SubscribeAsync(new() { MaxRateHz = rateHz });
        Rig.Run(11);
        Rig.Pipeline.Finish();

        Assert.Equal(expected, (await RestAsync(call.ResponseStream)).Select(frame => (int)frame.Sequence));
    }

    [Fact]
    public async Task A_stalled_client_loses_its_own_oldest_frames_and_holds_nobody_up()
    {
        // Several times what the connection's buffers hold.
        const ulong FrameCount = 1000;
        using var stalled = await SubscribeAsync();
        using var healthy = await SubscribeAsync();
        for (var sequence = 1ul; sequence <= FrameCount; sequence++)
        {
            Rig.Run(1);
            Assert.Equal(sequence, (await NextAsync(healthy.ResponseStream)).Sequence);
        }

        Rig.Pipeline.Finish();
        var received = (await RestAsync(stalled.ResponseStream)).Select(frame => frame.Sequence).ToList();
        Assert.InRange(received.Count, 25, 500);
        Assert.Equal(received.Order(), received);
        Assert.Equal(FrameCount - 24, received[^25]);
        Assert.Equal((long)FrameCount - received.Count, Rig.Pipeline.Status.DroppedFrameCount);
    }

    [Fact]
    public async Task Bad_requests_are_refused_with_a_reason()
    {
        var detail = await AssertRefusedAsync(StatusCode.NotFound, FirstFrameAsync(new() { SubjectIds = { "anna" } }));
        Assert.Equal("There is no subject 'anna'. This session has: ana, bø.", detail);
        await AssertRefusedAsync(StatusCode.NotFound, FirstFrameAsync(new() { SubjectIds = { new string('x', 500_000) } }));
        await AssertRefusedAsync(StatusCode.ResourceExhausted, FirstFrameAsync(new() { SubjectIds = { new string('x', 1 << 20) } }));
        await AssertRefusedAsync(StatusCode.InvalidArgument, FirstFrameAsync(new() { MaxRateHz = -1 }));
        await AssertRefusedAsync(StatusCode.InvalidArgument, FirstFrameAsync(new() { MaxRateHz = double.NaN }));
        await AssertRefusedAsync(StatusCode.InvalidArgument, FirstFrameAsync(new() { Stream = (V1.PoseStream)9 }));
    }

    [Fact]
    public async Task Streams_past_the_limit_are_refused_until_one_closes()
    {
        var calls = await Task.WhenAll(Enumerable.Range(0, MaximumStreams).Select(_ => SubscribeAsync()));
        await AssertRefusedAsync(StatusCode.ResourceExhausted, FirstFrameAsync(new()));

        Rig.Pipeline.Finish();
        await RestAsync(calls[0].ResponseStream);
        Assert.False(await FirstFrameAsync(new()));
    }

    [Fact]
    public async Task A_failure_of_tracking_reaches_the_client()
    {
        using var call = await SubscribeAsync();
        Rig.Tracker.DuringTick = () => throw new ArithmeticException("Diverged.");
        await Assert.ThrowsAsync<ArithmeticException>(() => Rig.Pipeline.RunAsync([], 1, Cancellation));

        Assert.Contains("Diverged.", await AssertRefusedAsync(StatusCode.Internal, RestAsync(call.ResponseStream)));
    }

    private static Vector3D Read(V1.Vector3 vector) => new(vector.X, vector.Y, vector.Z);

    private static Rotation Read(V1.Quaternion rotation) => new(rotation.W, rotation.X, rotation.Y, rotation.Z);

    private async Task<bool> FirstFrameAsync(V1.StreamPosesRequest request)
    {
        using var call = Poses.StreamPoses(request, Call);
        return await call.ResponseStream.MoveNext(Cancellation);
    }
}
