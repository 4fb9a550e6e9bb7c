using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Recordings;
using VipLive.Realtime.Tests;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>The real tracker and recorder, fed by a scene whose samples come late and in bursts, on a clock that the test owns.</summary>
internal sealed class RecordingRig : IAsyncDisposable
{
    public const double DeviceOffsetSeconds = 500;

    private readonly LiveTracker tracker;
    private readonly Broadcast<PoseFrame>.Subscription subscription;

    /// <param name="fromSeconds">When the service starts, on the scene's clock.</param>
    /// <param name="spoil">Changes each sample, given its IMU.</param>
    public RecordingRig(
        Scene scene,
        double seconds,
        SavedCalibration? saved = null,
        double fromSeconds = 0,
        Func<string, Stream>? create = null,
        Func<int, ImuSample, ImuSample>? spoil = null)
    {
        Session = SessionText.Typed(scene.Session);
        Session = Session with { Calibration = Session.Calibration with { Saved = saved, File = Folder.Locate("calibration.toml") } };
        var clock = new SessionClock(Time, fromSeconds);
        tracker = new(Session, TrackingMethod.Default, BackgroundWork.Inline);
        Recorder = create is null
            ? new(Session, TrackingMethod.Default, clock, tracker.CalibrationInForce)
            : new(Session, TrackingMethod.Default, clock, tracker.CalibrationInForce) { Create = create };
        Pipeline = new(Session, tracker, clock, Recorder);
        subscription = Pipeline.Newest.Subscribe();

        var take = scene.ToTake(seconds);
        if (spoil is not null)
            take = take with { ImuSamples = [.. take.ImuSamples.Select((all, imu) => Array.ConvertAll(all, each => spoil(imu, each)))] };
        Reading Delayed(Measurement measurement)
        {
            var (sensor, value) = measurement;
            var burstSeconds = sensor.Kind == SensorKind.Imu ? 0.011 + 0.005 * sensor.Index : 0.09;
            var arrivalSeconds = Math.Ceiling(value.TimeSeconds / burstSeconds) * burstSeconds;
            return new(measurement, arrivalSeconds, value.TimeSeconds + DeviceOffsetSeconds);
        }

        var sources = take.Session.Sensors().Select(sensor => new Playback(
            sensor, take.MeasurementsOf(sensor).Where(each => each.Value.TimeSeconds >= fromSeconds).Select(Delayed)));
        Assert.All(sources, source => Assert.True(source.RunAsync(Pipeline.Intake, default).IsCompletedSuccessfully));
        clock.Start();
    }

    public ScratchFolder Folder { get; } = new();
    public FakeTimeProvider Time { get; } = new();
    public Session Session { get; }
    public Recorder Recorder { get; }
    public LivePipeline Pipeline { get; }
    public List<SubjectPose> Sent { get; } = [];
    public string Path => Folder.Locate("take.mcap");

    /// <summary>One person with six IMUs, at a low rate to keep the tests quick.</summary>
    /// <param name="statesHold">If not, the tracker must notice the pose, and the sensors are steadier so that it surely does.</param>
    public static Scene SceneOf(IMotion? motion = null, HeadingKind heading = HeadingKind.Magnetic, bool statesHold = true) => new()
    {
        Seed = 3,
        RateHz = 30,
        Held = statesHold ? new(0.5, 1.5) : null,
        Subjects =
        [
            new("ana", motion ?? new Performer(new() { Seed = 2, FacingRadians = 2.5 }), Rigs.Six)
            {
                Imus = new() { RateHz = 30, Heading = heading, ErrorScale = statesHold ? 1 : 0.2 },
                GivesLengths = false,
            },
        ],
    };

    /// <summary>Adds a second person, with the same kind of sensors unless others are given.</summary>
    public static Scene WithPartner(Scene scene, IMotion? motion = null, ImuOptions? imus = null) => scene with
    {
        Subjects =
        [
            scene.Subjects[0],
            new("ben", motion ?? new Performer(new() { Seed = 5 }), Rigs.Six) { Imus = imus ?? scene.Subjects[0].Imus },
        ],
    };

    /// <summary>The mean distance from the true joints, once the pelvises are at one place and face one way.</summary>
    public static double ErrorMeters(Scene scene, IEnumerable<SubjectPose> poses) => poses.Average(pose =>
    {
        static IEnumerable<Vector3D> Local(Pose body) => body.Positions.Select(at =>
            Rotation.AboutY(-body.WorldFrom(Joint.Pelvis).YawRadians) * (at - body.Position(Joint.Pelvis)));
        return Local(pose.Pose).Zip(Local(scene.TruePose(pose.SubjectIndex, pose.TimeSeconds)), (a, b) => (a - b).Length).Average();
    });

    /// <summary>Ticks until this time, or to the end of the input.</summary>
    public void RunUntil(double seconds = double.PositiveInfinity)
    {
        while (Pipeline.NextTickSeconds < seconds && Pipeline.Tick())
        {
            if (subscription.Reader.TryRead(out var frame))
                Sent.AddRange(frame.Poses);
            PipelineRig.AdvanceToTick(Pipeline, Time);
        }
    }

    public void Request(ControlAction action, int subjectIndex = 0) => _ = Pipeline.ControlAsync(action, [subjectIndex], default);

    /// <summary>Runs to the end, and opens what was recorded.</summary>
    public async Task<Recording> FinishAsync()
    {
        RunUntil();
        Pipeline.Finish();
        await Recorder.DisposeAsync();
        return Recording.TryOpen(Path)!;
    }

    public async ValueTask DisposeAsync()
    {
        await Recorder.DisposeAsync();
        subscription.Dispose();
        Pipeline.Dispose();
        tracker.Dispose();
        Folder.Dispose();
    }
}
