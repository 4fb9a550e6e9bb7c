using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Realtime.Watching;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Realtime.Tests;

public sealed class WatchingTests
{
    private const string BatchPolicy = "3";

    [Theory]
    [InlineData(3.5)]
    [InlineData(6)]
    public void The_demos_performer_holds_the_pose_well_enough_to_calibrate_again(double askedSeconds)
    {
        var scene = DemoScene.Create();
        var performer = new ObligingMotion(scene.Subjects[0].Motion);
        var before = performer.PoseAt(askedSeconds);
        performer.HoldPose();
        var take = (scene with { Subjects = [scene.Subjects[0] with { Motion = performer }] }).ToTake(askedSeconds + 4.5);
        using var tracker = new LiveTracker(take.Session, TrackingMethod.InertialTracker, BackgroundWork.Inline);

        foreach (var (tick, _) in TakeTracker.Run(take, tracker).Index())
        {
            if (tick == (int)(askedSeconds * take.Session.RateHz))
                tracker.Calibrate(0);
        }

        Assert.Equal(2, tracker.Status().Subjects[0].CalibrationCount);
        Assert.Equal(before.Positions, performer.PoseAt(askedSeconds).Positions);
    }

    [Fact]
    public async Task Imu_only_poses_start_where_the_subject_is_and_follow_the_motion_on_a_yielding_thread()
    {
        const int WatchedFromTick = 300;
        var take = DemoScene.Create().ToTake(7);
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);
        using var watched = new WatchedTracker(take.Session, TrackingMethod.Default, tracker, tracker.CalibrationInForce);
        using var ticks = TakeTracker.Run(take, watched).GetEnumerator();
        for (var tick = 0; tick < WatchedFromTick; tick++)
            ticks.MoveNext();
        var start = ticks.Current.Newest[0].Pose.Position(Joint.Pelvis);

        // The first tick starts the second tracker, which then answers each one.
        using var subscription = watched.ImuOnly.Poses.Subscribe();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        ticks.MoveNext();
        Pose ghost = null!;
        for (var tick = 0; tick < 90 && ticks.MoveNext(); tick++)
            ghost = (await subscription.Reader.ReadAsync(patience.Token)).Poses[0].Pose;

        var tracked = ticks.Current.Newest[0].Pose;
        Assert.True((ghost.Position(Joint.Pelvis) - start).Length > 0.7);
        Assert.InRange((ghost.Position(Joint.Pelvis) - tracked.Position(Joint.Pelvis)).Length, 0.001, 0.7);
        if (OperatingSystem.IsLinux())
            Assert.Equal(BatchPolicy, SchedulingPolicyOf("VipLive IMU-"));
    }

    [Fact]
    public void Each_person_in_a_picture_has_the_subject_that_tracking_gave_them()
    {
        var sightings = new RecentSightings(PipelineRig.Session);
        var frame = new KeypointFrame(7, 0, [new([]), new([]), new([])]);
        sightings.Add(new([], [], [new(0, 7, 2, 0), new(0, 6, 1, 0)]));
        sightings.Add(new([], [], [new(0, 7, 0, 1), new(1, 7, 1, 1)]));

        Assert.Equal([1, null, 0], sightings.SubjectsIn(0, frame));
    }

    /// <summary>What Linux itself says of the thread whose name begins so.</summary>
    private static string SchedulingPolicyOf(string name)
    {
        // After the name come the fields from the third on, and the policy is the 41st.
        const int PolicyField = 41 - 3;
        foreach (var thread in Directory.GetDirectories("/proc/self/task"))
        {
            try
            {
                var status = File.ReadAllText(Path.Combine(thread, "stat"));
                if (status.Contains($"({name}", StringComparison.Ordinal))
                    return status[(status.LastIndexOf(')') + 2)..].Split(' ')[PolicyField];
            }
            catch (IOException)
            {
                // Another test's thread has ended meanwhile.
            }
        }

        return "no such thread";
    }
}
