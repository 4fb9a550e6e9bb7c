using Microsoft.Extensions.Time.Testing;
using VipLive.Acquisition;
using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime;
using VipLive.Realtime.Tests;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>The pipeline around the real tracker, on a clock that the test owns.</summary>
[Trait("Length", "Long")]
public sealed class RealPipelineTests
{
    [Fact]
    public void Played_at_its_own_pace_a_take_gives_the_poses_of_track()
    {
        var take = DemoScene.Create().ToTake(4);
        var tracked = TakeTracker.Run(take, TrackingMethod.Default).SelectMany(result => result.Newest).ToList();
        var served = Play(take).Frames.SelectMany(frame => frame.Poses).ToList();

        Assert.NotEmpty(served);
        Assert.Equal(tracked.Select(pose => pose.TimeSeconds), served.Select(pose => pose.TimeSeconds));
        Assert.Equal(tracked.SelectMany(pose => pose.Pose.Positions), served.SelectMany(pose => pose.Pose.Positions));
    }

    [Fact]
    public void After_a_pause_of_two_seconds_poses_are_finite_fresh_and_right_again()
    {
        var scene = DemoScene.Create();
        var (frames, status) = Play(scene.ToTake(8), pauseAtSeconds: 4);

        Assert.InRange(status.SkippedTickCount, 118, 120);
        Assert.InRange(status.Latency.MaximumSeconds, 0, 1 / 60.0);
        var poses = frames.SelectMany(frame => frame.Poses).ToList();
        Assert.All(poses, pose =>
            Assert.True(pose.Pose.Positions.All(at => at.IsFinite) && pose.Pose.WorldFromBone.All(turn => turn.IsFinite)));

        // Distances between joints do not depend on where the tracker puts the world.
        static double Reach(Pose pose) => (pose.Position(Joint.LeftWrist) - pose.Position(Joint.RightAnkle)).Length;
        var errors = poses.Where(pose => pose.TimeSeconds > 6.5)
            .Select(pose => Reach(pose.Pose) - Reach(scene.TruePose(0, pose.TimeSeconds)));
        Assert.InRange(errors.Average(Math.Abs), 0, 0.08);
    }

    private static (List<PoseFrame> Frames, PipelineStatus Status) Play(Take take, double pauseAtSeconds = double.PositiveInfinity)
    {
        var time = new FakeTimeProvider();
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);
        using var pipeline = new LivePipeline(take.Session, tracker, new(time, take.Span().StartSeconds));
        using var subscription = pipeline.Newest.Subscribe();
        Assert.All(Playback.Of(take), source => Assert.True(source.RunAsync(pipeline.Intake, default).IsCompletedSuccessfully));
        pipeline.Clock.Start();

        var frames = new List<PoseFrame>();
        while (pipeline.Tick())
        {
            if (subscription.Reader.TryRead(out var frame))
                frames.Add(frame);
            if (pipeline.Clock.NowSeconds >= pauseAtSeconds)
            {
                time.Advance(TimeSpan.FromSeconds(2));
                pauseAtSeconds = double.PositiveInfinity;
            }

            PipelineRig.AdvanceToTick(pipeline, time);
        }

        return (frames, pipeline.Status);
    }
}
