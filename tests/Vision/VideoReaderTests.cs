using System.Buffers.Binary;
using VipLive.Sessions;

namespace VipLive.Vision.Tests;

public sealed class VideoReaderTests : IDisposable
{
    private const string MarkedAtTopLeft = "lavfi:color=black:size=96x64:rate=30:duration=1,drawbox=0:0:32:32:white:fill";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("uneven.mp4")]
    [InlineData("größer 100%.mkv")]
    public void Pictures_have_their_own_stamps_when_the_rate_varies(string name)
    {
        var path = Ffmpeg.Make(MarkedAtTopLeft, @"-vf select=lt(n\,3)+gt(n\,26) -vsync vfr", folder.Locate(name));
        Assert.Equal([0, 1, 2, 27, 28, 29], Read(path).Frames.Select(frame => Math.Round(30 * frame.TimeSeconds, 1)));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(180)]
    [InlineData(270)]
    public void The_rotation_flag_turns_pictures_as_a_player_does(int degrees)
    {
        var plain = Ffmpeg.Make(MarkedAtTopLeft, "", folder.Locate("plain.mp4"));
        var flagged = Ffmpeg.Flag(plain, degrees, folder.Locate("flagged.mp4"));
        using var video = VideoReader.Open(flagged);
        using var turnedByHand = VideoReader.Open(plain, video.FlaggedQuarterTurns);
        Assert.NotEqual(0, video.FlaggedQuarterTurns);
        AssertShows(video, flagged);
        AssertShows(turnedByHand, flagged);

        // A live camera's pictures are turned by our own code.
        using var stored = VideoReader.Open(plain);
        Assert.True(stored.MoveNext());
        using var turned = stored.Picture.Turned(video.FlaggedQuarterTurns);
        Assert.Equal(video.Size, turned.Size);
        Assert.Equal(video.Picture.Pixels, turned.Pixels);
    }

    [Fact]
    public void Sound_that_outlasts_the_pictures_is_no_sign_of_a_cut()
    {
        const string Options = "-f lavfi -i sine=duration=3";
        var (frames, warnings) = Read(Ffmpeg.Make(MarkedAtTopLeft, Options, folder.Locate("-i file%d.mp4")));
        Assert.Equal(Enumerable.Range(0, 30), frames.Select(frame => (int)Math.Round(30 * frame.TimeSeconds)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData(-1, 0, 0, 1, "1/1")]
    [InlineData(1, 0, 0, -1, "1/1")]
    [InlineData(0, 1, 1, 0, "1/1")]
    [InlineData(0, -1, -1, 0, "4/3")]
    [InlineData(1, 0, 0, 1, "4/3")]
    [InlineData(0, 1, -1, 0, "2/3")]
    public void Mirrors_and_oblong_pixels_come_as_a_player_shows_them(int a, int b, int c, int d, string pixelShape)
    {
        var path = Ffmpeg.Make(MarkedAtTopLeft, $"-vf setsar={pixelShape}", folder.Locate("flagged.mp4"));
        var bytes = File.ReadAllBytes(path);
        var matrix = bytes.AsSpan().LastIndexOf("tkhd"u8) + 44;
        foreach (var (place, value) in new[] { (0, a), (4, b), (12, c), (16, d) })
            BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(matrix + place), value << 16);
        File.WriteAllBytes(path, bytes);

        using var video = VideoReader.Open(path);
        AssertShows(video, path, a == 0 ? "-vf scale=iw:ih/sar" : "-vf scale=iw*sar:ih");
    }

    [Fact]
    public void A_file_without_pictures_is_refused_with_its_cause()
    {
        Refusal.At(0, "cut short", () => Read(Halve(Ffmpeg.Make(MarkedAtTopLeft, "", folder.Locate("cut.mp4")))));
        Refusal.At(0, "is empty", () => Read(folder.Write("empty.mp4", "")));
        Refusal.At(0, "not a video", () => Read(folder.Write("page.mp4", "<html>Sign in to download</html>")));
        Refusal.At(0, "not a video", () => Read(Ffmpeg.Make("lavfi:sine=duration=0.2", "", folder.Locate("sound.mp4"))));
        Refusal.At(0, "does not exist", () => Read(folder.Locate("absent.mp4")));
    }

    [Theory]
    [InlineData("size=16386x16:rate=30:duration=0.1", "-c:v ffv1", "limit is 16384")]
    [InlineData("size=16x16:rate=30:duration=0.2", @"-vf setpts=PTS+gt(N\,2)*700/TB -vsync vfr", "jumps by 700 s after 0.1 s")]
    [InlineData("size=16x16:rate=30:duration=1", "-vf setpts=N*500/TB -vsync vfr", "4 hours")]
    public void A_video_past_a_limit_is_refused(string source, string options, string words) =>
        Refusal.At(0, words, () => Read(Ffmpeg.Make($"lavfi:color={source}", options, folder.Locate("past.mkv"))));

    [Fact]
    public void A_video_that_states_no_rate_is_not_taken_to_be_cut()
    {
        const string Uneven = @"-vf select=not(mod(n\,31)*mod(n\,47)) -vsync vfr";
        var path = Ffmpeg.Make("lavfi:color=size=16x16:rate=1000:duration=1", Uneven, folder.Locate("browser.mkv"));
        var (frames, warnings) = Read(path);
        Assert.Equal([0, 0.031, 0.047, 0.062], frames.Take(4).Select(frame => frame.TimeSeconds));
        Assert.Empty(warnings);
    }

    [Fact]
    public void A_video_that_breaks_off_is_read_so_far_with_a_warning()
    {
        var path = Ffmpeg.Make("lavfi:testsrc=size=96x64:rate=30:duration=2", "-g 1 -movflags faststart", folder.Locate("whole.mp4"));
        Assert.Empty(Read(path).Warnings);
        Assert.Contains("of its 2.0 s can be read", Assert.Single(Read(Halve(path)).Warnings));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_kept_video_has_its_pictures_times_and_start_even_if_it_was_never_closed(bool isFinished)
    {
        var path = folder.Locate("take.front.mkv");
        var start = new VideoStart(1000.25, DateTimeOffset.UnixEpoch.AddYears(56));
        double[] times = [0, 0.031, 0.07, 1.5, 1.534, 700];
        using var picture = new Picture(new(64, 48));
        using (var video = new KeptVideo(File.Create(path), new(64, 48), start))
        {
            foreach (var time in times)
                video.Write(picture.ToJpeg(), start.SessionSeconds + time);
            if (isFinished)
                video.Finish();
        }

        Assert.Equal("64,48,6", Ffmpeg.Probe(path));
        Assert.Equal(times, Read(path).Frames.Select(frame => frame.TimeSeconds));
        Assert.Empty(Read(path).Warnings);
        Assert.Equal(start, KeptVideo.ReadStart(path));

        var later = File.ReadAllBytes(path);
        "VipLive 2 with"u8.CopyTo(later.AsSpan(later.AsSpan().IndexOf("VipLive 1 from"u8)));
        File.WriteAllBytes(path + ".later", later);
        Refusal.At(0, "has format 2, and this VipLive reads format 1. Update VipLive.", () => KeptVideo.ReadStart(path + ".later"));
    }

    /// <summary>The duration's bytes follow the title closely, and can spell anything.</summary>
    [Fact]
    public void A_kept_video_tells_its_start_whatever_its_duration()
    {
        var path = folder.Locate("take.front.mkv");
        var random = new Random(1);
        var start = new VideoStart(1.5, new(2026, 1, 2, 3, 4, 5, TimeSpan.Zero));
        for (var trial = 0; trial < 300; trial++)
        {
            using (var kept = new KeptVideo(File.Create(path), new(64, 48), start))
            {
                kept.Write([], start.SessionSeconds);
                kept.Write([], start.SessionSeconds + random.NextDouble());
                kept.Finish();
            }

            Assert.Equal(start, KeptVideo.ReadStart(path));
        }
    }

    /// <summary>The reader's first picture is what ffmpeg, left to itself, makes of the file.</summary>
    private void AssertShows(VideoReader reader, string path, string options = "")
    {
        var jpeg = Ffmpeg.Make(path, $"{options} -frames:v 1 -q:v 1 -y", folder.Locate("played.jpg"));
        using var played = Skia.DecodeJpeg(File.ReadAllBytes(jpeg))!;
        Assert.True(reader.MoveNext());
        Assert.Equal(played.Size, reader.Size);
        var differences = played.Bytes.ToArray().Zip(reader.Picture.Bytes.ToArray(), (one, other) => Math.Abs(one - other));
        Assert.InRange(differences.Average(), 0, 2);
    }

    private static string Halve(string path)
    {
        using var file = File.OpenWrite(path);
        file.SetLength(file.Length / 2);
        return path;
    }

    private static (List<KeypointFrame> Frames, string[] Warnings) Read(string path)
    {
        using var video = VideoReader.Open(path);
        var frames = new List<KeypointFrame>();
        while (video.MoveNext())
            frames.Add(new(video.Index, video.TimeSeconds, []));
        return (frames, [.. VideoCameras.CheckLength(video, [.. frames])]);
    }
}
