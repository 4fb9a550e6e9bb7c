using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Realtime.Tests;

/// <summary>A pipeline whose clock and ticks the test owns.</summary>
internal sealed class PipelineRig : IDisposable
{
    public const double StartSeconds = 1000;

    public static readonly Session Session = new()
    {
        RateHz = 50,
        Subjects = [new() { Id = "ana", HeightMeters = 1.6 }, new() { Id = "bø", HeightMeters = 1.9 }],
        Imus = [new() { Id = "hips", SubjectIndex = 0 }, new() { Id = "leg", SubjectIndex = 1, Segment = Segment.LeftThigh }],
        Cameras = [new() { Id = "front", Size = new(1280, 720) }],
    };

    public PipelineRig(int? uncalibratedSubject = null, IPipelineObserver? observer = null)
    {
        Tracker = new(Session) { UncalibratedSubject = uncalibratedSubject };
        Pipeline = new(Session, Tracker, new(Time, StartSeconds), observer);
        Pipeline.Clock.Start();
    }

    public FakeTimeProvider Time { get; } = new();
    public ScriptedTracker Tracker { get; }
    public LivePipeline Pipeline { get; }

    public static IEnumerable<ImuSample> Samples(double rateHz, int count) =>
        Enumerable.Range(0, count).Select(index => new ImuSample(StartSeconds + index / rateHz, Rotation.Identity, null));

    /// <summary>Lets time pass until the pipeline's next tick, unless that is overdue.</summary>
    public static void AdvanceToTick(LivePipeline pipeline, FakeTimeProvider time) =>
        time.Advance(TimeSpan.FromSeconds(Math.Max(0, pipeline.NextTickSeconds - pipeline.Clock.NowSeconds)));

    /// <summary>Queues what fits in the channels, which is all of it.</summary>
    public void Play(ISource source) => Assert.True(source.RunAsync(Pipeline.Intake, default).IsCompletedSuccessfully);

    /// <summary>Runs this many ticks, or fewer if the input ends.</summary>
    public void Run(int tickCount)
    {
        for (var tick = 0; tick < tickCount; tick++)
        {
            AdvanceToTick(Pipeline, Time);
            if (!Pipeline.Tick())
                return;
        }
    }

    public void Dispose() => Pipeline.Dispose();
}
