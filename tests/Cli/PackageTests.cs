using System.IO.Compression;
using System.Text.RegularExpressions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>The tool as a user gets it: the last commit cloned, packed and installed, with the clone then deleted.</summary>
public sealed class PackageTests
{
    private const long LargestPackageBytes = 120_000_000;

    // Packing builds everything, while the other tests share the processor.
    private static readonly TimeSpan BuildPatience = TimeSpan.FromMinutes(20);

    [Fact]
    public async Task Installed_from_a_clone_it_runs_the_demo_with_the_studio_and_refines()
    {
        Assert.SkipUnless(Path.Exists(Path.Combine(SharedData.RepositoryRoot, ".git")), "This copy is not a git checkout.");
        using var folder = new ScratchFolder();
        var package = await PackAsync(folder.Locate("clone"), folder.Locate("packages"));
        AssertContents(package);
        await RunAsync("dotnet", "tool", "install", "VipLive", "--tool-path", folder.Locate("tool"), "--source", folder.Locate("packages"));
        var tool = folder.Locate("tool/viplive");

        await AssertDemoRunsAsync(tool);

        var session = DemoScene.Create().WriteTake(folder.Locate("take"), seconds: 6);
        await RunAsync(tool, "refine", session, "--out", folder.Locate("out"));
        Assert.InRange(File.ReadLines(folder.Locate("out/refined/performer.csv")).Count(), 355, 362);

        // Only this loads OpenCV and ONNX Runtime.
        var video = Ffmpeg.Make("lavfi:testsrc=size=320x240:rate=10:duration=0.3", "-pix_fmt yuv420p", folder.Locate("bars.mp4"));
        await RunAsync(tool, "detect", video, "--out", folder.Locate("bars.jsonl"));
        Assert.Equal(3, File.ReadLines(folder.Locate("bars.jsonl")).Count());

        var hook = $"DOTNET_STARTUP_HOOKS={typeof(StartupHook).Assembly.Location}";
        Assert.StartsWith("Chosen: False True", await RunAsync("env", hook, tool, "--version"), StringComparison.Ordinal);
    }

    private static async Task<string> PackAsync(string clone, string packages)
    {
        await RunAsync("git", "clone", "--quiet", "--depth", "1", new Uri(SharedData.RepositoryRoot).AbsoluteUri, clone);

        // The checkout's own build has run the analysers, which take as long as the compiler.
        var project = Path.Combine(clone, "src", "Cli");
        await RunAsync("dotnet", "pack", project, "-c", "Release", "-o", packages, "-p:RunAnalyzers=false", "-nodeReuse:false");
        Directory.Delete(clone, recursive: true);
        return Assert.Single(Directory.GetFiles(packages));
    }

    private static void AssertContents(string package)
    {
        Assert.InRange(new FileInfo(package).Length, 1, LargestPackageBytes);
        using var archive = ZipFile.OpenRead(package);
        Assert.Superset(
            new HashSet<string> { "README.md", "LICENSE", "notices/pose-prior/NOTICE", "notices/motion-predictor/NOTICE" },
            archive.Entries.Select(entry => entry.FullName).ToHashSet());
        PackedNotices.AssertComplete(archive);
    }

    private static async Task AssertDemoRunsAsync(string tool)
    {
        using var service = await RunningService.StartInstalledAsync(tool, "demo");
        var cancellation = service.Call.CancellationToken;
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = service.StudioAddress };
        var page = await browser.GetStringAsync("/", cancellation);
        var script = Regex.Match(page, "<script[^>]* src=\"([^\"]+)\"");
        Assert.True(script.Success, page);
        using var bundle = await browser.GetAsync(script.Groups[1].Value, cancellation);
        Assert.Equal("text/javascript", bundle.EnsureSuccessStatusCode().Content.Headers.ContentType?.MediaType);

        using var poses = service.Poses.StreamPoses(new(), service.Call);
        Assert.True(await poses.ResponseStream.MoveNext(cancellation));
        var joints = Assert.Single(poses.ResponseStream.Current.Subjects).Joints;
        Assert.Equal(Body.Skeleton.JointCount, joints.Count);
        Assert.InRange(joints[0].Position.Y, 0.4, 1.4);

        await service.SignalAsync("TERM");
        await service.FinishAsync();
    }

    private static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var outcome = await Executable.RunProgramAsync(program, BuildPatience, arguments);
        Assert.True(outcome.ExitCode == 0, $"{program} {arguments[0]} failed: {outcome.Output}{outcome.Error}");
        return outcome.Output;
    }
}
