using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;
using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Server;
using VipLive.Sessions;
using VipLive.Simulation;
using static VipLive.Cli.Tests.RecordingRig;

namespace VipLive.Cli.Tests;

/// <summary>What a gRPC client sees when the real solver fails. A force that no source lets through makes it fail.</summary>
public sealed class SolverFailureTests
{
    private static readonly TimeRange Spoiled = new(3, 3.2);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task One_subject_restarts_and_the_status_says_so_while_the_service_streams_whole_finite_frames()
    {
        static ImuSample Spoil(int imu, ImuSample sample) => imu < Rigs.Six.Count && Spoiled.Contains(sample.TimeSeconds)
            ? sample with { SpecificForce = new Vector3D(double.MaxValue, 0, 0) }
            : sample;
        await using var rig = new RecordingRig(WithPartner(SceneOf()), 6, spoil: Spoil);
        await using var server = await LiveServer.StartAsync(rig.Pipeline, new() { GrpcPort = 0, HttpPort = 0 }, Cancellation);
        using var channel = GrpcChannel.ForAddress(server.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
        var call = new CallOptions(cancellationToken: Cancellation);
        var poses = new V1.PoseService.PoseServiceClient(channel);
        var status = new V1.StatusService.StatusServiceClient(channel);
        using var newestCall = poses.StreamPoses(new(), call);
        using var smoothedCall = poses.StreamPoses(new() { Stream = V1.PoseStream.Smoothed }, call);
        await Task.WhenAll(newestCall.ResponseHeadersAsync, smoothedCall.ResponseHeadersAsync);

        // Reading after every tick leaves no queue the chance to lose a frame.
        List<V1.PoseFrame> newest = [], smoothed = [];
        async Task RunUntilAsync(double seconds)
        {
            while (rig.Pipeline.NextTickSeconds < seconds)
            {
                rig.RunUntil(rig.Pipeline.NextTickSeconds + Stamps.RoundingSeconds);
                await ReadAsync(newestCall.ResponseStream, newest, rig.Pipeline.Newest.FrameCount);
                await ReadAsync(smoothedCall.ResponseStream, smoothed, rig.Pipeline.Smoothed.FrameCount);
            }
        }

        await RunUntilAsync(Spoiled.StartSeconds);
        Assert.Equal(["", ""], (await status.GetStatusAsync(new(), call)).Subjects.Select(subject => subject.Message));
        await RunUntilAsync(5.5);
        var subjects = (await status.GetStatusAsync(new(), call)).Subjects;
        Assert.Matches($"^({Failures.Solver}|Self-calibration could not solve the motion)", subjects[0].Message);
        Assert.Equal("", subjects[1].Message);
        var health = await new Health.HealthClient(channel).CheckAsync(new(), call);
        Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        rig.Pipeline.Finish();
        smoothed.AddRange(await smoothedCall.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation));
        Assert.Equal(StatusCode.OK, smoothedCall.GetStatus().StatusCode);

        Assert.Contains(newest, frame => frame.Subjects[0].State == V1.TrackingState.Lost);
        Assert.All(newest, frame => Assert.Equal(V1.TrackingState.Tracking, frame.Subjects[1].State));
        Assert.Equal(V1.TrackingState.Tracking, newest[^1].Subjects[0].State);
        Assert.Equal(newest.Select(frame => frame.CaptureTimeSeconds), smoothed.Select(frame => frame.CaptureTimeSeconds));
        Assert.All(newest.Concat(smoothed), frame =>
        {
            Assert.Equal(["ana", "ben"], frame.Subjects.Select(pose => pose.SubjectId));

            // The JSON form spells out every number of a frame, the angles and the speed included.
            Assert.DoesNotMatch("NaN|Infinity", frame.ToString());
        });
    }

    private static async Task ReadAsync(IAsyncStreamReader<V1.PoseFrame> stream, List<V1.PoseFrame> frames, long count)
    {
        while ((long)(frames.LastOrDefault()?.Sequence ?? 0) < count)
        {
            Assert.True(await stream.MoveNext(Cancellation));
            frames.Add(stream.Current);
        }
    }
}
