using VipLive.Formats;

namespace VipLive.Cli.Tests;

public class TakeCommandTests
{
    [Fact]
    public async Task Refine_writes_every_frame_and_reports_each_sensor()
    {
        using var take = new ShortTake();
        var output = (await Executable.RunAsync("refine", take.Session, "--out", take.Output)).Succeeded();
        Assert.Matches(@"(?m)^\w.* \d+%", output);
        Assert.Matches(@"a-pelvis +\d+\.\d°", output);
        Assert.Matches(@"front .* ms .* px", output);
        Assert.DoesNotContain('\u001B', output);

        Assert.InRange(ResultReader.ReadPoses(take.Folder.Locate("out/refined/a.csv")).Count(), 299, 300);
        Assert.NotEmpty(ResultReader.ReadAssignments(take.Folder.Locate("out/refined/assignments.csv")));
        Assert.InRange(Scorer.ScoreFolder(take.Folder.Root, take.Folder.Locate("out/refined")).PaMillimeters, 1, 80);
    }

    [Fact]
    public async Task Track_writes_both_streams_and_the_same_bytes_every_time()
    {
        using var take = new ShortTake();
        (await Executable.RunAsync("track", take.Session, "--out", take.Output)).Succeeded();
        (await Executable.RunAsync("track", take.Session, "--out", take.Folder.Locate("again"))).Succeeded();
        foreach (var stream in new[] { "live", "smoothed" })
        {
            var folder = Path.Combine(take.Output, stream);
            Assert.InRange(Scorer.ScoreFolder(take.Folder.Root, folder).PaMillimeters, 1, 100);
            Assert.NotEmpty(ResultReader.ReadAssignments(Path.Combine(folder, "assignments.csv")));
            Assert.Equal(File.ReadAllText(Path.Combine(folder, "a.csv")), File.ReadAllText(take.Folder.Locate($"again/{stream}/a.csv")));
        }
    }

    [Fact]
    public async Task The_method_is_passed_on_and_a_misspelt_one_is_refused()
    {
        using var take = new ShortTake();
        async Task<string> RefineAsync(string method)
        {
            (await Executable.RunAsync("refine", take.Session, "--out", take.Output, "--method", method)).Succeeded();
            return File.ReadAllText(take.Folder.Locate("out/refined/a.csv"));
        }

        Assert.NotEqual(await RefineAsync("sop"), await RefineAsync("sip"));
        var outcome = await Executable.RunAsync("refine", take.Session, "--out", take.Output, "--method", "inertial");
        Assert.Contains("inertial-tracker", outcome.Refused());
    }

    [Theory]
    [InlineData("refine")]
    [InlineData("track")]
    public async Task Bad_input_or_a_bad_folder_writes_nothing(string command)
    {
        using var take = new ShortTake();
        Assert.Contains("cannot be written", (await Executable.RunAsync(command, take.Session, "--out", take.Session)).Refused());

        take.Edit("imu/a-pelvis.csv", text => text + "\nend of data");
        Assert.Contains("a-pelvis.csv:302", (await Executable.RunAsync(command, take.Session, "--out", take.Output)).Refused());
        Assert.False(Directory.Exists(take.Output));
    }
}
