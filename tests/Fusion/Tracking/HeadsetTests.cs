using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>Six IMUs without magnetometers on trunk and legs, a headset and two controllers.</summary>
public sealed class HeadsetTests
{
    private const double Seconds = 14;

    private static readonly Scene Scene = new()
    {
        RateHz = 30,
        Held = new(0.1, 0.9),
        Subjects =
        [
            new("a", new Performer(new() { HoldSeconds = 1, HeightMeters = 1.62, FacingRadians = 2 }), Rigs.TrunkAndLegs)
            {
                Imus = new() { Heading = HeadingKind.Free },
                Tracked = Rigs.HeadAndHands,
                Trackers = new() { DelaySeconds = 0.04 },
                GivesLengths = false,
            },
        ],
    };

    private static readonly Take Take = Scene.ToTake(Seconds);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_headset_gives_the_world_and_the_height(bool isLive)
    {
        var untold = Take.Session.Subjects[0] with { HeightMeters = 1.75, IsHeightGiven = false };
        var solved = Solved.Of(Take with { Session = Take.Session with { Subjects = [untold] } }, isLive);
        Assert.InRange(WorldMeters(solved, 7, Seconds), 0, isLive ? 0.038 : 0.024);
        Assert.Equal(1.62, solved.Calibration.Subjects[0].HeightMeters, 0.04);
        Assert.Empty(solved.Notes);
    }

    /// <summary>No IMU is on the head or the hands, so this takes longer to learn.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Length", "Long")]
    public void The_delay_is_found(bool isLive) =>
        Assert.Equal(0.04, Solved.Of(Scene.ToTake(50), isLive).Calibration.Trackers[0]!.DelaySeconds, 0.012);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Length", "Long")]
    public void Live_poses_follow_a_recentring_and_refined_ones_stay_in_the_first_space(bool isLive)
    {
        var move = new FloorMove(1.2, new(0.8, 0, -0.5));
        var solved = Solved.Of(
            Changed((_, sample) => sample.TimeSeconds < 7
                ? sample
                : new(sample.TimeSeconds, move * sample.Position, move * sample.WorldFromDevice)),
            isLive);
        Assert.InRange(WorldMeters(solved, 7.1, Seconds, isLive ? move : default), 0, isLive ? 0.038 : 0.024);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Length", "Long")]
    public void A_controller_that_is_put_down_is_let_go(bool isLive)
    {
        var left = Take.TrackerSamples[1].First(sample => sample.TimeSeconds >= 4);
        var solved = Solved.Of(
            Changed((tracker, sample) =>
                tracker == 1 && sample.TimeSeconds > 4 ? left with { TimeSeconds = sample.TimeSeconds } : sample),
            isLive);
        Assert.InRange(WorldMeters(solved, 4.5, Seconds), 0, isLive ? 0.06 : 0.038);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Controllers_in_each_other_s_hands_are_not_called_good()
    {
        var (head, left, right) = (Take.TrackerSamples[0], Take.TrackerSamples[1], Take.TrackerSamples[2]);
        var solved = Solved.Refined(Take with { TrackerSamples = [head, right, left] });
        Assert.Contains(solved.Notes, note => note.Contains("hand-tracker", StringComparison.Ordinal));
    }

    private static Take Changed(Func<int, TrackerSample, TrackerSample> change) => Take with
    {
        TrackerSamples =
            [.. Take.TrackerSamples.Select((samples, tracker) => Array.ConvertAll(samples, each => change(tracker, each)))],
    };

    /// <summary>The mean error of all joints, with no alignment at all.</summary>
    private static double WorldMeters(Solved solved, double fromSeconds, double toSeconds, FloorMove move = default) =>
        solved.Between(fromSeconds, toSeconds).Average(pose => Skeleton.Joints.Average(joint =>
            (pose.Pose.Position(joint) - move * Scene.TruePose(0, pose.TimeSeconds).Position(joint)).Length));
}
