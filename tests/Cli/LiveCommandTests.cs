using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Grpc.Core;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

public sealed class LiveCommandTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_demo_streams_poses_until_it_is_terminated()
    {
        using var demo = await RunningService.StartAsync("demo");
        using var call = demo.Poses.StreamPoses(new(), demo.Call);
        Assert.True(await call.ResponseStream.MoveNext(Cancellation));
        var pose = Assert.Single(call.ResponseStream.Current.Subjects);
        var status = await demo.Status.GetStatusAsync(new(), demo.Call);
        await demo.SignalAsync("TERM");
        await call.ResponseStream.ReadAllAsync(Cancellation).CountAsync(Cancellation);

        Assert.Equal(("performer", 24), (pose.SubjectId, pose.Joints.Count));
        Assert.InRange(pose.Joints[0].Position.Y, 0.7, 1.2);
        Assert.All(status.Imus, imu => Assert.True(imu.Source.ReceivedCount > 0));
        Assert.Equal(StatusCode.OK, call.GetStatus().StatusCode);
        Assert.Matches(@"Stopped after \d+\.\d s", await demo.FinishAsync());
    }

    [Fact]
    public async Task Serve_plays_a_take_to_its_end()
    {
        using var folder = new ScratchFolder();
        using var serve = await RunningService.StartAsync("serve", DemoScene.Create().WriteTake(folder.Root, seconds: 4));
        using var call = serve.Poses.StreamPoses(new() { Stream = V1.PoseStream.Smoothed }, serve.Call);
        var frames = await call.ResponseStream.ReadAllAsync(Cancellation).ToListAsync(Cancellation);

        Assert.All(frames, frame => Assert.InRange(frame.CaptureTimeSeconds, 1, 4.02));
        Assert.NotEmpty(frames);
        Assert.Contains("The input ended", await serve.FinishAsync());
    }

    [Fact]
    public async Task Seconds_limits_the_run()
    {
        using var demo = await RunningService.StartAsync("demo", "--seconds", "0.5");

        Assert.Matches(@"Stopped after \d+\.\d s", await demo.FinishAsync());
    }

    [Theory]
    [InlineData("demo --seconds 0", "--seconds must be a number above 0")]
    [InlineData("demo --seconds 1,5", "--seconds must be a number above 0")]
    [InlineData("demo --seconds NaN", "--seconds must be a number above 0")]
    [InlineData("demo --grpc-port 70000", "--grpc-port must be a whole number from 0 to 65535")]
    [InlineData("demo --http-port -1", "--http-port must be a whole number from 0 to 65535")]
    [InlineData("demo --grpc-port 5000 --http-port 5000", "cannot share port 5000")]
    [InlineData("serve missing.toml", "missing.toml")]
    public async Task Bad_options_are_named(string arguments, string expected) =>
        Assert.Contains(expected, await RefusalAsync(arguments.Split(' ')));

    [Fact]
    public async Task A_port_in_use_exits_with_2()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port.ToString(CultureInfo.InvariantCulture);

        Assert.Contains("--grpc-port 0", await RefusalAsync("demo", "--grpc-port", port, "--http-port", "0"));
    }

    private static async Task<string> RefusalAsync(params string[] arguments)
    {
        using var error = new StringWriter();
        Assert.Equal(2, await Application.RunAsync(arguments, TextWriter.Null, error, log: null, Cancellation));
        return Assert.Single(error.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
    }
}
