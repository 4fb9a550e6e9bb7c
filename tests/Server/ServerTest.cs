using Grpc.Core;
using Grpc.Net.Client;
using VipLive.Realtime.Tests;

namespace VipLive.Server.Tests;

/// <summary>A real server on free loopback ports and a real client, around a pipeline that the test ticks.</summary>
public abstract class ServerTest : IAsyncLifetime
{
    internal const int MaximumStreams = 4;

    private protected ServerTest(int? uncalibratedSubject = null) => Rig = new(uncalibratedSubject);

    internal static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>The deadline turns a hang into a failure.</summary>
    internal static CallOptions Call => new(deadline: DateTime.UtcNow.AddMinutes(1), cancellationToken: Cancellation);

    internal PipelineRig Rig { get; }
    internal LiveServer Server { get; private set; } = null!;
    internal GrpcChannel Channel { get; private set; } = null!;
    internal V1.PoseService.PoseServiceClient Poses => new(Channel);

    public async ValueTask InitializeAsync()
    {
        var settings = new ServerSettings { GrpcPort = 0, HttpPort = 0, MaximumStreams = MaximumStreams };
        Server = await LiveServer.StartAsync(Rig.Pipeline, settings, Cancellation);
        Channel = GrpcChannel.ForAddress(Server.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
    }

    public async ValueTask DisposeAsync()
    {
        Channel.Dispose();
        await Server.DisposeAsync();
        Rig.Dispose();
        GC.SuppressFinalize(this);
    }

    internal static async Task<string> AssertRefusedAsync(StatusCode expected, Task call)
    {
        var refusal = await Assert.ThrowsAsync<RpcException>(() => call);
        Assert.Equal(expected, refusal.StatusCode);
        return refusal.Status.Detail;
    }

    internal static async Task<T> NextAsync<T>(IAsyncStreamReader<T> stream)
    {
        Assert.True(await stream.MoveNext(Cancellation));
        return stream.Current;
    }

    internal static Task<List<T>> RestAsync<T>(IAsyncStreamReader<T> stream) =>
        stream.ReadAllAsync(Cancellation).ToListAsync(Cancellation).AsTask();

    /// <summary>Returns once the server has subscribed the call, or refused it.</summary>
    internal async Task<AsyncServerStreamingCall<V1.PoseFrame>> SubscribeAsync(V1.StreamPosesRequest? request = null)
    {
        var call = Poses.StreamPoses(request ?? new(), Call);
        await call.ResponseHeadersAsync;
        return call;
    }
}
