using VipLive.Body;
using VipLive.Fusion.Measurements.Inertial;
using VipLive.Fusion.Model;
using VipLive.Fusion.Smoothing;
using VipLive.Fusion.Stretches;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>Input that no reader lets through stands in for faults inside the estimator.</summary>
public sealed class FailureTests
{
    private static readonly TimeRange Spoiled = new(3, 3.2);

    [Fact]
    public void A_refinement_says_where_its_solves_failed_and_marks_those_poses()
    {
        var scene = Scenes.Of(Rigs.Six);
        var huge = new Vector3D(double.MaxValue, 0, 0);
        var take = scene.ToTake(16)
            .WithSamples((_, sample) => IsSpoiled(sample) ? sample with { SpecificForce = huge } : sample);

        var solved = Solved.Refined(take);

        Assert.Contains(
            solved.Notes, note => note.Contains("could not solve the motion between 0.0", StringComparison.Ordinal));
        Assert.Contains(
            solved.Notes, note => note.StartsWith("The solver failed between 0.0", StringComparison.Ordinal));
        Assert.All(solved.Between(Spoiled.StartSeconds, Spoiled.EndSeconds), pose =>
            Assert.Equal(TrackingState.Lost, pose.State));
        Assert.All(solved.Between(10, 16), pose => Assert.Equal(TrackingState.Tracking, pose.State));
        Assert.All(solved.Poses, pose => Assert.True(pose.Pose.Positions.All(at => at.IsFinite)));
        Assert.InRange(solved.Score(scene, fromSeconds: 10).PaMillimeters, 0, 80);
    }

    [Fact]
    public void Numbers_that_overflow_restart_that_subject_alone_and_say_so()
    {
        var scene = Scenes.Of(Rigs.Six) with
        {
            Subjects = [new("a", Scenes.Performer(), Rigs.Six), new("b", Scenes.Performer(1), Rigs.Six)],
        };
        var huge = new Vector3D(double.MaxValue, 0, 0);
        var take = scene
            .ToTake(8)
            .WithSamples((imu, sample) =>
                imu < Rigs.Six.Count && IsSpoiled(sample) ? sample with { SpecificForce = huge } : sample);
        var ticks = Track(take);

        Assert.Contains(ticks, tick => tick.Status.Subjects[0].Message == Failures.Solver);
        Assert.DoesNotContain(ticks, tick => tick.Status.Subjects[1].Message == Failures.Solver);
        Assert.Contains(
            ticks, tick => tick.Result.Newest is [{ State: TrackingState.Lost }, { State: TrackingState.Tracking }]);
        AssertRecovered(scene, ticks, fromSeconds: 6);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Exceptions_in_association_and_calibration_are_reported_and_both_work_again()
    {
        var scene = Scenes.Of(Rigs.Ten).Filmed(new() { GivesPose = true });
        var take = scene.ToTake(12);
        var pictures =
            take.KeypointFrames[0].Select(frame => IsSpoiled(frame) ? frame with { People = [null!] } : frame);
        var ticks = Track(take with { KeypointFrames = [[.. pictures]] });

        var failures = ticks.SelectMany(tick => tick.Result.Failures, (_, failure) => failure.Message).ToList();
        Assert.Contains(failures, failure => failure.StartsWith(Failures.Association, StringComparison.Ordinal));
        Assert.Contains(failures, failure => failure.StartsWith(Failures.Calibration, StringComparison.Ordinal));
        AssertRecovered(scene, ticks, fromSeconds: 9);
        Assert.True(ticks[^1].Status.Subjects[0].IsInView);
        Assert.NotSame(ticks[^90].Status.Calibration, ticks[^1].Status.Calibration);
    }

    [Fact]
    public void A_round_whose_result_is_not_finite_fails_and_the_next_goes_on_from_the_last_good_constants()
    {
        var problem = new Problem(Scenes.Of(Rigs.Six).Session, TrackingMethod.Default);
        var rounds = new CalibrationRounds(problem, threadCount: 1);
        var heading = problem.Layout.Imu(0).Heading;
        StretchRequest[] Request(double startSeconds, params ConstantPrior[] restarts) =>
        [
            new(
                Stretch.TimesOf(new(startSeconds, startSeconds + 1)),
                problem.CreateEvidence(),
                restarts,
                [[new(isPerson: true)]],
                Regrows: false),
        ];

        rounds.Run(Request(0, new ConstantPrior(heading, 0.7, 0.1)));
        Assert.Throws<ArithmeticException>(() => rounds.Run(Request(1, new ConstantPrior(heading, double.NaN, 0.1))));
        var values = rounds.Run(Request(2)).Constants.Values;
        Assert.All(values, value => Assert.True(double.IsFinite(value)));
        Assert.Equal(0.7, values[heading], 1e-3);
    }

    private static bool IsSpoiled(IStamped reading) =>
        reading.TimeSeconds > Spoiled.StartSeconds && reading.TimeSeconds < Spoiled.EndSeconds;

    private static List<(TickResult Result, TrackerStatus Status)> Track(Take take)
    {
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);
        return [.. TakeTracker.Run(take, tracker).Select(result => (result, tracker.Status()))];
    }

    private static void AssertRecovered(
        Scene scene, List<(TickResult Result, TrackerStatus Status)> ticks, double fromSeconds)
    {
        var results =
            ticks.ConvertAll(tick => tick.Result).SkipWhile(result => result.Newest.Count == 0).SkipLast(1).ToList();
        Assert.All(results, result => Assert.Equal(scene.Subjects.Count, result.Newest.Count));
        Assert.All(
            results.SelectMany(result => result.Newest.Concat(result.Smoothed)),
            pose => Assert.True(
                pose.Pose.Positions.All(at => at.IsFinite) && pose.Pose.WorldFromBone.All(turn => turn.IsFinite)));

        // Distances between joints do not depend on where the tracker puts the world.
        static double Reach(Pose pose) => (pose.Position(Joint.LeftWrist) - pose.Position(Joint.RightAnkle)).Length;
        var late = results.FindAll(result => result.Newest[0].TimeSeconds > fromSeconds);
        Assert.All(late, result => Assert.Empty(result.Failures));
        var errors = late.Select(
            result => Reach(result.Newest[0].Pose) - Reach(scene.TruePose(0, result.Newest[0].TimeSeconds)));
        Assert.InRange(errors.Average(Math.Abs), 0, 0.1);
    }
}
