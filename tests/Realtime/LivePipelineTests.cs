using System.Threading.Channels;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using static VipLive.Realtime.Tests.PipelineRig;

namespace VipLive.Realtime.Tests;

public sealed class LivePipelineTests : IDisposable
{
    private readonly PipelineRig rig = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => rig.Dispose();

    [Theory]
    [InlineData(50)]
    [InlineData(100)]
    [InlineData(37)]
    public void A_sample_is_in_the_first_tick_at_or_after_its_stamp(int sampleRateHz)
    {
        rig.Play(Playback.Of(SensorKey.Imu(0), Samples(sampleRateHz, 2 * sampleRateHz + 1)));
        rig.Play(Playback.Of(SensorKey.Imu(1), Samples(sampleRateHz, 0)));
        rig.Run(1000);

        Assert.Equal(Enumerable.Range(0, 101).Select(tick => StartSeconds + tick / 50.0), rig.Tracker.TickTimes);
        var expectedTicks =
            Enumerable.Range(0, 2 * sampleRateHz + 1).Select(index => (index * 50 + sampleRateHz - 1) / sampleRateHz);
        Assert.Equal(expectedTicks, rig.Tracker.Samples.Select(sample => sample.Tick));
    }

    [Fact]
    public void Poses_do_not_wait_for_a_camera_and_its_late_picture_still_gets_in()
    {
        rig.Run(10);
        rig.Time.Advance(TimeSpan.FromMilliseconds(5));
        rig.Pipeline.Intake[SensorKey.Camera(0)].Write(new KeypointFrame(0, StartSeconds, []));
        rig.Run(1);

        Assert.Equal(11, rig.Pipeline.Newest.FrameCount);
        Assert.Equal([(StartSeconds, 10)], rig.Tracker.Pictures);
    }

    [Fact]
    public void A_short_hiccup_is_made_up_without_losing_a_frame()
    {
        rig.Run(10);
        rig.Time.Advance(TimeSpan.FromSeconds(0.2));
        rig.Run(40);

        Assert.Equal(StartSeconds + 49 / 50.0, rig.Tracker.TickTimes[^1]);
        Assert.Equal(0, rig.Pipeline.Status.SkippedTickCount);
        Assert.Equal(0.18, rig.Pipeline.Status.Latency.MaximumSeconds, 1e-5);
    }

    [Fact]
    public void After_a_long_pause_the_backlog_is_taken_at_once_and_the_next_pose_is_fresh()
    {
        rig.Play(Playback.Of(SensorKey.Imu(0), Samples(100, 1000)));
        rig.Run(10);
        rig.Time.Advance(TimeSpan.FromSeconds(2.005));
        rig.Run(1);

        Assert.InRange(rig.Pipeline.Clock.NowSeconds - rig.Tracker.TickTimes[^1], 0, 0.02);
        Assert.Equal(99, rig.Pipeline.Status.SkippedTickCount);
        Assert.Equal(
            Samples(100, 219).Select(sample => sample.TimeSeconds),
            rig.Tracker.Samples.Select(sample => sample.TimeSeconds));
    }

    [Fact]
    public void Timings_show_a_slow_stretch_and_then_forget_it()
    {
        var solve = TimeSpan.FromMilliseconds(9);
        rig.Tracker.DuringTick = () => rig.Time.Advance(solve);
        rig.Run(20);
        solve = TimeSpan.FromMilliseconds(2);
        rig.Run(180);
        var slow = rig.Pipeline.Status;
        rig.Run(500);

        Assert.Equal(new(0.002, 0.009, 0.009, 0.009), slow.SolveTime);
        Assert.Equal(0.009, slow.Latency.P99Seconds, 1e-5);
        Assert.Equal(0.002, rig.Pipeline.Status.Latency.MaximumSeconds, 1e-5);
    }

    [Fact]
    public void A_slow_subscriber_loses_only_its_own_oldest_frames()
    {
        using var slow = rig.Pipeline.Newest.Subscribe();
        using var quick = rig.Pipeline.Newest.Subscribe();
        for (var sequence = 1; sequence <= 101; sequence++)
        {
            rig.Run(1);
            Assert.Equal(sequence, Assert.Single(Drain(quick)).Sequence);
        }

        Assert.Equal(Enumerable.Range(77, 25), Drain(slow).Select(frame => (int)frame.Sequence));
        Assert.Equal(76, rig.Pipeline.Status.DroppedFrameCount);
    }

    [Fact]
    public void At_the_end_the_smoothed_feed_gets_the_rest_of_the_window()
    {
        using var smoothed = rig.Pipeline.Smoothed.Subscribe();
        rig.Run(12);
        rig.Pipeline.Finish();

        var frames = Drain(smoothed);
        Assert.Equal(rig.Tracker.TickTimes, frames.Select(frame => frame.TimeSeconds));
        Assert.All(frames, frame => Assert.Equal(2, frame.Poses.Count));
        Assert.True(smoothed.Reader.Completion.IsCompletedSuccessfully);
    }

    [Fact]
    public async Task A_request_waits_for_the_next_tick_and_fails_if_none_comes()
    {
        var served = rig.Pipeline.ControlAsync(ControlAction.Calibrate, [1], Cancellation);
        Assert.False(served.IsCompleted);
        rig.Run(1);
        Assert.Equal([1, 2], (await served).Tracker.Subjects.Select(subject => subject.CalibrationCount));

        var stranded = rig.Pipeline.ControlAsync(ControlAction.ResetHeading, [0], Cancellation);
        rig.Pipeline.Finish();
        await Assert.ThrowsAsync<ChannelClosedException>(() => stranded);
        await Assert.ThrowsAsync<ChannelClosedException>(
            () => rig.Pipeline.ControlAsync(ControlAction.Calibrate, [0], Cancellation));
    }

    [Fact]
    public async Task An_observer_sees_readings_requests_and_results_in_order()
    {
        var log = new Log();
        using var observed = new PipelineRig(observer: log);
        observed.Pipeline.Intake[SensorKey.Imu(1)].Write(
            new ImuSample(999.99, Rotation.Identity, null), deviceSeconds: 7);
        observed.Pipeline.Intake[SensorKey.Camera(0)].Write(new KeypointFrame(3, 999.9, []));
        var request = observed.Pipeline.ControlAsync(ControlAction.ResetHeading, [1], Cancellation);
        observed.Run(1);
        await request;

        Assert.Equal([("imu", 1, 7), ("camera", 0, 1000), ("ResetHeading", 1, 1000), ("tick", 2, 1000)], log);
    }

    [Fact]
    public async Task Running_stops_after_the_duration_and_cancels_its_sources()
    {
        rig.Tracker.DuringTick = () => rig.Time.Advance(TimeSpan.FromMilliseconds(20.001));
        await rig.Pipeline.RunAsync(
            [Playback.Of(SensorKey.Imu(0), Samples(100, int.MaxValue))], durationSeconds: 1, Cancellation);

        Assert.Equal(51, rig.Pipeline.Smoothed.FrameCount);
        Assert.Equal(101, rig.Tracker.Samples.Count);
    }

    [Fact]
    public async Task Cancelling_is_a_clean_end()
    {
        using var stop = new CancellationTokenSource();
        rig.Tracker.DuringTick = stop.Cancel;
        await rig.Pipeline.RunAsync([], double.PositiveInfinity, stop.Token);

        Assert.Equal(1, rig.Pipeline.Smoothed.FrameCount);
    }

    [Fact]
    public async Task A_source_that_throws_ends_the_run_with_its_error()
    {
        var broken = Samples(100, 1)
            .Select<ImuSample, ImuSample>(_ => throw new InputException(default, "Cut short.", "Copy it again."));
        using var subscription = rig.Pipeline.Newest.Subscribe();

        await Assert.ThrowsAsync<InputException>(
            () => rig.Pipeline.RunAsync([Playback.Of(SensorKey.Imu(0), broken)], 10, Cancellation));
        await Assert.ThrowsAsync<InputException>(() => subscription.Reader.Completion);
    }

    private static List<PoseFrame> Drain(Broadcast<PoseFrame>.Subscription subscription)
    {
        var frames = new List<PoseFrame>();
        while (subscription.Reader.TryRead(out var frame))
            frames.Add(frame);
        return frames;
    }

    private sealed class Log : List<(string What, int Number, double? Seconds)>, IPipelineObserver
    {
        public void OnReading(in Reading reading) =>
            Add((reading.Sensor.KindName, reading.Sensor.Index, reading.DeviceSeconds ?? reading.ArrivalSeconds));

        public void OnControl(double timeSeconds, ControlAction action, int subjectIndex) =>
            Add((action.ToString(), subjectIndex, timeSeconds));

        public void OnTick(double timeSeconds, TickResult result) => Add(("tick", result.Newest.Count, timeSeconds));
    }
}
