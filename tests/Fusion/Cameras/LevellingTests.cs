using VipLive.Body;
using VipLive.Fusion.Placement.Levelling;
using VipLive.Fusion.Refining;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

public sealed class LevellingTests
{
    private static readonly Rotation OnWall = Rotation.AboutX(Math.PI / 2);

    [Theory]
    [InlineData(0, 0.75, 1)]
    [InlineData(90, 1, 1)]
    [InlineData(180, -2, 1000)]
    [InlineData(12, 0, 100)]
    [InlineData(104, 2, 1 / 0.0254)]
    [InlineData(40, 0.3, 17)]
    public void UpTheFloorAndTheUnitAreFound(double tiltDegrees, double originMeters, double unitsPerMeter)
    {
        var take = Scenes.Of([]).Surrounded().ToTake(8);
        var tilt = Rotation.Exp(new Vector3D(0.6, 0, 0.8) * double.DegreesToRadians(tiltDegrees));

        var correction = WorldLevelling.Of([Moved(take, tilt, originMeters, unitsPerMeter)], new())!;

        foreach (var (right, found) in take.Session.Cameras.Zip(correction.Poses, (a, b) => (a.Pose!.Value, b!.Value)))
        {
            Assert.Equal(right.Position.Y, found.Position.Y, 0.15);
            Assert.InRange(Up(right).AngleTo(Up(found)), 0, double.DegreesToRadians(1.5));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ARightWorldIsLeftAlone(int cameraCount)
    {
        foreach (var seed in Enumerable.Range(0, 4))
        {
            var scene = Scenes.Of([], motion: Scenes.Performer(seed)).Surrounded() with { Seed = seed };
            scene = scene with { Cameras = [.. scene.Cameras.Take(cameraCount)] };

            Assert.Null(WorldLevelling.Of([scene.ToTake(1)], new()));
            Assert.Null(WorldLevelling.Of([scene.ToTake(20)], new()));
        }
    }

    [Fact]
    public void ALoneCameraInAWrongWorldLosesItsPose()
    {
        var take = Scenes.Of([]).Filmed(new() { GivesPose = true }).ToTake(3);

        Assert.Null(Assert.Single(WorldLevelling.Of([Moved(take, Rotation.Identity, 0.75, 1)], new())!.Poses));
    }

    [Fact]
    public void RefinementStandsTheSubjectOnTheFloorAndSaysSo()
    {
        var scene = Scenes.Of([]).Surrounded();

        var result = RefinementParts.Refine(
            [Moved(scene.ToTake(3), OnWall, 1, 1000)], new(), null, TestContext.Current.CancellationToken);

        Assert.Contains(
            "its unit is 1 mm, its z axis is 90° from up",
            result.Assessment.Findings[0].Message,
            StringComparison.Ordinal);
        AssertUpright(scene, result.Poses[0][^1]);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    [InlineData(true, 7)]
    [Trait("Length", "Long")]
    public void LiveTrackingGoesOnInTheCorrectedWorld(bool wearsSensors, double unseenSeconds)
    {
        var scene = Scenes.Of(wearsSensors ? Rigs.Six : []).Surrounded();
        scene = scene with
        {
            Cameras = [.. scene.Cameras.Select(camera => camera with { BlindPeriods = [new(-1, unseenSeconds)] })],
        };

        var take = Moved(scene.ToTake(unseenSeconds + 8), OnWall, 1, 1000);

        var ticks = TakeTracker.Run(take, TrackingMethod.Default).ToList();

        Assert.Single(ticks.SelectMany(tick => tick.Assessment?.Findings ?? []));
        Assert.Empty(ticks.SelectMany(tick => tick.Failures));
        var last = ticks.SelectMany(tick => tick.Newest).Last();
        Assert.True(last.IsInView);
        AssertUpright(scene, last);
        Assert.Equal(ticks.Sum(tick => tick.Newest.Count), ticks.Sum(tick => tick.Smoothed.Count));
    }

    private static Vector3D Up(CameraPose pose) => pose.WorldFromCamera.Inverse() * Vector3D.UnitY;

    private static void AssertUpright(Scene scene, SubjectPose found)
    {
        var truth = scene.TruePose(0, found.TimeSeconds);
        foreach (var joint in new[] { Joint.LeftAnkle, Joint.RightAnkle, Joint.Pelvis, Joint.Neck })
            Assert.Equal(truth.Position(joint).Y, found.Pose.Position(joint).Y, 0.08);
    }

    private static Take Moved(Take take, Rotation tilt, double originMeters, double unitsPerMeter)
    {
        CameraPose Move(CameraPose pose) =>
            new(tilt * pose.WorldFromCamera, tilt * (pose.Position - Vector3D.UnitY * originMeters) * unitsPerMeter);
        var cameras = take.Session.Cameras.Select(camera => camera with { Pose = Move(camera.Pose!.Value) });
        return take with { Session = take.Session with { Cameras = [.. cameras] } };
    }
}
