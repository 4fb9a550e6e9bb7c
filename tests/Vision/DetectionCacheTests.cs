using Microsoft.Extensions.Time.Testing;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

/// <summary>The detector is a stand-in that counts its runs, so any bytes do for a video.</summary>
public sealed class DetectionCacheTests : IDisposable
{
    private static readonly KeypointFrame[] Found =
    [
        new(0, 0, []),
        new(3, 1 / 3.0, [new([new(1f / 3, -2e-7f, 0.123456f), new(1e5f, 7, 0)]), new([new(1, 2, 1), default])]),
    ];

    private readonly ScratchFolder folder = new();
    private readonly FakeTimeProvider time = new();
    private readonly DetectionCache cache;
    private int runCount;

    public DetectionCacheTests() => cache = new(folder.Locate("cache"), time);

    private string[] Files => Directory.GetFiles(folder.Locate("cache"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_same_content_under_any_name_is_detected_once_and_comes_back_to_the_bit()
    {
        static IEnumerable<(long, double, int)> Times(KeypointFrame[] frames) =>
            frames.Select(frame => (frame.Index, frame.TimeSeconds, frame.People.Count));
        Assert.Null(cache.Summary);
        Assert.True(Detects("film"));
        Assert.StartsWith("Kept the keypoints of 1 video", cache.Summary);

        var recalled = cache.GetOrDetect(folder.Write("copy.mp4", "film"), DetectorQuality.Offline, 0, () => []);

        Assert.Equal(Times(Found), Times(recalled));
        Assert.Equal(Found[1].People.Select(each => each.Keypoints), recalled[1].People.Select(each => each.Keypoints));
        Assert.EndsWith($"To detect again, delete {folder.Locate("cache")}", cache.Summary);
    }

    [Fact]
    public void Whatever_decides_the_result_is_part_of_the_key()
    {
        Assert.True(Detects("film"));
        Assert.True(Detects("file"));
        Assert.True(Detects("film", quality: DetectorQuality.Live));
        Assert.True(Detects("film", quarterTurns: 1));
        Assert.True(Detects("film", new(folder.Locate("cache"), time) { Detector = "another" }));
        Assert.False(Detects("film"));
        Assert.Matches(@"\A\d+\.\d+\.\d+ [0-9a-f]{40,}\z", cache.Detector);
    }

    [Fact]
    public void A_file_that_is_cut_changed_or_another_videos_is_made_again()
    {
        Detects("other");
        var others = File.ReadAllBytes(Files[0]);
        File.Delete(Files[0]);
        Detects("film");
        var whole = File.ReadAllBytes(Files[0]);
        byte[] changed = [.. whole];
        changed[^40] ^= 1;

        foreach (var damaged in new[] { [], whole[..^1], changed, others })
        {
            File.WriteAllBytes(Files[0], damaged);
            Assert.True(Detects("film"));
            Assert.Equal(whole, File.ReadAllBytes(Assert.Single(Files)));
        }
    }

    [Fact]
    public void The_least_recently_used_goes_when_the_cache_is_full_and_any_after_a_month()
    {
        Detects("first");
        var small =
            new DetectionCache(folder.Locate("cache"), time) { LargestBytes = 2 * new FileInfo(Files[0]).Length };
        string[] videos = ["second", "first", "third", "first", "second"];
        Assert.Equal([true, false, true, false, true], videos.Select(video => Detects(video, small)).ToArray());
        Assert.Equal(2, Files.Length);

        time.Advance(TimeSpan.FromDays(31));
        Detects("fourth");
        Assert.Single(Files);
    }

    [Fact]
    public void A_cache_that_cannot_be_written_only_costs_time()
    {
        folder.Write("cache", "A file is in the way.");

        Assert.True(Detects("film"));
        Assert.True(Detects("film"));
        Assert.Null(cache.Summary);
    }

    [Fact]
    public void A_video_that_grows_during_detection_is_not_kept()
    {
        var path = folder.Write("video.mp4", "fil");
        cache.GetOrDetect(path, DetectorQuality.Offline, 0, () =>
        {
            File.AppendAllText(path, "m");
            return Found;
        });

        Assert.True(Detects("fil"));
    }

    /// <summary>
    /// Asks for the keypoints of a video with this content, and says whether the detector had to run.
    /// </summary>
    private bool Detects(
        string content,
        DetectionCache? asked = null,
        DetectorQuality quality = DetectorQuality.Offline,
        int quarterTurns = 0)
    {
        var before = runCount;
        time.Advance(TimeSpan.FromMinutes(1));
        var frames = (asked ?? cache).GetOrDetect(folder.Write("video.mp4", content), quality, quarterTurns, () =>
        {
            runCount++;
            return Found;
        });
        Assert.Equal(Found.Length, frames.Length);
        return runCount > before;
    }
}
