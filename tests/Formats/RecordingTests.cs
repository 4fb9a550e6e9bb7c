using CsCheck;
using VipLive.Sessions;

namespace VipLive.Formats.Tests;

public sealed class RecordingTests
{
    private const string Seed = "0000000000a1";

    private static readonly byte[] Version1 = File.ReadAllBytes(SharedData.Released("0.1.0/take.mcap"));

    [Theory]
    [InlineData("'http://anna:secret@phone.local:8080/video'")]
    [InlineData("\"http://anna:it's secret@phone.local:8080/video\"")]
    [InlineData("\"http://anna:\\\"secret@phone.local:8080/video\"")]
    [InlineData("\"http://phone.local:8080/video?user=anna@home&pwd=secret\"")]
    public void A_password_in_a_url_is_not_recorded(string url)
    {
        var text = $"{Open(Version1).Session.Source!.Text}\n[[cameras]]\nid = 'second'\nurl = {url} # Anna's\n";
        var source = Open(Version1).Session.Source! with { Text = text };
        var kept = new RecordingHeader(source.Parse("session.toml"), default, 0, DateTimeOffset.UnixEpoch, false).ToMessage().SessionText;
        Assert.EndsWith($"url = {url[0]}http://phone.local:8080/video{url[0]} # Anna's\n", kept, StringComparison.Ordinal);
    }

    [Fact]
    public void Cut_at_any_byte_it_keeps_all_but_the_last_second()
    {
        // Written again, to learn how far the file had grown at each tick.
        var whole = Open(Version1);
        var stream = new MemoryStream();
        var writer = new RecordingWriter(stream, whole.Header);
        var messages = whole.Messages().ToList();
        var grown = messages.Select(message =>
        {
            writer.Write(message);
            return (Bytes: stream.Length, Seconds: (message as V1.RecordedTick)?.TimeSeconds ?? 0);
        }).ToList();
        writer.Finish();
        var bytes = stream.ToArray();

        long[] writeEnds = [0, bytes.Length, .. grown.Select(at => at.Bytes).Distinct()];
        var nearWrites = Gen.Select(
            Gen.Int[0, writeEnds.Length - 1], Gen.Int[-100, 100],
            (write, offset) => (int)Math.Clamp(writeEnds[write] + offset, 0, bytes.Length));
        Gen.OneOf(Gen.Int[0, bytes.Length], nearWrites).Sample(
            length =>
            {
                // The write that was cut had begun no later than the last tick before the file grew past the cut.
                var cutSeconds = grown.Where(at => at.Bytes <= length).Select(at => at.Seconds).DefaultIfEmpty().Max();
                try
                {
                    var cut = Open(bytes[..length]);
                    var kept = cut.Messages().ToList();
                    Assert.Equal(messages.Take(kept.Count), kept);
                    Assert.InRange(cut.Span.EndSeconds, cutSeconds - 1, whole.Span.EndSeconds);
                    Assert.True(kept.Count == messages.Count || cut.Warnings.Count == 1);
                }
                catch (InputException refusal)
                {
                    Assert.InRange(cutSeconds, 0, 1);
                    Assert.Matches("within its header|holds no samples", refusal.Message);
                }
            },
            seed: Seed,
            iter: 300,
            threads: 1);
    }

    [Fact]
    public void A_damaged_byte_is_never_read_as_data_nor_passed_over_in_silence()
    {
        var messages = Open(Version1).Messages().ToList();
        var sound = messages.ToHashSet();
        Gen.Select(Gen.OneOf(Gen.Int[0, 160], Gen.Int[0, Version1.Length - 1]), Gen.Byte[1, 255]).Sample(
            (at, flip) =>
            {
                byte[] bytes = [.. Version1];
                bytes[at] ^= flip;
                try
                {
                    var damaged = Open(bytes);
                    var kept = damaged.Messages().ToList();
                    Assert.True(kept.TrueForAll(sound.Contains));
                    Assert.True(kept.Count == messages.Count || damaged.Warnings.Count > 0);
                }
                catch (InputException refusal)
                {
                    Assert.Equal("take.mcap", refusal.Location.Path);
                }
            },
            seed: Seed,
            iter: 200,
            threads: 1);
    }

    [Fact]
    public void A_camera_that_was_fitted_to_its_video_comes_back_as_it_ran()
    {
        var header = Open(Version1).Header;
        var fitted = PictureFit.Turn(header.Session.Cameras[0], 1) with { Layout = KeypointLayout.BlazePose33 };
        var message = (header with { Session = header.Session with { Cameras = [fitted] } }).ToMessage();
        var read = RecordingHeader.From(message, "take.mcap").Session.Cameras[0];
        Assert.Equal((fitted.Size, fitted.Lens, fitted.Pose, fitted.Layout), (read.Size, read.Lens, read.Pose, read.Layout));
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        var stream = new MemoryStream();
        new RecordingWriter(stream, Open(Version1).Header, format: 2).Finish();
        Refusal.At(0, "has format \"2\", and this VipLive reads format 1. Update VipLive.", () => Open(stream.ToArray()));
    }

    [Theory]
    [InlineData("[mirror]\n", "has no key called \"mirror\"")]
    [InlineData("[[outputs]]\nprotocol = 'hologram'\n", "\"hologram\" is not known")]
    public void What_a_later_release_has_added_to_the_session_asks_for_an_update(string added, string words)
    {
        var header = Open(Version1).Header;
        var source = header.Session.Source! with { Text = $"{header.Session.Source.Text}\n{added}" };
        string MessageFrom(Version release)
        {
            var stream = new MemoryStream();
            new RecordingWriter(stream, header with { Session = header.Session with { Source = source } }, release: release).Finish();
            return Assert.Throws<InputException>(() => Open(stream.ToArray())).Message;
        }

        Assert.Matches($"VipLive 99.0.0 made this recording.*{words}. Update VipLive.$", MessageFrom(new(99, 0, 0)));
        Assert.DoesNotContain("Update", MessageFrom(RecordingHeader.ThisRelease), StringComparison.Ordinal);
    }

    [Fact]
    public void Every_method_comes_back_and_an_unknown_one_is_not_taken_for_the_default()
    {
        var header = Open(Version1).Header;
        Assert.All(Enum.GetValues<TrackingMethod>(), method =>
            Assert.Equal(method, RecordingHeader.From((header with { Method = method }).ToMessage(), "take.mcap").Method));
        var message = header.ToMessage();
        message.Method = "telepathy";
        Assert.Throws<InvalidDataException>(() => RecordingHeader.From(message, "take.mcap"));
    }

    [Fact]
    public void Another_program_s_file_is_refused()
    {
        var stream = new MemoryStream();
        new McapWriter(stream, "other", "robot", new Dictionary<string, string>()).Finish();
        Refusal.At(0, "not a VipLive recording", () => Open(stream.ToArray()));
    }

    [Fact]
    public void A_crowd_past_the_limit_is_refused()
    {
        var person = new V1.RecordedPerson { Keypoints = { new float[51] } };
        byte[] Crowd(int count) => Extended(new V1.RecordedPicture { People = { Enumerable.Repeat(person, count) } });
        Assert.Empty(Open(Crowd(32)).Warnings);
        Refusal.At(0, "33 people, and the limit is 32", () => Open(Crowd(33)));
    }

    [Fact]
    public void A_gap_past_the_limit_can_be_replayed_but_is_no_take()
    {
        var recording = Open(Extended(new V1.RecordedTick { TimeSeconds = Open(Version1).Span.EndSeconds + 601 }));
        Refusal.At(0, "jumps by 601 s", () => recording.ToTake());
    }

    [Theory]
    [InlineData("[[subjects]]\n", 4, "at most 4")]
    [InlineData("[[cameras]]\n", 8, "at most 8")]
    [InlineData("[[imus]]\n", 76, "at most 76")]
    [InlineData("#\n", 131_072, "limit of 262144 characters")]
    public void Its_session_is_held_to_the_limits_of_a_file(string line, int count, string words)
    {
        var header = Open(Version1).Header;
        var stream = new MemoryStream();
        var source =
            header.Session.Source! with { Text = $"{header.Session.Source.Text}\n{string.Concat(Enumerable.Repeat(line, count))}" };
        new RecordingWriter(stream, header with { Session = header.Session with { Source = source } }).Finish();
        Assert.Contains(words, Assert.Throws<InputException>(() => Open(stream.ToArray())).Message, StringComparison.Ordinal);
    }

    private static byte[] Extended(Google.Protobuf.IMessage last)
    {
        var whole = Open(Version1);
        var stream = new MemoryStream();
        var writer = new RecordingWriter(stream, whole.Header);
        foreach (var message in whole.Messages().Append(last))
            writer.Write(message);
        writer.Finish();
        return stream.ToArray();
    }

    private static Recording Open(byte[] bytes) => new("take.mcap", () => new MemoryStream(bytes));
}
