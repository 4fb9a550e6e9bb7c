using VipLive.Body;
using VipLive.Fusion.Smoothing;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests.Wild;

[Trait("Length", "Long")]
public sealed class MovedCameraTests
{
    private const double BumpSeconds = 8.6;

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 5)]
    [InlineData(false, 15)]
    public void ABumpedCameraIsNoticedAndPosedAgain(bool isLive, double degrees)
    {
        var turn = Rotation.Exp(new Vector3D(0.5, 0.85, 0.15) * double.DegreesToRadians(degrees));
        var scene = Scenes.Of(Rigs.Ten).Filmed(new() { Bump = new(BumpSeconds, turn) });
        var solved = Solve(scene.ToTake(16), isLive);
        Assert.Matches(
            @"^The camera front was moved at about 8\.[5-8] s, and has been posed again\.$",
            Assert.Single(solved.Notes));
        solved.AssertAssigned(scene.TrueAssignments(16), precision: 1, recall: 0.9, fromFrame: 440);
        Assert.InRange(solved.StrayMeters(scene, new(3, 8), new(8, 16)), 0, 0.25);

        // The world's yaw is arbitrary, so the new pose is judged by its tilt.
        static Vector3D Up(CalibrationResult result) =>
            result.Cameras[0]!.Pose.WorldFromCamera.Inverse() * Vector3D.UnitY;
        Assert.InRange(double.RadiansToDegrees(Up(solved.Calibration).AngleTo(Up(scene.TrueCalibration(15)))), 0, 1.8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStaticCameraThatIsPickedUpIsSetAside(bool isLive)
    {
        var scene = Scenes.Of(Rigs.Ten).Filmed();
        var take = scene.ToTake(16);
        var carried = scene.Filmed(new() { Motion = CameraMotion.Handheld }).ToTake(16);
        take = take with { KeypointFrames = [[.. take.KeypointFrames[0][..240], .. carried.KeypointFrames[0][240..]]] };
        var solved = Solve(take, isLive);
        Assert.Contains("set motion = \"handheld\"", solved.Notes[^1], StringComparison.Ordinal);
        Assert.DoesNotContain(solved.Assignments, each => each.FrameIndex > 400);
        Assert.InRange(solved.StrayMeters(scene, new(3, 8), new(8, 16)), 0, 0.45);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACameraThatKeepsStillRaisesNoAlarm(bool isLive) =>
        Assert.Empty(Solve(Scenes.Of(Rigs.Five).Filmed().ToTake(18), isLive).Notes);

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(false, false)]
    [InlineData(true, false)]
    public void AHandheldCameraIsFoundAtTheStartAndAfterALoss(bool isLive, bool hasImu)
    {
        var camera = new CameraOptions
        {
            Position = new(-4, 1.4, -2.5),
            Motion = CameraMotion.Handheld,
            Imu = hasImu ? new() : null,
            BlindPeriods = [new(4, 7)],
        };
        var scene = Scenes.Of(Rigs.Six).Filmed(camera);
        var solved = Solve(scene.ToTake(11), isLive);
        solved.AssertAssigned(scene.TrueAssignments(11), precision: 1, recall: 0.9, fromFrame: isLive ? 240 : 0);
        Assert.Empty(solved.Notes);
        Assert.InRange(solved.Calibration.Cameras[0]!.ReprojectionPixels, 1, 18);
        Assert.InRange(solved.Score(scene, fromSeconds: 8).PaMillimeters, 0, 42);
    }

    /// <summary>Live, the notes are the status messages that were shown while tracking.</summary>
    private static Solved Solve(Take take, bool isLive)
    {
        if (!isLive)
            return Solved.Refined(take);
        using var tracker = new LiveTracker(take.Session, TrackingMethod.Default, BackgroundWork.Inline);
        var ticks = TakeTracker.Run(take, tracker).Select(tick => (Result: tick, tracker.Status().Subjects[0].Message))
            .ToList();
        return new(
            [.. ticks.SelectMany(tick => tick.Result.Newest)], [.. ticks.SelectMany(tick => tick.Result.Assignments)],
            tracker.Status().Calibration)
        {
            Notes =
            [
                .. ticks
                    .Where(tick => tick.Result.Newest.Count > 0)
                    .Select(tick => tick.Message)
                    .OfType<string>()
                    .Distinct(),
            ],
        };
    }
}
