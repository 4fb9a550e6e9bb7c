namespace VipLive.Cli.Tests.Batch;

[Trait("Length", "Long")]
public class SlurmTests
{
    private static readonly string[] Programs =
        ["unshare", "ip", "pgrep", "mungekey", "munged", "slurmctld", "slurmd", "sbatch"];
    private static readonly string[] Namespaces = ["--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child"];

    [Fact]
    public async Task When_a_node_dies_every_trial_is_still_done_once_and_as_it_is_here()
    {
        await RequireClusterAsync();

        // A shell that read any of these names would leave a file called hit.
        using var study = new SimulatedStudy("it's $(touch hit)");
        string[] trials = ["=a; touch hit/static", "=a; touch hit/walk", "b `touch hit`/\"run\"", "c\n#SBATCH --hold"];
        foreach (var (seed, trial) in trials.Index())
            study.Add(trial, seed);
        var output = study.Folder.Locate("100%j $(touch hit) 'out");
        var cluster = Directory.CreateDirectory(study.Folder.Locate("cluster")).FullName;
        var script = Path.Combine(SharedData.RepositoryRoot, "tests", "Cli", "Batch", "slurm-cluster.sh");

        var (exitCode, printed, error) = await Executable.RunProgramAsync(
            "unshare", [.. Namespaces, script, cluster, "dotnet", Executable.Library, "batch", study.Root, "--out",
                output, "--slurm"]);
        Assert.True(exitCode == 0, printed + error);
        (await study.RunAsync()).Succeeded();

        Assert.Contains("JobState=NODE_FAIL", File.ReadAllText(Path.Combine(cluster, "jobs.log")));
        Assert.Contains("Submitted again", printed);
        Assert.Equal(
            trials.Select(trial => $"Did {trial.Replace('\n', '_')}/session.toml").Order(),
            Directory.GetFiles(Path.Combine(output, ".batch"), "slurm-*.log")
                .SelectMany(File.ReadLines).Where(line => line.StartsWith("Did ", StringComparison.Ordinal)).Order());
        Assert.Equal(Results(study.Output), Results(output));
        Assert.Empty(Directory.GetFiles(study.Folder.Root, "hit", SearchOption.AllDirectories));
    }

    private static SortedDictionary<string, string> Results(string output) => new(
        Directory.GetFiles(output, "*", SearchOption.AllDirectories)
            .Where(path => !path.Contains("/.batch/", StringComparison.Ordinal))
            .ToDictionary(path => Path.GetRelativePath(output, path), File.ReadAllText),
        StringComparer.Ordinal);

    private static async Task RequireClusterAsync()
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "A test cluster needs root on Linux.");
        var folders = Environment.GetEnvironmentVariable("PATH")!.Split(':');
        var missing =
            Programs.Where(program => !folders.Any(folder => File.Exists(Path.Combine(folder, program)))).ToList();
        Assert.SkipWhen(missing.Count > 0, $"A test cluster needs these on the PATH: {string.Join(", ", missing)}.");
        var trial = await Executable.RunProgramAsync("unshare", [.. Namespaces, "ip", "link", "set", "lo", "up"]);
        Assert.SkipWhen(trial.ExitCode != 0, $"A test cluster needs namespaces of its own: {trial.Error}");
    }
}
