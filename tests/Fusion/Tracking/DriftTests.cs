using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>
/// Faults that take users many minutes to meet. To be quick, these scenes last seconds and drift many times faster than
/// real sensors do. The drift benchmark runs a whole hour at a real rate.
/// </summary>
[Trait("Length", "Long")]
public sealed class DriftTests
{
    private static readonly ImuOptions Drifting =
        new() { Heading = HeadingKind.Free, DriftDegreesPerMinute = 30, RateHz = 30 };

    /// <summary>Half a minute at 10 to 30 degrees a minute stands in for half an hour at 0.5 to 2.</summary>
    [Fact]
    public void HeadingsStayBoundedWhileSeatedInView()
    {
        var seated = new Posing(isWalking: false, (time, joint, own) => Rotation.Slerp(own, joint switch
        {
            Joint.LeftHip or Joint.RightHip => Rotation.AboutX(-1.4),
            Joint.LeftKnee or Joint.RightKnee => Rotation.AboutX(1.4),
            Joint.LeftShoulder or Joint.RightShoulder =>
                Posing.Sided(joint, Rotation.AboutZ(-1.1 + 0.15 * Math.Sin(time))),
            Joint.LeftElbow or Joint.RightElbow =>
                Posing.Sided(joint, Rotation.AboutY(-1.3 + 0.3 * Math.Sin(1.7 * time))),
            _ => own,
        }, Curves.Ease(time, 1, 3)));
        var scene =
            Scenes.Of(Rigs.Ten, Drifting, seated).Filmed(new() { Position = new(0.5, 1.4, 3) }) with { RateHz = 15 };

        // One camera sees a seated person's headings only weakly, so a single draw of the errors says little.
        var (first, last, uncorrected) = (0.0, 0.0, 0.0);
        foreach (var drawn in Enumerable.Range(0, 3).Select(seed => scene with { Seed = seed }))
        {
            var take = drawn.ToTake(30);
            var solved = Solved.Live(take);
            first += solved.Score(drawn, 5, 10).PaMillimeters;
            last += solved.Score(drawn, 25).PaMillimeters;
            uncorrected += Solved.Live(take, TrackingMethod.InertialTracker).Score(drawn, 25).PaMillimeters;
        }

        Assert.InRange(last, 0, 1.05 * first);
        Assert.InRange(last, 0, 0.7 * uncorrected);
    }

    /// <summary>Twelve seconds out of view at 10 to 30 degrees a minute stand in for a minute at 2 to 6.</summary>
    [Fact]
    public void AfterAnAbsenceTheErrorShrinksAgainWithoutAJump()
    {
        var scene = Scenes.Of(Rigs.Eight, Drifting).Filmed(new() { BlindPeriods = [new(8, 20)] });

        var solved = Solved.Live(scene.ToTake(26));

        Assert.DoesNotContain(solved.Between(9, 20), pose => pose.IsInView);
        Assert.InRange(solved.Score(scene, 23).PaMillimeters, 0, solved.Score(scene, 17, 20).PaMillimeters);
        var around = solved.Between(19, 26);
        static double Moved(Pose from, Pose to, Joint joint) => (to.Position(joint) - from.Position(joint)).Length;
        var jumps =
            from pair in around.Zip(around.Skip(1))
            let truth = (First: scene.TruePose(0, pair.First.TimeSeconds), Second: scene.TruePose(
                0, pair.Second.TimeSeconds))
            from joint in (Joint[])[Joint.Pelvis, Joint.Head, Joint.LeftKnee, Joint.RightKnee]
            select Moved(pair.First.Pose, pair.Second.Pose, joint) - Moved(truth.First, truth.Second, joint);
        Assert.InRange(jumps.Max(), 0, 0.06);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SensorsWithTheirOwnHeadingZerosTurnAFullCircleAsOneBody(bool isLive)
    {
        var turn = Posing.Turning(Joint.Pelvis, time => Rotation.AboutY(Math.Tau * Curves.Ease(time, 1.2, 4.5)));
        var scene = Scenes.Of(Rigs.Ten, new() { Heading = HeadingKind.Free }, turn);

        var solved = Solved.Of(scene.ToTake(5), isLive);

        var yaws = solved.Between(1, 5).ConvertAll(pose => pose.Pose.WorldFrom(Joint.Pelvis).YawRadians);
        Assert.Equal(
            Math.Tau, yaws.Zip(yaws.Skip(1), (from, to) => Math.IEEERemainder(to - from, Math.Tau)).Sum(), 0.15);
        Assert.InRange(solved.Score(scene, 1).PaMillimeters, 0, 70);
    }

    /// <summary>One lap of 7.5 m stands in for ten: without a camera, each lap adds about the same.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WithLegsStatedTooLongALapStillClosesAndFeetStayPlanted(bool isLive)
    {
        var performer = Scenes.Performer();
        var lapSeconds = 12.0;
        var scene = Scenes.Of(Rigs.Seven, motion: performer);
        var take = scene.ToTake(lapSeconds);
        var subject = take.Session.Subjects[0];
        subject = subject with
        {
            Lengths =
                subject.Lengths with { Thigh = 1.08 * subject.Lengths.Thigh, Shank = 1.08 * subject.Lengths.Shank },
        };

        var poses = Solved.Of(take with { Session = take.Session with { Subjects = [subject] } }, isLive)
            .Between(2, lapSeconds);

        static double Apart(Pose from, Pose to, Joint joint) =>
            (to.Position(joint) - from.Position(joint)).Horizontal.Length;
        Assert.InRange(Apart(performer.PoseAt(2), performer.PoseAt(lapSeconds), Joint.Pelvis), 0, 0.1);
        bool IsPlanted(SubjectPose pose) =>
            performer.ContactsAt(pose.TimeSeconds) is { LeftHeel: true, LeftBall: true };
        var slide = poses.Zip(poses.Skip(1)).Where(pair => IsPlanted(pair.First) && IsPlanted(pair.Second))
            .Average(pair => Apart(pair.First.Pose, pair.Second.Pose, Joint.LeftAnkle) * scene.RateHz);
        var closureMeters = Apart(poses[0].Pose, poses[^1].Pose, Joint.Pelvis);
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"The lap closes to {closureMeters:0.00} m, and a planted foot slides at {slide:0.00} m/s.");
        Assert.InRange(closureMeters, 0, 0.5);
        Assert.InRange(slide, 0, isLive ? 0.25 : 0.1);
    }
}
