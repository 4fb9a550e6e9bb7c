using System.Numerics;
using System.Text.Json.Nodes;
using VipLive.Body;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

/// <summary>The real networks, on real footage.</summary>
public class PoseDetectorTests
{
    [Theory]
    [InlineData("Live")]
    [InlineData("Offline")]
    public void Limbs_are_where_OpenPose_has_them(string quality)
    {
        var openPose = Directory.GetFiles(SharedData.Locate("data/user-files/openpose"), "*.json", SearchOption.AllDirectories).Order()
            .ToList();
        var distances = new List<float>();
        foreach (var (index, people) in Detect("takes/balance/camera/cam01.mp4", Enum.Parse<DetectorQuality>(quality), ..6))
        {
            var ours = people.MaxBy(person => person.Reach)!;
            var theirs = JsonNode.Parse(File.ReadAllText(openPose[index]))!["people"]!.AsArray()
                .Select(person => person!["pose_keypoints_2d"]!.AsArray().Select(value => (float)value!).Chunk(3).ToList())
                .Select(points => points.ConvertAll(point => new Vector2(point[0], point[1])))
                .MinBy(points => Vector2.Distance(points[(int)Landmark.LeftHip], ours.Hips))!;
            for (var joint = Landmark.LeftShoulder; joint <= Landmark.RightAnkle; joint++)
                distances.Add(Vector2.Distance(ours[joint], theirs[(int)joint]));
        }

        // The body is 850 pixels tall, and its hips are 70 apart.
        Assert.InRange(distances.Average(), 1, 20);
        Assert.InRange(distances.Max(), 1, 55);
    }

    [Fact]
    public void Two_people_are_each_found_once() =>
        Assert.All(Detect("data/video/two-people.mp4", DetectorQuality.Live, 70..100), frame => Assert.Equal(
            [false, true], frame.People.Select(person => person.Hips.Y > 500).Order()));

    [Fact]
    [Trait("Length", "Long")]
    public void Somebody_who_somersaults_is_followed_and_seldom_reported_twice()
    {
        var counts = Detect("data/video/two-people.mp4", DetectorQuality.Offline, 110..195).ConvertAll(frame => frame.People.Length);
        Assert.InRange(counts.Count(count => count < 2), 0, 5);
        Assert.InRange(counts.Count(count => count > 2), 0, 5);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Left_and_right_jump_far_less_than_in_the_fast_network_alone()
    {
        const string Name = "takes/balance/camera/cam02.mp4";
        var repaired = Detect(Name, DetectorQuality.Live, ..).ConvertAll(frame => frame.People.MaxBy(person => person.Reach)!);

        using var models = Load(DetectorQuality.Live);
        using var video = VideoReader.Open(SharedData.Locate(Name));
        var raw = new List<Figure>();
        var crop = LandmarkFinder.CropAround(repaired[0]);
        while (video.MoveNext())
        {
            (var figure, crop) = models.Landmarks.Find(video.Picture, crop)!.Value;
            raw.Add(figure);
        }

        static int Jumps(List<Figure> figures) =>
            figures.Zip(figures.Skip(1)).Count(pair => !ReferenceEquals(SideRepair.Match(pair.Second, pair.First), pair.Second));
        Assert.True(2 * Jumps(repaired) < Jumps(raw), $"{Jumps(repaired)} jumps are left of {Jumps(raw)}.");
    }

    [Fact]
    public void Somebody_who_has_gone_is_not_reported()
    {
        using var models = Load(DetectorQuality.Live);
        using var video = VideoReader.Open(SharedData.Locate("takes/balance/camera/cam03.mp4"));
        Assert.True(video.MoveNext());
        var picture = video.Picture;
        var detector = new PoseDetector(models);
        Assert.Single(detector.Detect(picture, 0));
        picture.Bytes.Span.Fill(128);
        Assert.Empty(detector.Detect(picture, 0.03));
    }

    private static DetectorModels Load(DetectorQuality quality) =>
        DetectorModels.Load(quality, threads: 1, (_, _) => { }, TestContext.Current.CancellationToken);

    private static List<(int Index, Figure[] People)> Detect(string name, DetectorQuality quality, Range range)
    {
        using var video = VideoReader.Open(SharedData.Locate(name));
        using var models = Load(quality);
        var detector = new PoseDetector(models);
        var frames = new List<(int, Figure[])>();
        var (first, count) = range.GetOffsetAndLength(video.StatedCount);
        while (frames.Count < count && video.MoveNext())
        {
            if (video.Index < first)
                continue;
            var people = detector.Detect(video.Picture, video.TimeSeconds);
            frames.Add((video.Index, [.. people.Select(person => new Figure(KeypointLayout.BlazePose33, person.Keypoints))]));
        }

        Assert.Equal(count, frames.Count);
        return frames;
    }
}
