using VipLive.Body;

namespace VipLive.Simulation.Tests;

public sealed class PerformerTests
{
    private const double Tick = 1.0 / 120;

    private static IEnumerable<double> Times(Performer performer) =>
        Enumerable.Range(0, (int)((performer.RoutineStartSeconds + performer.RoutineSeconds + 2) / Tick)).Select(frame => frame * Tick);

    [Theory]
    [InlineData(1.2)]
    [InlineData(1.75)]
    [InlineData(2.1)]
    public void Planted_feet_stay_on_one_spot_of_the_floor_and_no_foot_goes_through_it(double heightMeters)
    {
        var performer = new Performer(new() { HeightMeters = heightMeters, FacingRadians = 2 });
        var heel = performer.Proportions.HeelFromAnkle;
        var ball = performer.Proportions.BallFromAnkle;
        var planted = new Vector3D?[4];
        foreach (var time in Times(performer))
        {
            var pose = performer.PoseAt(time);
            var contacts = performer.ContactsAt(time);
            bool[] isDown = [contacts.LeftHeel, contacts.LeftBall, contacts.RightHeel, contacts.RightBall];
            for (var index = 0; index < 4; index++)
            {
                var point = pose.Locate(index < 2 ? Joint.LeftAnkle : Joint.RightAnkle, index % 2 == 0 ? heel : ball);
                Assert.True(point.Y > -0.002, $"Point {index} is at {point} at {time} s.");
                planted[index] = isDown[index] ? planted[index] ?? point.Horizontal : null;
                Assert.True(planted[index] is not { } spot || (spot - point).Length < 0.005, $"Point {index} is off its spot at {time} s.");
            }
        }
    }

    [Fact]
    public void It_keeps_within_the_joint_limits_and_never_jolts()
    {
        var performer = new Performer();
        foreach (var time in Times(performer))
        {
            var before = performer.PoseAt(time - Tick);
            var now = performer.PoseAt(time);
            var after = performer.PoseAt(time + Tick);
            foreach (var (index, value) in PosePrior.CoordinatesOf(now).Index())
                Assert.InRange(value, PosePrior.Learned.Lower[index], PosePrior.Learned.Upper[index]);
            foreach (var joint in Skeleton.Joints)
            {
                var acceleration = (before.Position(joint) + after.Position(joint) - now.Position(joint) * 2).Length / (Tick * Tick);
                Assert.True(acceleration < 200, $"{joint} accelerates at {acceleration} m/s² at {time} s.");
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_calibration_pose_is_held_as_badly_as_asked(bool isTPose)
    {
        var options = new PerformerOptions { HeldPose = isTPose ? CalibrationPose.TPose : CalibrationPose.NPose, FacingRadians = 1 };
        Rotation Asked(Joint joint) => Rotation.AboutY(1) * options.HeldPose.WorldFrom(joint);

        var perfect = new Performer(options with { PoseErrorScale = 0, AnatomyScale = 0 }).PoseAt(1);
        Assert.All(Skeleton.Joints, joint => Near.Equal(Asked(joint), perfect.WorldFrom(joint), 1e-6));
        var usual = new Performer(options).PoseAt(1);
        Assert.InRange(double.RadiansToDegrees(Asked(Joint.LeftShoulder).AngleTo(usual.WorldFrom(Joint.LeftShoulder))), 4, 35);
    }

    [Fact]
    public void Shoulders_rise_with_the_arms()
    {
        static double ShoulderMeters(CalibrationPose pose) =>
            new Performer(new() { HeldPose = pose, PoseErrorScale = 0 }).PoseAt(1).Position(Joint.RightShoulder).Y;

        Assert.InRange(ShoulderMeters(CalibrationPose.TPose) - ShoulderMeters(CalibrationPose.NPose), 0.01, 0.04);
    }

    [Fact]
    public void Steps_and_jumps_are_when_the_feet_leave_the_floor()
    {
        var performer = new Performer();
        var until = performer.RoutineStartSeconds + 2 * performer.RoutineSeconds;
        Assert.Equal(2 * 42, performer.Steps(until).Count());
        foreach (var (isLeft, swing) in performer.Steps(until))
        {
            var flying = performer.ContactsAt(swing.EndSeconds - 0.01);
            var landed = performer.ContactsAt(swing.EndSeconds + 0.01);
            Assert.Equal((!isLeft, isLeft), (flying.Left, flying.Right));
            Assert.True(isLeft ? landed.LeftHeel : landed.RightHeel);
        }

        Assert.Equal(4, performer.Jumps(until).Count());
        foreach (var (flight, riseMeters) in performer.Jumps(until))
        {
            double Hips(double time) => performer.PoseAt(time).Position(Joint.LeftHip).Y;
            var top = flight.StartSeconds + flight.DurationSeconds / 2;
            Assert.Equal(default, performer.ContactsAt(top));
            Assert.Equal(riseMeters, Hips(top) - Hips(flight.StartSeconds), 1e-6);
            Assert.Equal(riseMeters, 9.81 * flight.DurationSeconds * flight.DurationSeconds / 8, 1e-6);
        }
    }
}
