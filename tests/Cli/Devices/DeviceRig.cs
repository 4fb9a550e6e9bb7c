using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Sessions;

namespace VipLive.Cli.Tests.Devices;

/// <summary>
/// The real drivers, pipeline and tracker, with simulated devices across real transports. The test owns the clock, and
/// moves it on only when what was sent has arrived, so a busy machine changes nothing.
/// </summary>
internal sealed class DeviceRig : IAsyncDisposable
{
    private const double LongestDelaySeconds = 0.006;
    private const double TickLeadSeconds = 0.008;

    private readonly ScratchFolder folder = new();
    private readonly Lazy<PrivateBus> bus = new(() => new());
    private readonly Random random = new(1);
    private LiveTracker? tracker;
    private Broadcast<PoseFrame>.Subscription? subscription;
    private CancellationTokenSource stop = new();
    private Task running = Task.CompletedTask;
    private double? offsetSeconds;

    public FakeTimeProvider Time { get; } = new();
    public IPEndPoint Listen { get; } = FakeTracker.FreeSocket();
    public FakeDongle Dongle { get; } = new();
    public PrivateBus Bus => bus.Value;
    public string BusAddress => bus.IsValueCreated ? Bus.Address : $"unix:path={folder.Locate("no-bus")}";
    public List<FakeDevice> Devices { get; } = [];
    public LivePipeline Pipeline { get; private set; } = null!;

    /// <summary>The newest poses, on the clock of the take that is played.</summary>
    public List<SubjectPose> Poses { get; } = [];

    public SourceReport Report(int imu = 0) => Pipeline.Intake[SensorKey.Imu(imu)].Report;

    public string Port(int number = 0) => folder.Locate($"tty{number}");

    public T Add<T>(T device)
        where T : FakeDevice
    {
        Devices.Add(device);
        return device;
    }

    /// <summary>
    /// A session file with a device in place of each IMU's file, in order, and gRPC in place of keypoint files.
    /// </summary>
    public string WriteSession(string? text = null)
    {
        string[] segments = ["pelvis", "chest", "head", "left_thigh", "right_thigh"];
        text ??= "[[subjects]]\nid = \"a\"\nheight_m = 1.7\n"
            + string.Concat(
                segments.Take(Devices.Count)
                    .Select(segment => $"[[imus]]\nid = \"{segment}\"\nsubject = \"a\"\nsegment = "
                        + $"\"{segment}\"\nforward = \"+x\"\nfile = \"\"\n"));
        var next = 0;
        text = Regex.Replace(text, "(?m)^file = .*$", _ => Devices[next++].Toml);
        text = Regex.Replace(text, "(?m)^keypoints = .*$", "driver = \"grpc\"");
        return folder.Write("session.toml", $"{text}\n[slimevr]\nlisten = \"{Listen}\"\n");
    }

    public async Task StartAsync(string? sessionText = null, bool connects = true)
    {
        var session = SessionFile.Load(WriteSession(sessionText));
        tracker = new(session, TrackingMethod.Default, BackgroundWork.Inline);
        Pipeline = new(session, tracker, new(Time));
        subscription = Pipeline.Newest.Subscribe();
        Pipeline.Clock.Start();
        await RestartDriversAsync();
        if (connects)
            await Task.WhenAll(Devices.Select(device => device.ConnectAsync()));
    }

    public async Task RestartDriversAsync()
    {
        await StopDriversAsync();
        if (bus.IsValueCreated)
            await Bus.SettleAsync();
        stop = new();
        running = new Drivers(Pipeline.Session, new BlueZCentral(Time, BusAddress)) { Hid = Dongle }
            .RunAsync(Pipeline.Intake, stop.Token);
    }

    /// <summary>Sends what a take holds for a range of its time. Each instant's readings are up to 6 ms late.</summary>
    public async Task PlayAsync(
        Take take,
        double fromSeconds = 0,
        double toSeconds = double.MaxValue,
        Action<KeypointFrame>? sendPicture = null)
    {
        Pass(0);
        offsetSeconds ??= Pipeline.NextTickSeconds + 1 / Pipeline.Session.RateHz - TickLeadSeconds;
        var samples =
            take.ImuSamples.SelectMany(
                (rows, imu) => rows.Select(row => (row.TimeSeconds, Send: (Func<Func<bool>>)(() =>
                    Expect(Pipeline.Intake[SensorKey.Imu(imu)], () => Devices[imu].Send(row))))));
        var pictures = take.KeypointFrames.SelectMany(
            (rows, camera) => rows.Select(row => (row.TimeSeconds, Send: (Func<Func<bool>>)(() =>
                Expect(Pipeline.Intake[SensorKey.Camera(camera)], () =>
                {
                    sendPicture!(row);
                    return 1;
                })))));
        var due = samples.Concat(pictures)
            .Where(reading => reading.TimeSeconds >= fromSeconds && reading.TimeSeconds < toSeconds);
        foreach (var instant in due.GroupBy(reading => reading.TimeSeconds).OrderBy(instant => instant.Key))
        {
            Pass(
                offsetSeconds.Value + instant.Key + LongestDelaySeconds * random.NextDouble()
                    - Pipeline.Clock.NowSeconds);
            var arrivals = instant.Select(reading => reading.Send()).ToList();
            await Wait.UntilAsync(() => running.IsFaulted || arrivals.TrueForAll(hasArrived => hasArrived()));
            Assert.Null(running.Exception);
        }
    }

    /// <summary>Lets time pass, with its ticks.</summary>
    public void Pass(double seconds)
    {
        var endSeconds = Pipeline.Clock.NowSeconds + seconds;
        while (Pipeline.NextTickSeconds <= endSeconds)
        {
            Realtime.Tests.PipelineRig.AdvanceToTick(Pipeline, Time);
            Pipeline.Tick();
            while (subscription!.Reader.TryRead(out var frame))
            {
                Poses.AddRange(
                    frame.Poses.Select(pose => pose with { TimeSeconds = pose.TimeSeconds - (offsetSeconds ?? 0) }));
            }
        }

        Time.Advance(TimeSpan.FromSeconds(Math.Max(0, endSeconds - Pipeline.Clock.NowSeconds)));
    }

    /// <summary>For time-outs and back-off: lets time pass while waiting.</summary>
    public Task PassUntilAsync(Func<bool> isDone) => Wait.UntilAsync(isDone, () => Pass(0.02));

    public Task ExpectMessageAsync(string words, Action? meanwhile = null) =>
        Wait.UntilAsync(
            () => Report().Message.Contains(words, StringComparison.Ordinal),
            meanwhile ?? (() => { }),
            what: $"the status says \"{words}\"");

    public async ValueTask DisposeAsync()
    {
        try
        {
            await StopDriversAsync();
        }
        finally
        {
            Devices.ForEach(device => (device as IDisposable)?.Dispose());
            subscription?.Dispose();
            Pipeline?.Dispose();
            tracker?.Dispose();
            if (bus.IsValueCreated)
                Bus.Dispose();
            folder.Dispose();
        }
    }

    private static Func<bool> Expect(SensorChannel channel, Func<int> send)
    {
        var count = channel.QueuedCount + send();
        return () => channel.QueuedCount >= count;
    }

    private async Task StopDriversAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
        Assert.Null(running.Exception);
    }
}
