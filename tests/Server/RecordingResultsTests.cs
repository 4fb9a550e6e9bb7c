using VipLive.Formats;

namespace VipLive.Server.Tests;

public sealed class RecordingResultsTests
{
    [Fact]
    public void Results_count_if_they_are_from_after_the_recording_began_whenever_it_was_copied()
    {
        using var folder = new ScratchFolder();
        var path = folder.Locate("take.mcap");
        File.Copy(SharedData.Released("0.1.0/take.mcap"), path);
        var begun = Recording.TryOpen(path)!.Header.StartTime.UtcDateTime;
        File.SetLastWriteTimeUtc(path, begun.AddDays(30));
        File.SetLastWriteTimeUtc(folder.Write("take.results/refined/angles/ana.csv", ""), begun.AddHours(1));
        File.SetLastWriteTimeUtc(folder.Write("take.results/refined/ana.csv", ""), begun.AddDays(31));
        File.SetLastWriteTimeUtc(folder.Write("take.results/refined/of-an-earlier-take.csv", ""), begun.AddSeconds(-10));
        Assert.Equal(["ana.csv", "angles/ana.csv"], RecordingResults.List(path).Select(result => result.Name));

        File.WriteAllText(path, "Not a recording.");
        File.SetLastWriteTimeUtc(path, begun.AddDays(30));
        Assert.Equal(["ana.csv"], RecordingResults.List(path).Select(result => result.Name));
    }
}
