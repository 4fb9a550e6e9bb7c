namespace VipLive.Server.Tests;

public sealed class RefinementProcessTests
{
    [Fact]
    public async Task A_stage_may_name_a_file_and_the_reason_is_found_among_a_librarys_complaints()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A shell script stands in for refine.");
        const string Script =
            "echo 'Detecting in take_2.front.mkv 12%'; echo '[matroska] File ended' >&2; echo 'error: No room.' >&2; exit 2";
        List<(string, double)> progress = [];

        var (succeeded, messages) = await RefinementProcess.RunAsync(
            ["sh", "-c", Script], (stage, fraction) => progress.Add((stage, fraction)), TestContext.Current.CancellationToken);

        Assert.Equal([("Detecting in take_2.front.mkv", 0.12)], progress);
        Assert.Equal((false, "No room."), (succeeded, Assert.Single(messages)));
    }
}
