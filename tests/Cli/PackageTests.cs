using System.IO.Compression;
using System.Text.RegularExpressions;
using VipLive.Simulation;

namespace VipLive.Cli.Tests;

/// <summary>The tool as a user gets it: this build, packed and installed.</summary>
public sealed class PackageTests
{
    private const long LargestPackageBytes = 80_000_000;

    [Fact]
    public async Task Installed_it_runs_the_demo_with_the_studio_and_refines()
    {
        Tool.RequireLinux();
        using var folder = new ScratchFolder();
        var package = await PackAsync(folder.Locate("packages"));
        Assert.InRange(new FileInfo(package).Length, 1, LargestPackageBytes);
        await ZipFile.ExtractToDirectoryAsync(package, folder.Locate("unzipped"), TestContext.Current.CancellationToken);
        PackedNotices.AssertComplete(folder.Locate("unzipped"));
        await RunAsync("dotnet", "tool", "install", "VipLive", "--tool-path", folder.Locate("tool"), "--source", folder.Locate("packages"));
        var tool = folder.Locate("tool/viplive");

        using (var service = await RunningService.StartInstalledAsync(tool, "demo"))
        {
            await AssertDemoStreamsAsync(service);
            await service.SignalAsync("TERM");
            await service.FinishAsync();
        }

        var session = DemoScene.Create().WriteTake(folder.Locate("take"), seconds: 6);
        await RunAsync(tool, "refine", session, "--out", folder.Locate("out"));
        Assert.InRange(File.ReadLines(folder.Locate("out/refined/performer.csv")).Count(), 355, 362);

        // Only this loads Skia and ONNX Runtime.
        var video = Ffmpeg.Make("lavfi:testsrc=size=320x240:rate=10:duration=0.3", "-pix_fmt yuv420p", folder.Locate("bars.mp4"));
        await RunAsync(tool, "detect", video, "--out", folder.Locate("bars.jsonl"), "--overlay", folder.Locate("drawn.mp4"));
        Assert.Equal(3, File.ReadLines(folder.Locate("bars.jsonl")).Count());

        var solving = StartupHook.Variables(StartupHook.Solver, drive: "").Select(each => $"{each.Key}={each.Value}");
        Assert.StartsWith(StartupHook.Solved, await RunAsync("env", [.. solving, tool, "--version"]), StringComparison.Ordinal);
    }

    /// <summary>It serves the studio, and streams a pose.</summary>
    internal static async Task AssertDemoStreamsAsync(RunningService service)
    {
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
    }

    private static async Task<string> PackAsync(string packages)
    {
        var project = Path.Combine(SharedData.RepositoryRoot, "src", "Cli");
        await RunAsync(
            "dotnet", "pack", project, "-c", "Release", "-o", packages, "--no-build", "-p:BuildProjectReferences=false",
            $"-p:PublishDir={packages}/published/", "-nodeReuse:false");
        return Assert.Single(Directory.GetFiles(packages));
    }

    private static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var outcome = await Executable.RunProgramAsync(program, arguments);
        Assert.True(outcome.ExitCode == 0, $"{program} {arguments[0]} failed: {outcome.Output}{outcome.Error}");
        return outcome.Output;
    }
}
