using System.Text;
using CsCheck;
using VipLive.Body;
using VipLive.Sessions;
using static System.FormattableString;

namespace VipLive.Formats.Tests;

public sealed class TakeReaderTests : IDisposable
{
    private const string Header = "time,qw,qx,qy,qz,ax,ay,az";

    private static readonly string Person = $"{{\"keypoints\": [{string.Join(", ", Enumerable.Repeat("10.5, 20, 0.5", 17))}]}}";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("clean")]
    [InlineData("semicolons")]
    [InlineData("tabs")]
    [InlineData("quoted")]
    [InlineData("title")]
    [InlineData("units")]
    [InlineData("reordered")]
    [InlineData("blank rows")]
    [InlineData("joined")]
    [InlineData("comments")]
    public void A_table_reads_the_same_however_it_was_saved(string form)
    {
        var lines = Rows();
        var saved = form switch
        {
            "semicolons" => lines.Select(line => line.Replace(',', ';').Replace('.', ',')),
            "tabs" => lines.Select(line => line.Replace(',', '\t').ToUpperInvariant()),
            "quoted" =>
                lines.Select(line => "\"a, b\"," + string.Join(',', line.Split(',').Select(cell => $"\"{cell.Replace('.', ',')}\""))),
            "title" => lines.Prepend("").Prepend("Left leg, time in seconds"),
            "units" => [Header, "s,-,-,-,-,m/s2,m/s2,m/s2", .. lines.Skip(1)],
            "reordered" => lines.Select(line => string.Join(", ", Enumerable.Reverse(line.Split(',')))),
            "blank rows" => lines.SelectMany(line => new[] { line + ",", "", ",,,,,,,", "# a \" comment" }),
            "joined" => [.. lines[..500], Header.ToUpperInvariant(), .. lines[500..]],
            "comments" => [.. lines[..500], "#Note, the strap slipped", "#NB: again", "########", .. lines[500..]],
            _ => lines,
        };
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode })
        {
            var take = ReadImu(saved, encoding);
            Assert.Empty(take.Skipped);
            Assert.Equal(1000, take.ImuSamples[0].Length);
            Assert.Equal(new(9.99, new Rotation(0.1, 0.7, -0.5, 0.5), new(1.5, -2.25, 9.5)), take.ImuSamples[0][^1], SameSample);
        }
    }

    [Theory]
    [InlineData("0.5,NaN,0,0,0,0,0,9", "not finite")]
    [InlineData("0.5,1,0,0,0,,,", "missing")]
    [InlineData("0.5,1,0", "missing")]
    [InlineData("0.5,0,0,0,0,0,0,9", "length is not 1")]
    [InlineData("0.49,1,0,0,0,0,0,9", "repeats")]
    [InlineData("0.47,1,0,0,0,0,0,9", "before")]
    public void A_few_bad_rows_are_skipped_and_many_refused(string row, string cause)
    {
        var lines = Rows();
        lines.InsertRange(51, Enumerable.Repeat(row, 3));
        var take = ReadImu(lines);
        Assert.Equal((1000, 3, 52), (take.ImuSamples[0].Length, take.Skipped[0].Count, take.Skipped[0].First.Line));

        lines.InsertRange(51, Enumerable.Repeat(row, 100));
        Refusal.At(52, cause, () => ReadImu(lines));
    }

    [Theory]
    [InlineData(1, "time,qw,qx,qy,qz,acc_x,acc_y,acc_z", "\"ax\" is missing")]
    [InlineData(1, "time,qw,qx,qy,qz,ax,ay,az,qw", "twice")]
    [InlineData(1, "t,w,x,y,z,ax,ay,az", "No header")]
    [InlineData(2, "zero,1,0,0,0,0,0,9", "not a number")]
    [InlineData(70, "0.68,1,0,0,0,0,0,9.8 m/s2", "\"9.8 m/s2\" in the column \"az\" is not a number")]
    [InlineData(70, "0,68,1,0,0,0,0,0,9,8", "semicolons")]
    [InlineData(70, "0.68,\"1,0,0,0,0,0,9", "not closed")]
    [InlineData(70, "time,qx,qy,qz,qw,ax,ay,az", "differ from those on line 1")]
    [InlineData(2, "time,qx,qy,qz,qw,ax,ay,az", "second header")]
    [InlineData(70, "#WERT!,1,0,0,0,0,0,9", "not a number")]
    [InlineData(70, "######,1,0,0,0,0,0,9", "not a number")]
    [InlineData(70, "5000,1,0,0,0,0,0,9", "limit is 600 s")]
    [InlineData(700, "0,1,0,0,0,0,0,9", "Time goes back")]
    public void A_bad_line_is_named(int line, string text, string words)
    {
        var lines = Rows();
        lines[line - 1] = text;
        Refusal.At(line, words, () => ReadImu(lines));
    }

    [Theory]
    [InlineData(16.7, 3, "milliseconds")]
    [InlineData(16_667, 3, "microseconds")]
    [InlineData(1, 3, "row counter")]
    [InlineData(0.99999, 3, "rate below the limit")]
    [InlineData(1e-5, 3, "limit is 2000")]
    public void Time_in_another_unit_is_named(double step, int line, string words) => Refusal.At(line, words, () => ReadImu(Rows(step)));

    [Fact]
    public void A_take_past_four_hours_is_refused_at_that_row() => Refusal.At(28_803, "4 hours", () => ReadImu(Rows(0.5, 30_000)));

    [Fact]
    public void Titles_blank_rows_and_comments_count_as_lines() =>
        Refusal.At(7, "not a number", () => ReadImu(["Title", Header, "", "", "# comment", "0,1,0,0,0,0,0,9", "x,1,0,0,0,0,0,9"]));

    [Fact]
    public void An_endless_line_is_refused() => Refusal.At(2, "longer than the limit", () => ReadImu([Header, new('1', 1_000_000)]));

    [Theory]
    [InlineData("time,qw,qx,qy,qz\n0,1,0,0,0\n0.01,1,0,0,0")]
    [InlineData(",time,qw,qx,qy,qz\n0,0,1,0,0,0\n1,0.01,1,0,0,0")]
    public void A_table_of_orientations_alone_has_no_acceleration(string text) =>
        Assert.Null(ReadImu([text]).ImuSamples[0][0].SpecificForce);

    [Fact]
    public void Frames_keep_their_line_and_people_their_place()
    {
        var unseen = Person.Replace("[10.5", "[NaN", StringComparison.Ordinal);
        var take = ReadKeypoints(
            Frame(0, Person), "", Frame(0.1, unseen, Person).ToUpperInvariant().Replace("NAN", "NaN"), Frame(0.2), "{\"ti");
        var frames = take.KeypointFrames[0];
        Assert.Equal([0, 2, 3], frames.Select(frame => frame.Index));
        Assert.Equal([default, new(10.5f, 20, 0.5f)], frames[1].People.Select(person => person.Keypoints[0]));
        Assert.Equal(5, Assert.Single(take.Skipped).First.Line);
    }

    [Theory]
    [InlineData("\"time\"", "\"stamp\"", "\"time\" is missing")]
    [InlineData("]}]}", "", "not one complete JSON value")]
    [InlineData(", 0.5", "", "34 numbers")]
    [InlineData(", 0.5", ", 50", "from 0 to 1")]
    [InlineData("20", "\"twenty\"", "where a number should")]
    public void A_bad_frame_is_named(string right, string wrong, string words) =>
        Refusal.At(2, words, () => ReadKeypoints(Frame(0), Frame(0.1, Person).Replace(right, wrong, StringComparison.Ordinal), Frame(0.2)));

    [Fact]
    public void A_crowd_past_the_limit_is_refused() =>
        Refusal.At(1, "limit is 32", () => ReadKeypoints(Frame(0, [.. Enumerable.Repeat(Person, 33)])));

    [Fact]
    public void Another_layout_is_suggested() => Refusal.At(
        1, "layout = \"blazepose33\"", () => ReadKeypoints(Frame(0, $"{{\"keypoints\": [{string.Join(',', new int[99])}]}}")));

    [Fact]
    public void Any_damage_gives_a_take_or_a_message()
    {
        var table = string.Join('\n', Rows(count: 8));
        var pictures = string.Join('\n', Frame(0), Frame(0.1, Person), Frame(0.2));
        var edits = Gen.Select(Gen.Int[0, 250], Gen.Int[0, 20], Gen.String[Gen.Char["[]{}:,;.\"\\\n\r\t #e9-"], 0, 4]);
        var random = new PCG(1, 2);
        for (var round = 0; round < 1000; round++)
        {
            var (at, length, inserted) = edits.Generate(random, null, out _);
            var text = (round % 2 == 0 ? table : pictures).Remove(at, length).Insert(at, inserted);
            var error = Record.Exception(() => round % 2 == 0 ? ReadImu([text]) : ReadKeypoints(text));
            Assert.True(error is null or InputException, $"{error}\n{text}");
        }
    }

    private static bool SameSample(ImuSample a, ImuSample b) =>
        Math.Abs(a.TimeSeconds - b.TimeSeconds) + a.ZUpFromSensor.AngleTo(b.ZUpFromSensor) < 1e-9 && a.SpecificForce == b.SpecificForce;

    private static List<string> Rows(double step = 0.01, int count = 1000) =>
        [Header, .. Enumerable.Range(0, count).Select(row => Invariant($"{row * step:0.#####},0.1,0.7,-0.5,0.5,1.5,-2.25,9.5"))];

    private static string Frame(double time, params string[] people) =>
        Invariant($"{{\"time\": {time}, \"people\": [{string.Join(',', people)}]}}");

    private Take ReadImu(IEnumerable<string> lines, Encoding? encoding = null)
    {
        File.WriteAllText(folder.Locate("imu.csv"), string.Join("\r\n", lines), encoding ?? Encoding.ASCII);
        return TakeReader.Read(new() { Subjects = [], Imus = [new() { Id = "imu", File = folder.Locate("imu.csv") }] });
    }

    private Take ReadKeypoints(params string[] lines) => TakeReader.Read(
        new() { Subjects = [], Cameras = [new() { Id = "front", KeypointsFile = folder.Write("front.jsonl", string.Join('\n', lines)) }] });
}
