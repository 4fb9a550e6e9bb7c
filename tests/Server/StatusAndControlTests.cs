using Grpc.Core;
using VipLive.Acquisition;
using VipLive.Realtime.Tests;
using VipLive.Sessions;

namespace VipLive.Server.Tests;

public sealed class StatusAndControlTests() : ServerTest(uncalibratedSubject: 1)
{
    private V1.StatusService.StatusServiceClient Status => new(Channel);
    private V1.ControlService.ControlServiceClient Control => new(Channel);

    [Fact]
    public async Task Status_describes_the_pipeline_and_every_subject_and_sensor()
    {
        Rig.Play(Playback.Of(SensorKey.Imu(0), PipelineRig.Samples(100, 1000).Where((_, index) => index % 10 != 5)));
        Rig.Pipeline.Intake[SensorKey.Imu(1)].Report = new(SourceState.Connecting, "Switch it on.", BatteryFraction: 0.5);
        Rig.Tracker.DuringTick = () => Rig.Time.Advance(TimeSpan.FromMilliseconds(2));
        Rig.Run(101);
        var status = await Status.GetStatusAsync(new(), Call);

        Assert.Equal((2, 101ul, 0.002), (status.ElapsedSeconds, status.Pipeline.TickCount, status.Pipeline.SolveTime.MedianSeconds));
        var waiting = status.Subjects[1];
        Assert.Equal((V1.TrackingState.Calibrating, 0.25, "Hold still."), (waiting.State, waiting.CalibrationProgress, waiting.Message));
        var hips = status.Imus[0];
        var leg = status.Imus[1];
        var camera = status.Cameras[0];
        Assert.Equal(90, hips.Source.RateHz, 0.1);
        Assert.Equal(0.1, hips.Source.LossFraction, 0.001);
        Assert.Equal((0.2, 0.3), (hips.Calibration.HeadingCorrectionRadians, hips.Calibration.HeadingUncertaintyRadians));
        Assert.False(hips.Source.HasBatteryFraction || hips.Calibration.HasAccelerationFitMetersPerSecondSquared);
        Assert.Equal(("bø", "left_thigh", null), (leg.SubjectId, leg.Segment, leg.Calibration));
        Assert.Equal((V1.SourceState.Connecting, "Switch it on.", 0.5), (leg.Source.State, leg.Source.Message, leg.Source.BatteryFraction));
        Assert.Equal((1280u, 0.11, 3), (camera.WidthPixels, camera.Calibration.DelaySeconds, camera.Calibration.Position.Z));
    }

    [Fact]
    public async Task The_status_stream_starts_at_once_and_follows_the_clock()
    {
        using var call = Status.StreamStatus(new() { MaxRateHz = 1 }, Call);
        Assert.Equal(0ul, (await NextAsync(call.ResponseStream)).Pipeline.TickCount);

        Rig.Run(46);
        Rig.Time.Advance(TimeSpan.FromSeconds(0.11));
        Assert.Equal(46ul, (await NextAsync(call.ResponseStream)).Pipeline.TickCount);
    }

    [Fact]
    public async Task Calibrate_and_reset_heading_reach_the_chosen_subject()
    {
        var calibrated = await WhileTickingAsync(Control.CalibrateAsync(new() { SubjectIds = { "ana" } }, Call).ResponseAsync);
        Assert.Equal(2u, Assert.Single(calibrated.Subjects).CalibrationCount);

        await WhileTickingAsync(Control.ResetHeadingAsync(new() { SubjectIds = { "ana", "ana" } }, Call).ResponseAsync);
        Assert.Equal([0], Rig.Tracker.HeadingResets);
    }

    [Fact]
    public async Task Control_is_refused_when_it_cannot_work()
    {
        var reason = await AssertRefusedAsync(StatusCode.FailedPrecondition, Control.ResetHeadingAsync(new(), Call).ResponseAsync);
        Assert.Contains("'bø'", reason);
        await AssertRefusedAsync(StatusCode.NotFound, Control.CalibrateAsync(new() { SubjectIds = { "" } }, Call).ResponseAsync);
        Rig.Run(1);
        Assert.Empty(Rig.Tracker.HeadingResets);

        Rig.Pipeline.Finish();
        await AssertRefusedAsync(StatusCode.Unavailable, Control.CalibrateAsync(new(), Call).ResponseAsync);
    }

    [Fact]
    public async Task A_stream_of_an_uncalibrated_subject_gets_no_empty_frames()
    {
        using var call = await SubscribeAsync(new() { SubjectIds = { "bø" } });
        Rig.Run(3);
        Rig.Pipeline.Finish();

        Assert.Empty(await RestAsync(call.ResponseStream));
    }

    private async Task<T> WhileTickingAsync<T>(Task<T> response)
    {
        while (!response.IsCompleted)
        {
            Rig.Run(1);
            await Task.Yield();
        }

        return await response;
    }
}
