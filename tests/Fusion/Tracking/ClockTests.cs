using System.Text.Json;
using VipLive.Body;
using VipLive.Formats;
using VipLive.Sessions;
using VipLive.Simulation;

namespace VipLive.Fusion.Tests;

[Trait("Length", "Long")]
public sealed class ClockTests
{
    /// <summary>
    /// Live, the camera is first found while the subject stands still, and its delay then takes many steps to show.
    /// </summary>
    [Theory]
    [InlineData(true, 24)]
    [InlineData(false, 8)]
    public void ALateSkewedCameraWithAGapHasItsDelayReported(bool isLive, double seconds)
    {
        var scene = Scenes.Of(Rigs.Six).Filmed(new() { DelaySeconds = 0.12, ClockSkew = 1e-4 });
        var take = scene.ToTake(seconds);

        var solved =
            Solved.Of(WithPictures(take, all => all.Where(picture => picture.TimeSeconds is < 4 or > 5)), isLive);

        solved.AssertWhole(scene, seconds);
        Assert.Equal(0.12, solved.Calibration.Cameras[0]!.DelaySeconds, 0.03);
        Assert.Empty(solved.Notes);
    }

    [Theory]
    [InlineData(29.3)]
    [InlineData(-1.7)]
    public void RefinementFindsAnUnrelatedClockFromTheMotion(double offsetSeconds)
    {
        var scene = Scenes.Of(Rigs.Six).Filmed(new() { DelaySeconds = 0 }) with
        {
            Bystanders = [new Performer(new() { Seed = 4, HoldSeconds = -14, StageCenter = new(2, 0, -2) })],
        };

        // The camera also starts late, and misses the calibration pose.
        var solved = Solved.Refined(
            WithPictures(scene.ToTake(8), all => all.Skip(45).Select(picture => picture.Earlier(-offsetSeconds))));

        Assert.Equal(offsetSeconds, solved.Calibration.Cameras[0]!.DelaySeconds, 0.02);
        Assert.Matches($@"from the motion\. .* delay_s = {(int)offsetSeconds}\.\d\d\.", Assert.Single(solved.Notes));
    }

    [Fact]
    public void AClapDecidesWhereTheMotionRepeats()
    {
        // The arms swing forward every two seconds, and just once fast enough to meet with a jolt.
        static double Forward(double time) => time < 2 ? 0
            : time is > 4 and < 6 ? 1.85 * Math.Exp(-5 * double.Hypot(time - 5, 0.005)) * Math.Sin(Math.PI * time / 2)
            : 1.1 * Math.Pow(Math.Sin(Math.PI * time / 2), 4);
        var motion = new Posing(
            isWalking: false,
            (time, joint, own) => joint is Joint.LeftShoulder or Joint.RightShoulder
                ? Posing.Sided(joint, Rotation.AboutY(-Forward(time))) * own
                : own);
        var take = Scenes.Of(Rigs.Six, new() { RateHz = 100 }, motion)
            .Filmed(new() { Position = new(-1, 1.4, 4), DelaySeconds = 0 })
            .ToTake(9);

        var solved = Solved.Refined(WithPictures(take, all => all.Skip(60).Select(picture => picture.Earlier(-12))));

        Assert.Equal(12, solved.Calibration.Cameras[0]!.DelaySeconds, 0.05);
        Assert.Contains(solved.Notes, note => note.Contains("from a clap", StringComparison.Ordinal));
    }

    [Fact]
    public void AStatedDelayLetsLiveTrackingUseSuchAFile()
    {
        using var folder = new ScratchFolder();
        var scene = Scenes.Of(Rigs.Six).Filmed(new() { DelaySeconds = 0 });
        var take = scene.ToTake(4);
        var lines = take.KeypointFrames[0].Select(picture => JsonSerializer.Serialize(new
        {
            time = picture.TimeSeconds - 7.5,
            people = picture.People.Select(person =>
                new { keypoints = person.Keypoints.SelectMany(point => new[] { point.X, point.Y, point.Confidence }) }),
        }));
        folder.Write("front.jsonl", string.Join('\n', lines));
        var session = SessionFile.Load(folder.Write("session.toml", """
            format = 1
            subjects = [{ id = "a", height_m = 1.75 }]
            imus = [{ id = "pelvis", subject = "a", segment = "pelvis", forward = "+z", file = "pelvis.csv" }]
            cameras = [{ id = "front", size = [1920, 1080], keypoints = "front.jsonl", delay_s = -7.5 }]
            """));
        var read = TakeReader.Read(session with { Imus = [] });

        var solved = Solved.Live(
            take with
            {
                Session = take.Session with { Cameras = session.Cameras },
                KeypointFrames = read.KeypointFrames,
            });

        Assert.Equal(-7.5, solved.Calibration.Cameras[0]!.DelaySeconds, 0.06);
        Assert.InRange(solved.Assignments.Count, 45, 120);
    }

    private static Take WithPictures(Take take, Func<KeypointFrame[], IEnumerable<KeypointFrame>> change) =>
        take with { KeypointFrames = [[.. change(take.KeypointFrames[0])]] };
}
