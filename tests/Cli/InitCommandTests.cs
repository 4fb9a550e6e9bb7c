namespace VipLive.Cli.Tests;

public class InitCommandTests
{
    [Fact]
    public async Task A_folder_of_exports_passes_its_check_once_the_blanks_are_filled_and_is_never_overwritten()
    {
        using var folder = new ScratchFolder();
        foreach (var file in Directory.GetFiles(SharedData.Locate("data/user-files/opensense-sto")))
            File.Copy(file, folder.Locate(Path.GetFileName(file)));
        var session = folder.Locate("session.toml");

        var output = (await Executable.RunAsync("init", folder.Root)).Succeeded();
        Assert.Contains("with 8 IMUs and 0 cameras", output);
        Assert.Contains("Left out placement_orientations.sto", output);
        Assert.Matches(@"Still to be filled in: height_m \(line \d+\)\. ", (await Executable.RunAsync("check", session)).Refused());

        var filled = File.ReadAllText(session).Replace("height_m = \"?\"", "height_m = 1.75");
        folder.Write("session.toml", filled);
        Assert.Contains("No problems found.", (await Executable.RunAsync("check", session)).Succeeded());
        Assert.Contains("exists already", (await Executable.RunAsync("init", folder.Root)).Refused());
        Assert.Equal(filled, File.ReadAllText(session));
    }

    [Fact]
    public async Task A_folder_without_data_is_left_as_it_is()
    {
        using var folder = new ScratchFolder();
        var notes = folder.Write("notes.txt", "left foot");
        Assert.Contains("No sensor files", (await Executable.RunAsync("init", folder.Root)).Refused());
        Assert.Equal([notes], Directory.GetFileSystemEntries(folder.Root));
    }
}
