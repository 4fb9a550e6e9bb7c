namespace VipLive.Cli.Tests;

public class CheckCommandTests
{
    [Fact]
    public async Task Each_source_is_summarised_and_names_stay_text()
    {
        using var take = new ShortTake();
        take.Edit("session.toml", text => text.Replace("id = \"a-pelvis\"", "id = \"[red]hips\""));
        take.Edit(
            "imu/a-pelvis.csv", text => string.Join('\n', text.Split('\n').Select((line, row) => row is 200 or 201 or 202 ? "NaN" : line)));
        var output = (await Executable.RunAsync("check", take.Session)).Succeeded();
        Assert.Matches(@"\[red\]hips +pelvis +60\.0 Hz +0\.0 to 5\.0 s +1\.0% +0\.07 s +3", output);
        Assert.Matches(@"front +static +30\.0 Hz", output);
        Assert.Contains("a-pelvis.csv:201: Skipped 3 rows", output);
    }

    [Theory]
    [InlineData("session.toml", "height_m", "hieght_m", @"session\.toml:11: .*Did you mean ""height_m""\?")]
    [InlineData("session.toml", "a-pelvis.csv", "a-plevis.csv", @"session\.toml:14: .*does not exist\. Did you mean ""a-pelvis\.csv""\?")]
    [InlineData("session.toml", "start_s = 0.5\nend_s = 1.0", "start_s = 3.9\nend_s = 4.9", @"session\.toml:4: The subject moves")]
    [InlineData("imu/a-pelvis.csv", "qw,qx,qy,qz", "qx,qy,qz,qw", @"session\.toml:14: .*a-pelvis\.csv.*labelled x y z w")]
    public async Task A_mistake_gets_one_line_and_exit_code_2(string file, string right, string wrong, string pattern)
    {
        using var take = new ShortTake();
        take.Edit(file, text => text.Replace(right, wrong));
        Assert.Matches(pattern, (await Executable.RunAsync("check", take.Session)).Refused());
    }
}
