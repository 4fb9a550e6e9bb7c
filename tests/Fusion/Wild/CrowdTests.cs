using VipLive.Body;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Wild;

/// <summary>Who is who. The simulated detector shuffles the people of every picture.</summary>
[Trait("Length", "Long")]
public sealed class CrowdTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BystandersWhoCrossTheWearerAreNeverTakenForThem(bool isLive)
    {
        var scene = Scenes.Of(Rigs.Six).Filmed() with
        {
            Bystanders =
            [
                Scenes.Performer(1).Ahead(2.4).Moved(time => new(2.5 - 0.6 * time, 0, 0.8)),
                Scenes.Performer(2).Ahead(5).Moved(time => new(0.5 * time - 2, 0, -1)),
            ],
        };
        var solved = Solved.Of(scene.ToTake(9), isLive);
        solved.AssertAssigned(scene.TrueAssignments(9), precision: 0.995, recall: 0.9, fromFrame: isLive ? 60 : 0);
        Assert.InRange(solved.StrayMeters(scene, new(3, 9), new(3, 9)), 0, 0.25);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ABystanderWhoStandsAsTheHiddenWearerDoesIsLeftAlone(bool isLive)
    {
        var wearer = Scenes.Performer().Until(Scenes.MovingSeconds);
        var scene = Scenes.Of(Rigs.Ten, motion: wearer).Filmed() with
        {
            Bystanders = [wearer.Ahead(10).Moved(_ => new(2, 0, 0))],
        };
        var (take, truth) = scene.Hiding(9, new(3.5, 7.5));
        Solved.Of(take, isLive).AssertAssigned(truth, precision: 1, recall: 0.9, fromFrame: 230);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACameraThatSeesOnlyBystandersIsNotLocated(bool isLive)
    {
        var scene = Scenes.Of(
            Rigs.Six, motion: new Performer(new() { HoldSeconds = 1, HeldPose = CalibrationPose.NPose })).Filmed() with
        {
            Bystanders = [Scenes.Performer(1).Until(Scenes.MovingSeconds).Ahead(10).Moved(_ => new(2, 0, 0))],
        };
        var solved = Solved.Of(scene.Hiding(5, new(0, 5)).Take, isLive);
        Assert.Empty(solved.Assignments);
        Assert.Null(solved.Calibration.Cameras[0]);
    }

    [Theory]
    [InlineData(false, false, 4)]
    [InlineData(true, false, 4)]
    [InlineData(true, true, 2)]
    public void SubjectsWhoCalibrateAlikeEndUpInOneWorld(bool isLive, bool isHandheld, int count)
    {
        Performer Person(int index) =>
            new(new()
            {
                Seed = index,
                HoldSeconds = 1 + 0.7 * index,
                FacingRadians = 1.3 * index,
                StageCenter = new(2.2 * index - 1.1 * (count - 1), 0, 0)
            });
        var motion = isHandheld ? CameraMotion.Handheld : CameraMotion.Static;
        var camera = new CameraOptions { Position = new(1, 1.5, 8), Motion = motion, Imu = isHandheld ? new() : null };
        var scene = Scenes.Of(Rigs.Six).Filmed(camera) with
        {
            Subjects =
                [.. Enumerable.Range(0, count).Select(index => new SceneSubject($"s{index}", Person(index), Rigs.Six))],
        };
        var solved = Solved.Of(scene.ToTake(8), isLive);
        solved.AssertAssigned(scene.TrueAssignments(8), precision: 0.995, recall: 0.9, fromFrame: isLive ? 195 : 0);
        var last = solved.Poses.GroupBy(pose => pose.SubjectIndex).Select(own => own.Last()).ToList();
        Vector3D True(SubjectPose pose) => scene.TruePose(pose.SubjectIndex, pose.TimeSeconds).Positions[0];
        Assert.All(
            last.Zip(last.Skip(1)),
            pair => Assert.Equal(
                (True(pair.First) - True(pair.Second)).Length,
                (pair.First.Pose.Positions[0] - pair.Second.Pose.Positions[0]).Length,
                0.35));
    }
}
