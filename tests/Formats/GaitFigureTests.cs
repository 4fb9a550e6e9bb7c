using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;
using VipLive.Simulation.Performing;

namespace VipLive.Formats.Tests;

/// <summary>What is averaged, and how sure the result is, on poses that are known exactly.</summary>
public sealed class GaitFigureTests
{
    private const int StepCount = 12;
    private const double StepMeters = 0.6;
    private const double Meters = StepMeters * (StepCount - 1.6);

    private static readonly Proportions Body = Proportions.FromHeight(1.75);
    private static readonly Puppet Puppet = new(Body, toeOutDegrees: 0);

    [Fact]
    public void A_walk_has_the_figures_that_it_was_made_with()
    {
        var motion = Motion(Walk(progress => new(Vector3D.UnitX * Meters * progress, Math.PI / 2)));
        var summary = SubjectSummary.Of(motion);

        (string Column, double Value, double Tolerance)[] known =
        [
            ("step_length_left_m", StepMeters, 0.01),
            ("step_length_right_m", StepMeters, 0.01),
            ("stride_length_m", 2 * StepMeters, 0.02),
            ("step_width_m", 2 * Body[Joint.LeftHip].X, 0.002),
            ("speed_m_s", StepMeters / 0.58, 0.02),
            ("cadence_per_min", 60 / 0.58, 0.3),
            ("stance_left_pct", 100 * 0.70 / 1.16, 1),
            ("double_support_pct", 100 * 0.24 / 1.16, 2),
            ("pelvis_rotation_stride_range_deg", 10, 1),
            ("pelvis_obliquity_stride_range_deg", 4, 0.5),
        ];
        Assert.All(known, each => Assert.Equal(each.Value, summary[each.Column].Value!.Value, each.Tolerance));
        Assert.Null(summary["flight_time_left_s"].Value);
        Assert.Null(summary["knee_flexion_repetition_range_left_deg"].Value);
        Assert.DoesNotContain(
            summary.Figures, figure => figure is { Side: FigureSide.Asymmetry, ExceedsUncertainty: true });
        Assert.Equal(
            SubjectSummary.Empty.Figures.Select(figure => figure.Column), summary.Figures.Select(figure => figure.Column));
        Assert.Distinct(summary.Figures.Select(figure => figure.Column));

        // The left side of the pelvis leads when the left foot lands.
        var left = motion.Events.Gaits.Single().First(step => step.IsLeft);
        var rotation = ReportedAngle.PelvisRotation;
        Assert.Equal(5, rotation.LeftSign!.Value * motion.Cycle(rotation, left)[^1], 1.0);
    }

    [Theory]
    [InlineData(180, "backward")]
    [InlineData(90, "sideways")]
    public void Steps_that_are_not_forwards_are_not_averaged(double facingDegrees, string kind)
    {
        var motion =
            Motion(Walk(progress => new(Vector3D.UnitZ * 4 * progress, double.DegreesToRadians(facingDegrees))));

        Assert.Equal(
            [kind], motion.Events.Steps.Where(step => step.Travels).Select(step => step.Kind.Name()).Distinct());
        Assert.Null(SubjectSummary.Of(motion)["step_length_left_m"].Value);
    }

    [Fact]
    public void A_corner_and_the_first_and_last_steps_are_left_out_of_the_means()
    {
        static Placement Corner(double progress)
        {
            // Two straights, joined by a quarter of a circle with a radius of 1 m.
            var beyond = Meters * progress - 3.5;
            var yaw = Math.Clamp(beyond, 0, Math.PI / 2);
            var onArc = new Vector3D(1 - Math.Cos(yaw), 0, Math.Sin(yaw));
            return new(onArc + Rotation.AboutY(yaw) * Vector3D.UnitZ * (beyond - yaw), yaw);
        }

        var motion = Motion(Walk(Corner));

        var kinds = string.Join(' ', motion.Events.Steps.Select(step => step.Kind.Name()));
        Assert.Matches("^short starting starting( steady)+( turning){3,}( stopping| short)+$", kinds);
        Assert.Equal(StepMeters, SubjectSummary.Of(motion)["step_length_left_m"].Value!.Value, 0.01);
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.08, true)]
    public void A_limp_is_called_an_asymmetry_only_beyond_its_uncertainty(double aheadMeters, bool isCalled)
    {
        var walk = Walk(progress => new(Vector3D.UnitZ * Meters * progress, 0));
        Placement Ahead(Placement place) => new(place.Locate(new(0, 0, aheadMeters)), 0);
        Posture Limp(Posture posture) => posture with
        {
            Drop = posture.Drop + 0.03,
            LeftFoot = posture.LeftFoot with { Stance = Ahead(posture.LeftFoot.Stance) },
        };

        var asymmetry = SubjectSummary.Of(Motion(walk.ConvertAll(Limp)))["step_length_asymmetry_pct"];

        Assert.Equal(200 * aheadMeters / StepMeters, asymmetry.Value!.Value, 2.0);
        Assert.Equal(isCalled, asymmetry.ExceedsUncertainty);
    }

    [Fact]
    public void Uncertainty_is_student_s_interval_with_the_method_s_error()
    {
        // Five values a side, with a deviation of √2.5. Tables give t = 2.306 for eight degrees of freedom.
        var measure = new Measure("length", "Length", "m") { SharedError = _ => 3, SideError = _ => 1 };
        var figures =
            measure.Sides(isLeft => [.. Enumerable.Range(isLeft ? 9 : 7, 5).Select(value => (double?)value), null]);

        var own = double.Hypot(2.306 * Math.Sqrt(2.5 / 5), 1);
        Assert.Equal((11, 5), (figures[0].Value!.Value, figures[0].Count));
        Assert.Equal(double.Hypot(own, 3), figures[0].Uncertainty!.Value, 0.001);
        Assert.Equal(20, figures[2].Value!.Value, 1e-9);
        Assert.Equal(10 * Math.Sqrt(2) * own, figures[2].Uncertainty!.Value, 0.01);
        Assert.Null(measure.Mean([1]).Uncertainty);
    }

    [Fact]
    public void Each_squat_has_its_range_and_the_deepest_does_not_stand_for_all()
    {
        double[] depths = [0.3, 0.4, 0.3];
        Posture Squat(double depth)
        {
            var posture = Posture.Standing(default);
            posture.Crouch(depth, Puppet.LegMeters);
            return posture;
        }

        double Knee(double depth) => new JointAngles(Puppet.Solve(Squat(depth)))[LimbAngle.KneeFlexion, isLeft: true];
        double Depth(int frame) => depths[frame / 120] * Math.Pow(double.SinPi(frame / 120.0), 2);
        var motion = Motion([.. Enumerable.Range(0, 360).Select(Depth).Select(Squat)]);

        var range = SubjectSummary.Of(motion)["knee_flexion_repetition_range_left_deg"];
        Assert.Equal(3, range.Count);
        Assert.Equal(depths.Average(Knee) - Knee(0), range.Value!.Value, 0.5);
        using var file = new StringWriter();
        new MotionRanges(motion).WriteCsv(file);
        Assert.Contains("repetition,knee_flexion,right,2.000,4.000,", file.ToString());
    }

    [Fact]
    public void Without_a_calibration_pose_quiet_standing_is_the_zero_and_a_held_squat_is_not()
    {
        var squat = Posture.Standing(default) with { Drop = 0.2 };
        var poses = Poses([.. Enumerable.Repeat(squat, 200), .. Enumerable.Repeat(Posture.Standing(default), 60)]);
        var take = new Take(new() { Subjects = [new() { Id = "a", HeightMeters = 1.75 }] }, [], []);
        StandingPosture Find(List<SubjectPose> seen) =>
            StandingPosture.Of(take, new([seen], [], new([Body], [], []), new([])), 0);

        var knee = JointAngles.IndexOf(LimbAngle.KneeFlexion, isLeft: true);
        Assert.InRange(Find(poses)[knee], 8, 14);
        Assert.Equal(0, Find(poses).Degrees(poses[^1].Pose)[knee], 1e-6);
        Assert.Same(StandingPosture.Straight, Find(poses[..200]));
    }

    [Fact]
    public void The_pelvis_s_tilt_and_obliquity_do_not_depend_on_its_heading()
    {
        var pelvis = Rotation.AboutY(2.5) * Rotation.AboutZ(0.1) * Rotation.AboutX(0.2);
        var pose = Pose.FromWorldRotations(Body, default, [.. Skeleton.Joints.Select(_ => pelvis)]);

        var (tilt, obliquity, heading) = PelvisAngles.Of(pose);

        Near.Equal(new Vector3D(0.2, 0.1, 2.5), new Vector3D(tilt, obliquity, heading) * (Math.PI / 180));
        Assert.True(pose.Position(Joint.LeftHip).Y > pose.Position(Joint.RightHip).Y);
    }

    private static List<Posture> Walk(Func<double, Placement> path)
    {
        var walk = new Stepping(path, StepCount, 1, Puppet.LegMeters);
        return [.. Enumerable.Range(0, (int)(60 * walk.DurationSeconds)).Select(frame => walk.At(frame / 60.0))];
    }

    private static List<SubjectPose> Poses(List<Posture> postures) =>
    [
        .. postures.Select((posture, frame) => new SubjectPose(
            0,
            frame / 60.0,
            Puppet.Solve(posture),
            new(
                posture.LeftFoot.IsHeelDown,
                posture.LeftFoot.IsBallDown,
                posture.RightFoot.IsHeelDown,
                posture.RightFoot.IsBallDown),
            TrackingState.Tracking,
            false)),
    ];

    private static SubjectMotion Motion(List<Posture> postures) =>
        new(Poses(postures), Body, 0) { Coverage = new(Rigs.Seven.ToHashSet(), WasFilmed: false) };
}
