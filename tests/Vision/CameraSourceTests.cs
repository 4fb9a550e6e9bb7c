using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Acquisition.Tests;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

/// <summary>
/// A real socket and real JPEGs. The detector is a stand-in that reports a picture's brightness, and can be held up.
/// </summary>
public sealed class CameraSourceTests : IAsyncDisposable
{
    private readonly MjpegServer server = new();
    private readonly FakeTimeProvider time = new() { AutoAdvanceAmount = TimeSpan.FromMicroseconds(1) };
    private readonly CancellationTokenSource stop = new(TimeSpan.FromMinutes(1));
    private readonly Channel<int> looked = Channel.CreateUnbounded<int>();
    private readonly ManualResetEventSlim mayDetect = new(initialState: true);
    private Intake intake = null!;
    private CameraSource source = null!;
    private Task running = Task.CompletedTask;

    private SensorChannel Keypoints => intake[SensorKey.Camera(0)];
    private CameraSettings Streamed => new() { Id = "phone", Url = server.Url, Size = new(64, 48) };

    public async ValueTask DisposeAsync()
    {
        mayDetect.Set();
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        server.Dispose();
        stop.Dispose();
        mayDetect.Dispose();
    }

    [Fact]
    public async Task A_slow_detector_skips_to_the_newest_picture()
    {
        mayDetect.Reset();
        Start(Streamed);
        using (var viewer = await server.AcceptAsync(stop.Token))
        {
            await viewer.SendAsync(Jpeg(10), stop.Token);
            Assert.Equal(10, await looked.Reader.ReadAsync(stop.Token));
            foreach (var brightness in new[] { 20, 30, 40 })
                await viewer.SendAsync(Jpeg(brightness), stop.Token);
        }

        await UntilAsync(() => Keypoints.Report.Message.Contains("closed the stream", StringComparison.Ordinal));
        mayDetect.Set();
        Assert.Equal((0, 3), ((await NextFrameAsync()).Index, (await NextFrameAsync()).Index));
        Assert.Equal(40, await looked.Reader.ReadAsync(stop.Token));
        Assert.Equal(SourceState.Connecting, Keypoints.Report.State);
    }

    [Fact]
    public async Task A_stream_that_stalls_is_reported_and_connected_again()
    {
        Start(Streamed with { Url = new($"http://anna:p%40ss@{server.Url.Authority}/video?key=secret") });
        using var stalled = await server.AcceptAsync(stop.Token);
        Assert.Contains($"Authorization: Basic {Convert.ToBase64String("anna:p@ss"u8)}", stalled.Request);
        await stalled.SendAsync(Jpeg(10), stop.Token);
        await NextFrameAsync();

        time.Advance(MjpegFeed.Patience);
        await UntilAsync(() =>
            Keypoints.Report.Message.StartsWith($"{server.Url} sent no picture for 3 s.", StringComparison.Ordinal));
        var accepting = server.AcceptAsync(stop.Token);
        await UntilAsync(() => accepting.IsCompleted, TimeSpan.FromMilliseconds(1));
        using var viewer = await accepting;
        await viewer.SendAsync([0xFF, 0xD8, 0xFF, 0xD9], stop.Token);
        await viewer.SendAsync(Jpeg(20), stop.Token);
        Assert.Equal(20, (await NextFrameAsync()).People[0].Keypoints[0].X);
        await UntilAsync(() => Keypoints.Report.State == SourceState.Streaming);
    }

    [Theory]
    [InlineData("200 OK", "text/html; charset=utf-8", "is a web page")]
    [InlineData("401 Unauthorized", "text/plain", "wants a password")]
    [InlineData("404 Not Found", "text/plain", "status 404")]
    [InlineData("200 OK", "video/mp4", "no stream of pictures")]
    public async Task An_address_that_is_no_stream_is_explained(string status, string contentType, string words)
    {
        Start(Streamed);
        (await server.AcceptAsync(stop.Token, status, contentType)).Dispose();
        await UntilAsync(() => Keypoints.Report.Message.Contains(words, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_preview_is_the_upright_picture_and_is_encoded_once()
    {
        Start(Streamed with { QuarterTurns = 1, Size = new(96, 128) });
        Assert.Null(source.Preview.Snapshot());
        using var viewer = await server.AcceptAsync(stop.Token);
        await viewer.SendAsync(Jpeg(10), stop.Token);
        Assert.Equal(20.5f, (await NextFrameAsync()).People[0].Keypoints[0].X);

        var snapshot = source.Preview.Snapshot()!;
        using var picture = Skia.DecodeJpeg(snapshot.Jpeg)!;
        Assert.Equal(
            (new(48, 64), new(48, 64), 10),
            (picture.Size, snapshot.Size, snapshot.Frame.People[0].Keypoints[0].X));
        Assert.Same(snapshot, source.Preview.Snapshot());
    }

    [Fact]
    public async Task Pictures_that_do_not_fit_the_lens_are_reported_and_not_tracked()
    {
        Start(Streamed with { Size = new(1280, 720), Lens = new(900, 900, 640, 360) });
        using var viewer = await server.AcceptAsync(stop.Token);
        await viewer.SendAsync(Jpeg(10), stop.Token);
        await UntilAsync(() => Keypoints.Report.Message.Contains(
            "pictures of 64 x 48 and a lens for 1280 x 720", StringComparison.Ordinal));
        Assert.Empty(Keypoints.ReadUntil(double.PositiveInfinity));
    }

    [Fact]
    public async Task Pictures_past_the_size_limit_are_reported_and_not_decoded()
    {
        Start(Streamed);
        using var viewer = await server.AcceptAsync(stop.Token);
        await viewer.SendAsync(Jpeg(10, width: Limits.PictureSidePixels + 1), stop.Token);
        await UntilAsync(() => Keypoints.Report.Message.Contains("over 16384 pixels a side", StringComparison.Ordinal));
        Assert.Equal(0, looked.Reader.Count);
    }

    [Fact]
    public async Task An_empty_view_is_reported()
    {
        Start(Streamed);
        using var viewer = await server.AcceptAsync(stop.Token);
        for (var picture = 0; picture < 2; picture++)
        {
            time.Advance(TimeSpan.FromSeconds(2.5 * picture));
            await viewer.SendAsync(Jpeg(0), stop.Token);
            Assert.Empty((await NextFrameAsync()).People);
        }

        await UntilAsync(() => Keypoints.Report.Message == "Nobody is in view.");
    }

    [Fact]
    public async Task A_device_is_waited_for_until_it_is_plugged_in()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Elsewhere a camera is no file.");
        using var folder = new ScratchFolder();
        Start(Streamed with { Url = null, Device = folder.Locate("video0") });
        await UntilAsync(() => Keypoints.Report.Message.StartsWith("There is no camera at", StringComparison.Ordinal));
        folder.Write("video0", "");
        await UntilAsync(
            () => Keypoints.Report.Message.Contains("is not a camera", StringComparison.Ordinal),
            CameraSource.RetryInterval);
    }

    [Fact]
    public async Task A_device_is_tried_in_each_mode_and_given_up_when_it_stalls()
    {
        string[] fewThenNone = ["-f", "lavfi", "-i", @"color=0x505050:size=64x48,realtime,select=lt(n\,3)"];
        CaptureMode[] modes = [new(["-f", "lavfi", "-i", "unheard_of"], IsJpeg: true), new(fewThenNone)];
        Start(Streamed, new DeviceFeed("0", () => modes));
        Assert.InRange((await NextFrameAsync()).People[0].Keypoints[0].X, 0x4E, 0x52);
        await UntilAsync(
            () => Keypoints.Report.Message.Contains("no more pictures", StringComparison.Ordinal), DeviceFeed.Patience);
    }

    [Fact]
    public async Task A_browser_holds_its_camera_until_it_falls_silent_and_keeps_its_own_spacing()
    {
        Start(Streamed with { Url = null, IsBrowser = true });
        var inbox = source.Inbox!;
        Assert.Equal(PushOutcome.Accepted, inbox.Push("phone", Jpeg(10), 500));
        var first = await NextFrameAsync();

        // The network holds this one up by 200 ms.
        time.Advance(TimeSpan.FromSeconds(0.3));
        Assert.Equal(PushOutcome.Accepted, inbox.Push("phone", Jpeg(20), 500.1));
        Assert.Equal(0.1, (await NextFrameAsync()).TimeSeconds - first.TimeSeconds, tolerance: 1e-6);
        Assert.Equal(PushOutcome.Taken, inbox.Push("laptop", Jpeg(30), 7));
        Assert.Equal(PushOutcome.Invalid, inbox.Push("phone", "<html>"u8.ToArray(), 500.2));
        Assert.Equal(PushOutcome.Invalid, inbox.Push("phone", Jpeg(30), double.NaN));
        Assert.Equal(PushOutcome.Invalid, inbox.Push("phone", [.. Jpeg(30), .. new byte[PictureInbox.LargestBytes]], 501));

        time.Advance(PictureInbox.Patience);
        await UntilAsync(() => Keypoints.Report.Message.StartsWith("No browser sends", StringComparison.Ordinal));
        await UntilAsync(() => inbox.Push("laptop", Jpeg(40), 7) == PushOutcome.Accepted);
        var taken = await NextFrameAsync();
        Assert.Equal(40, taken.People[0].Keypoints[0].X);
        Assert.Equal(2.3, taken.TimeSeconds - first.TimeSeconds, tolerance: 0.1);
    }

    private static byte[] Jpeg(int brightness, int width = 64)
    {
        using var picture = new Picture(new(width, 48));
        picture.Bytes.Span.Fill((byte)brightness);
        return picture.ToJpeg();
    }

    private void Start(CameraSettings camera, IPictureFeed? feed = null)
    {
        intake = new(new() { Subjects = [], Cameras = [camera] }, new(time));
        source = new(0, camera, feed ?? CameraSource.FeedOf(camera), Detect);
        running = source.RunAsync(intake, stop.Token);
        intake.Clock.Start();
    }

    private Detection[] Detect(Picture picture, double timeSeconds)
    {
        int brightness = picture.Bytes.Span[0];
        looked.Writer.TryWrite(brightness);
        mayDetect.Wait();
        return brightness == 0 ? [] : [new([new(brightness, 0, 1)])];
    }

    private async Task<KeypointFrame> NextFrameAsync()
    {
        Reading reading = default;
        await UntilAsync(() => Keypoints.TryRead(double.PositiveInfinity, out reading));
        return (KeypointFrame)reading.Value;
    }

    /// <summary>Lets the source's threads run, and its clock by the given step, until something holds.</summary>
    private async Task UntilAsync(Func<bool> holds, TimeSpan step = default)
    {
        for (; !holds(); await Task.Delay(1, CancellationToken.None))
        {
            Assert.False(
                stop.IsCancellationRequested, $"It never came to that. The camera says: {Keypoints.Report.Message}");
            time.Advance(step);
        }
    }
}
