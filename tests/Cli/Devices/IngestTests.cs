using System.Buffers.Binary;
using System.Net;
using Grpc.Core;
using Grpc.Net.Client;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Server;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

public sealed class IngestTests : IAsyncLifetime
{
    private const string Session = """
        [[subjects]]
        id = "a"
        height_m = 1.7
        [[imus]]
        id = "hips"
        subject = "a"
        segment = "pelvis"
        forward = "+x"
        driver = "grpc"
        [[imus]]
        id = "wired"
        subject = "a"
        segment = "head"
        driver = "xsens"
        address = "absent"
        [[cameras]]
        id = "front"
        size = [640, 480]
        driver = "grpc"
        """;

    private readonly DeviceRig rig = new();
    private LiveServer? server;
    private GrpcChannel? channel;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Pushed_samples_and_keypoints_score_as_files_do()
    {
        var walk = Walk.WithCamera.Value;
        AsyncClientStreamingCall<V1.PushRequest, V1.PushResponse>? call = null;
        var writing = Task.CompletedTask;
        void Send(V1.PushRequest request) => writing = SendAfterAsync(writing, request);
        async Task SendAfterAsync(Task previous, V1.PushRequest request)
        {
            await previous;
            await call!.RequestStream.WriteAsync(request, Cancellation);
        }

        foreach (var imu in walk.Take.Session.Imus)
            rig.Add(new FakeClient(imu.Id, Send) { ClockStartSeconds = 1.7e9 });
        await StartAsync(walk.SessionText);
        call = Open();
        await rig.PlayAsync(walk.Take, sendPicture: frame => Send(Picture(frame.TimeSeconds + 40, [.. frame.People.Select(Flatten)])));
        await writing;
        await call.RequestStream.CompleteAsync();

        var sent = walk.Take.ImuSamples.Sum(rows => rows.Length) + walk.Take.KeypointFrames[0].Length;
        Assert.Equal(new() { AcceptedCount = (ulong)sent }, await call);
        walk.AssertScoresAsFiles(rig.Poses);
    }

    [Fact]
    public async Task Impossible_and_stale_readings_are_counted_and_the_stream_goes_on()
    {
        await StartAsync(Session);
        V1.PushedSample[] samples =
        [
            Sample(), Sample(w: 0), Sample(w: double.NaN), new(Sample()) { DeviceSeconds = double.NaN },
            new(Sample()) { SessionSeconds = 0.5 }, new(Sample()) { SessionSeconds = 0.4 },
        ];
        Assert.Equal(new() { AcceptedCount = 2, RejectedCount = 4 }, await PushAsync(new() { Samples = { samples } }));
        rig.Pass(0.2);
        var status =
            (await new V1.StatusService.StatusServiceClient(channel).GetStatusAsync(new(), cancellationToken: Cancellation)).Imus[0].Source;
        Assert.Equal((V1.SourceState.Connecting, 2ul, 4ul), (status.State, status.ReceivedCount, status.GarbageCount));
    }

    [Fact]
    public async Task Raw_samples_get_an_orientation()
    {
        await StartAsync(Session);
        var raw = new V1.PushedSample
        {
            ImuId = "hips",
            Acceleration = new() { X = 9.81 },
            AngularVelocity = new(),
            MagneticField = new() { X = -44, Z = 20 },
        };
        await PushAsync(new() { Samples = { raw } });

        Assert.True(rig.Pipeline.Intake[SensorKey.Imu(0)].TryRead(double.PositiveInfinity, out var reading));
        var sample = (ImuSample)reading.Value;
        Near.Equal(Vector3D.UnitZ, sample.ZUpFromSensor * Vector3D.UnitX, 1e-3);
        Near.Equal(Vector3D.UnitY, sample.ZUpFromSensor * Vector3D.UnitZ, 1e-3);
        Assert.Equal(new(default, new(-44, 0, 20)), sample.Raw);
    }

    [Fact]
    public async Task A_request_of_the_wrong_shape_is_refused_with_its_remedy()
    {
        await StartAsync(Session);
        var future = new V1.PushedSample(Sample()) { SessionSeconds = 1.7e9 };
        (StatusCode, string, V1.PushRequest)[] cases =
        [
            (StatusCode.NotFound, "are: hips.", new() { Samples = { Sample("hip") } }),
            (StatusCode.FailedPrecondition, "needs driver", new() { Samples = { Sample("wired") } }),
            (StatusCode.InvalidArgument, "no orientation", new() { Samples = { new V1.PushedSample { ImuId = "hips" } } }),
            (StatusCode.InvalidArgument, "use device_seconds", new() { Samples = { future } }),
            (StatusCode.InvalidArgument, "use device_seconds",
                new() { Samples = { new V1.PushedSample(future) { SessionSeconds = -601 } } }),
            (StatusCode.InvalidArgument, "coco17 has 51", Picture(0, [new float[99]])),
            (StatusCode.InvalidArgument, "from 0 to 1", Picture(0, [Enumerable.Repeat(90f, 51)])),
            (StatusCode.InvalidArgument, "the limit is 32", Picture(0, [.. Enumerable.Repeat(new float[51], 33)])),
        ];
        foreach (var (code, words, request) in cases)
        {
            var refusal = await Assert.ThrowsAsync<RpcException>(() => PushAsync(request));
            Assert.Equal(code, refusal.StatusCode);
            Assert.Contains(words, refusal.Status.Detail, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_message_past_the_limit_is_refused_by_its_stated_length()
    {
        // Only the header is sent. A client that is still writing the rest may see the stream's reset before its status.
        await StartAsync(Session);
        var header = new byte[5];
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(1), ServerSettings.MaximumRequestBytes + 1);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(HttpMethod.Post, $"http://{channel!.Target}/viplive.v1.IngestService/Push")
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent(header) { Headers = { ContentType = new("application/grpc") } },
        };
        using var response = await client.SendAsync(request, Cancellation);

        var fields = response.Headers.Concat(response.TrailingHeaders).ToDictionary(field => field.Key, field => field.Value.Single());
        Assert.Equal(StatusCode.ResourceExhausted, Enum.Parse<StatusCode>(fields["grpc-status"]));
        Assert.Contains("size", fields["grpc-message"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stream_past_the_limit_is_refused()
    {
        await StartAsync(Session, maximumStreams: 1);
        using var first = Open();
        await first.RequestStream.WriteAsync(new() { Samples = { Sample() } }, Cancellation);
        await Wait.UntilAsync(() => rig.Report().State == SourceState.Streaming);
        using var second = Open();
        Assert.Equal(StatusCode.ResourceExhausted, (await Assert.ThrowsAsync<RpcException>(() => second.ResponseAsync)).StatusCode);
    }

    [Fact]
    public async Task A_new_stream_takes_over_from_one_that_hangs()
    {
        await StartAsync(Session);
        using var old = Open();
        await old.RequestStream.WriteAsync(new() { Samples = { Sample() } }, Cancellation);
        await Wait.UntilAsync(() => rig.Report().State == SourceState.Streaming);
        Assert.Equal(1ul, (await PushAsync(new() { Samples = { Sample() } })).AcceptedCount);

        await old.RequestStream.WriteAsync(new() { Samples = { Sample() } }, Cancellation);
        Assert.Equal(StatusCode.Aborted, (await Assert.ThrowsAsync<RpcException>(() => old.ResponseAsync)).StatusCode);
    }

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        channel?.Dispose();
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
        await rig.DisposeAsync();
    }

    private static V1.PushedSample Sample(string id = "hips", double w = 1) => new() { ImuId = id, Orientation = new() { W = w } };

    private static IEnumerable<float> Flatten(Detection person) =>
        person.Keypoints.SelectMany(point => new[] { point.X, point.Y, point.Confidence });

    private static V1.PushRequest Picture(double seconds, IEnumerable<float>[] people)
    {
        var picture = new V1.PushedPicture { CameraId = "front", DeviceSeconds = seconds };
        picture.People.AddRange(people.Select(points => new V1.PushedPerson { Keypoints = { points } }));
        return new() { Pictures = { picture } };
    }

    private async Task StartAsync(string sessionText, int maximumStreams = 256)
    {
        await rig.StartAsync(sessionText);
        server = await LiveServer.StartAsync(
            rig.Pipeline, new() { GrpcPort = 0, HttpPort = 0, MaximumStreams = maximumStreams }, Cancellation);
        channel = GrpcChannel.ForAddress(server.GrpcAddress, new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });
    }

    private AsyncClientStreamingCall<V1.PushRequest, V1.PushResponse> Open() =>
        new V1.IngestService.IngestServiceClient(channel).Push(deadline: DateTime.UtcNow.AddMinutes(10), cancellationToken: Cancellation);

    private async Task<V1.PushResponse> PushAsync(V1.PushRequest request)
    {
        using var call = Open();
        await call.RequestStream.WriteAsync(request, Cancellation);
        await call.RequestStream.CompleteAsync();
        return await call;
    }

    private sealed class FakeClient(string id, Action<V1.PushRequest> send) : FakeDevice
    {
        public override string Toml => "driver = \"grpc\"";

        public override Task ConnectAsync() => Task.CompletedTask;

        public override int Send(ImuSample sample)
        {
            var turn = sample.ZUpFromSensor;
            var force = sample.SpecificForce!.Value;
            var message = new V1.PushedSample
            {
                ImuId = id,
                DeviceSeconds = ClockSeconds(sample),
                Orientation = new() { W = turn.W, X = turn.X, Y = turn.Y, Z = turn.Z },
                Acceleration = new() { X = force.X, Y = force.Y, Z = force.Z },
            };
            send(new() { Samples = { message } });
            return 1;
        }
    }
}
