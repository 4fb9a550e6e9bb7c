using System.Numerics;
using VipLive.Body;
using VipLive.Fusion.Measurements.Keypoints;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class LiveGuaranteeTests
{
    [Fact]
    public void TheLiveSolverAllocatesNothing()
    {
        var known = new KnownScene(Scenes.Of(Rigs.Six).Filmed(), 4);
        var smoother = new FixedLagSmoother(known.Problem, known.Chain, known.Constants, known.Evidence);
        smoother.Latest(known.Chain.People[0]).CopyFrom(known.TrueState(known.Chain.People[0], 1));
        long Allocated(int firstTick, int endTick)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            var isSolved = true;
            smoother.Restart();
            for (var tick = firstTick; tick < endTick; tick++)
            {
                smoother.Append(tick / 30.0, known.Constants);
                known.Evidence.Keypoints.CompleteUntilSeconds = tick / 30.0 - 0.05;
                isSolved &= smoother.Solve();
            }

            var bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.True(isSolved);
            return bytes;
        }

        // The first ticks run the static constructors.
        Allocated(30, 80);

        Assert.Equal(0, Allocated(80, 115));
        Assert.Contains(smoother.Window.Frames.ToArray(), frame => frame.Views[0].IsPresent);
    }

    [Theory]
    [InlineData(0, 8)]
    [InlineData(0.11, 11)]
    [InlineData(1, 14)]
    public void AFrameStaysOpenUntilTheSlowestCameraHasPassedIt(double cameraLagSeconds, int openCount)
    {
        var known = new KnownScene(Scenes.Of(Rigs.Six).Filmed() with { RateHz = 60 }, 2);
        var smoother = new FixedLagSmoother(known.Problem, known.Chain, known.Constants, known.Evidence);
        smoother.Latest(known.Chain.People[0]).CopyFrom(known.TrueState(known.Chain.People[0], 1));
        for (var tick = 60; tick < 90; tick++)
        {
            smoother.Append(tick / 60.0, known.Constants);
            known.Evidence.Keypoints.CompleteUntilSeconds = tick / 60.0 - cameraLagSeconds;
            Assert.True(smoother.Solve());
        }

        Assert.Equal((15, openCount), (smoother.Window.FrameCount, smoother.OpenFrames.Length));
    }

    [Fact]
    public void TheSmoothedStreamHasWholeInstantsInOrderWhenOneSubjectsWindowRestarts()
    {
        var scene = new Scene
        {
            RateHz = 30,
            Subjects =
                [new("a", new Performer(new()), Rigs.Five), new("b", new Performer(new() { Seed = 1 }), Rigs.Five)],
        };
        using var tracker = new LiveTracker(scene.Session, TrackingMethod.InertialTracker, BackgroundWork.Inline);
        List<TickResult> ticks = [];
        foreach (var tick in TakeTracker.Run(scene.ToTake(4), tracker))
        {
            ticks.Add(tick);
            if (ticks.Count == 90)
                tracker.Smoothers[1].Restart();
        }

        static (double, int) Key(SubjectPose pose) => (pose.TimeSeconds, pose.SubjectIndex);
        Assert.Equal(2, ticks[80].Smoothed.Count);
        Assert.All(ticks[80..^1], tick => Assert.Equal([0, 1], tick.Smoothed.Select(pose => pose.SubjectIndex)));
        Assert.Equal(
            ticks.SelectMany(tick => tick.Newest).Select(Key), ticks.SelectMany(tick => tick.Smoothed).Select(Key));
    }

    [Fact]
    public void CuttingTheInputShortChangesNoPoseAlreadySent()
    {
        const double CutSeconds = 3.4;
        var scene =
            Scenes.Of(Rigs.Six, new() { RateHz = 50, StampJitterSeconds = 0.004 }).Filmed(new() { DelaySeconds = 0.1 });
        var whole = scene.ToTake(4.5);
        var cut = Solved.Live(scene.ToTake(CutSeconds));

        // This tracker is even handed every later sample and picture beforehand.
        using var tracker = new LiveTracker(whole.Session, TrackingMethod.Default, BackgroundWork.Inline);
        foreach (var (imu, samples) in whole.ImuSamples.Index())
            Array.ForEach(samples, sample => tracker.Add(new(SensorKey.Imu(imu), sample)));
        Array.ForEach(whole.KeypointFrames[0], picture => tracker.Add(new(SensorKey.Camera(0), picture)));
        var poses = TakeTracker.Run(whole, tracker).SelectMany(tick => tick.Newest).ToList();

        Assert.NotEmpty(cut.Assignments);
        Assert.InRange(cut.Poses[^1].TimeSeconds, CutSeconds - 0.1, CutSeconds);
        Assert.All(cut.Poses.Zip(poses), pair =>
        {
            Assert.Equal(pair.First.Pose.Positions, pair.Second.Pose.Positions);
            Assert.Equal(pair.First.Pose.WorldFromBone, pair.Second.Pose.WorldFromBone);
            Assert.Equal(pair.First with { Pose = pair.Second.Pose }, pair.Second);
        });
    }

    [Fact]
    public void ASwayOfThreeHertzLagsByLessThanHalfAFrame()
    {
        const double Frequency = 3 * Math.Tau;
        var sway = Posing.Turning(
            Joint.Spine1, time => Rotation.AboutZ(0.15 * Curves.Ease(time, 1, 1.5) * Math.Sin(Frequency * time)));
        var scene = Scenes.Of(Rigs.Thirteen, motion: sway) with { RateHz = 60 };

        var solved = Solved.Live(scene.ToTake(4));

        solved.AssertWhole(scene, 4);
        (double Amplitude, double Phase) Sway(Func<SubjectPose, Pose> poseOf)
        {
            var wave = solved.Between(1.999, 3.999).Aggregate(Complex.Zero, (sum, pose) => sum
                + Complex.FromPolarCoordinates(1, -Frequency * pose.TimeSeconds)
                * (poseOf(pose).Position(Joint.Head) - poseOf(pose).Position(Joint.Pelvis)).X);
            return (wave.Magnitude, wave.Phase);
        }

        var truth = Sway(pose => sway.PoseAt(pose.TimeSeconds));
        var live = Sway(pose => pose.Pose);
        Assert.Equal(0, (truth.Phase - live.Phase) / Frequency, 0.5 / scene.RateHz);
        Assert.InRange(live.Amplitude / truth.Amplitude, 0.6, 1.3);
    }
}
