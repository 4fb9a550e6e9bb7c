using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

/// <summary>
/// Every kind of rig and method, live and refined. The bounds catch a broken fit; they are not accuracy targets.
/// </summary>
[Trait("Length", "Long")]
public sealed class RigTests
{
    private const double Seconds = 4;

    public static TheoryData<string> Methods => [.. Enum.GetNames<TrackingMethod>()];

    [Theory]
    [InlineData("Pelvis")]
    [InlineData("Head")]
    [InlineData("RightHand")]
    [InlineData("LeftFoot")]
    [InlineData("LeftShoulder RightThigh")]
    [InlineData("Head LeftHand RightHand")]
    [InlineData("LeftUpperArm LeftForearm LeftThigh LeftShank")]
    [InlineData("Chest LeftThigh RightThigh LeftShank RightShank")]
    [InlineData("")]
    public void AnySubsetOfSensorsGivesAWholeSkeleton(string segments)
    {
        var rig = segments.Length > 0 ? [.. segments.Split(' ').Select(Enum.Parse<Segment>)] : Rigs.Seventeen;

        AssertTracks(Scenes.Of(rig) with { RateHz = 20 }, 3.2, paMillimeters: rig.Count > 5 ? 60 : 250);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void EachMethodTracks(string method) =>
        AssertTracks(Scenes.Of(Rigs.Ten).Filmed(), Seconds, paMillimeters: 70, Enum.Parse<TrackingMethod>(method));

    [Theory]
    [InlineData(30, 100)]
    [InlineData(120, 120)]
    [InlineData(120, 25)]
    [InlineData(10, 400)]
    public void PosesComeAtTheSessionsRateWhateverTheSensorsRunAt(double rateHz, double sensorHz)
    {
        var scene = Scenes.Of(Rigs.Ten, new() { RateHz = sensorHz, StampJitterSeconds = 0.001 });
        var subject = scene.Subjects[0] with
        {
            OtherImus = new Dictionary<Segment, ImuOptions> { [Segment.LeftShank] = new() { RateHz = 47 } },
        };

        AssertTracks(scene with { RateHz = rateHz, Subjects = [subject] }, Seconds, paMillimeters: 70);
    }

    [Fact]
    public void SensorsWithoutAccelerationStillCarryTheWalk()
    {
        var scene = Scenes.Of(Rigs.Ten, new() { HasAcceleration = false });

        Assert.All(AssertTracks(scene, 5, paMillimeters: 70), solved =>
        {
            Assert.InRange(solved.Score(scene).RootMillimeters, 0, 200);
            Assert.All(solved.Calibration.Imus, imu => Assert.Null(imu!.AccelerationFit));
        });
    }

    [Fact]
    public void CalibratedCamerasAloneTrackTheSubjectAndNotABystander()
    {
        var scene = Scenes.Of([]).Surrounded() with
        {
            Bystanders = [new Performer(new() { Seed = 5, StageCenter = new(3.6, 0, 1) })],
        };
        var truth = scene.TrueAssignments(Seconds).ToHashSet();

        Assert.All(AssertTracks(scene, Seconds, paMillimeters: 60), solved =>
        {
            var (precision, recall) = Scorer.Compare(truth, solved.Assignments.ToHashSet());
            Assert.InRange(precision, 99, 100);
            Assert.InRange(recall, 80, 100);
            Near.Equal(
                scene.TruePose(0, solved.Poses[^1].TimeSeconds).Positions[0], solved.Poses[^1].Pose.Positions[0], 0.15);
        });
    }

    [Fact]
    public void ASubjectWhoWearsNothingAndIsOutOfSightDoesNotStopTheOthers()
    {
        var scene = Scenes.Of(Rigs.Six).Surrounded();
        var blind =
            scene.Cameras.Select((camera, index) => camera with { BlindPeriods = index > 0 ? [new(0, 10)] : [] });
        var absent = new SceneSubject("b", new Performer(new() { StageCenter = new(0, 0, 40) }), []);

        AssertTracks(
            scene with { Subjects = [scene.Subjects[0], absent], Cameras = [.. blind] }, 3.2, paMillimeters: 90);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LegsDoNotFollowLabelsThatSwapForTenPictures(bool isLive)
    {
        var take = Scenes.Of(Rigs.Six).Filmed(new() { Position = new(-4.5, 1.2, 2) }).ToTake(4.5);
        static Detection Swapped(Detection person) => new([.. person.Keypoints.Select((point, index) =>
            (Landmark)index >= Landmark.LeftHip ? person.Keypoints[(int)((Landmark)index).Mirror()] : point)]);
        var pictures = take.KeypointFrames[0].Select(picture => picture.Index is >= 105 and < 115
            ? picture with { People = [.. picture.People.Select(Swapped)] }
            : picture);

        var clean = Solved.Of(take, isLive);
        var swapped = Solved.Of(take with { KeypointFrames = [[.. pictures]] }, isLive);

        Assert.Contains(clean.Assignments, assignment => assignment.FrameIndex is >= 105 and < 115);
        Joint[] legs = [Joint.LeftKnee, Joint.LeftAnkle, Joint.RightKnee, Joint.RightAnkle];
        Assert.All(clean.Poses.Zip(swapped.Poses), pair => Assert.All(legs, joint =>
            Near.Equal(FromPelvis(pair.First.Pose, joint), FromPelvis(pair.Second.Pose, joint), 0.04)));
    }

    private static Vector3D FromPelvis(Pose pose, Joint joint) => pose.Position(joint) - pose.Position(Joint.Pelvis);

    private static Solved[] AssertTracks(
        Scene scene, double seconds, double paMillimeters, TrackingMethod method = TrackingMethod.Default)
    {
        var take = scene.ToTake(seconds);
        Solved[] results = [Solved.Live(take, method), Solved.Refined(take, method)];
        Assert.All(results, solved =>
        {
            solved.AssertWhole(scene, seconds);
            Assert.InRange(solved.Score(scene).PaMillimeters, 0, paMillimeters);
        });
        return results;
    }
}
